/** The layers as they were committed. The compositor draws from one, and the page hit-tests another. */
import { boxOf, EMPTY, union, type Box } from '../../geometry/box.js';
import { IDENTITY, translation } from '../../geometry/matrix.js';
import type { Effects } from '../effects.js';
import type { ItemChanges, LayerState, LayerUpdate, TreeUpdate } from '../updates.js';
import { ItemTree, type TreeListener } from './item-tree.js';
import { paintedBounds, type ContainerNode, type Part, type LeafContent } from './spatial.js';
import { animated, isRunning } from './track.js';

const MAX_BACKLOG = 10_000;

/** In an animation, each frame changes the very items that the last one did. */
function outdates({ keys, removed }: ItemChanges, last: ItemChanges): boolean {
  if (last.reset || last.removed.length + removed.length > 0) return false;
  return keys.length === last.keys.length && keys.every((key, at) => key === last.keys[at]);
}

/** A layer's own pixels and items. They are one flat picture below its children. */
export class LayerContent implements LeafContent {
  readonly effects = undefined;
  readonly layer: CommittedLayer;
  #ink: Box | undefined;

  constructor(layer: CommittedLayer) {
    this.layer = layer;
  }

  get extent(): Box {
    const { extent } = this.layer.state;
    return extent ? boxOf({ x: 0, y: 0, ...extent }) : EMPTY;
  }

  get bounds(): Box {
    return union(this.extent, this.layer.items.top.bounds);
  }

  get inkBounds(): Box {
    this.#ink ??= this.layer.items.top
      .search()
      .reduce((box, node) => union(box, paintedBounds(node, undefined, true)), EMPTY);
    return union(this.extent, this.#ink);
  }

  itemsChanged(): void {
    this.#ink = undefined;
  }
}

/** What a scroll frame holds: moved, and cut to the port, before the layer's own effects apply. */
export class Scrolled implements ContainerNode {
  readonly effects: Effects;
  readonly layer: CommittedLayer;

  constructor(layer: CommittedLayer, { port, offset }: NonNullable<LayerState['scroll']>) {
    this.layer = layer;
    const clips = [{ ...port, x: port.x + offset.x, y: port.y + offset.y }];
    this.effects = { matrix: translation(-offset.x, -offset.y), opacity: 1, clips };
  }

  parts(): readonly Part[] {
    return this.layer.contents;
  }
}

export class CommittedLayer implements ContainerNode {
  readonly id: number;
  readonly sheet = new LayerContent(this);
  state: LayerState = { effects: { matrix: IDENTITY, opacity: 1 } };
  /** The state's, as animations have them now. */
  effects = this.state.effects;
  childIds: readonly number[] = [];
  /** In painting order. */
  children: readonly CommittedLayer[] = [];
  /** Its children and its sheet. A child with a negative z-index lies below that, as in CSS. */
  contents: readonly Part[] = [this.sheet];
  parent: CommittedLayer | undefined;
  scrolled: Scrolled | undefined;
  readonly #items: ItemTree;
  /** Changes that wait until the items are asked for, so that an edit costs the page no indexing. */
  #backlog: ItemChanges[] = [];
  #backlogSize = 0;
  /** How many items of the first of those have been applied ahead of the rest. */
  #ahead = 0;

  constructor(id: number, listener?: TreeListener) {
    this.id = id;
    this.#items = new ItemTree(listener);
  }

  get items(): ItemTree {
    if (this.#backlog.length === 0) return this.#items;
    this.indexAhead(Infinity);
    for (const changes of this.#backlog.splice(0)) this.#items.apply(changes);
    this.#backlogSize = 0;
    return this.#items;
  }

  /** Indexes up to `count` of the items that the layer was last filled with. Returns whether more wait. */
  indexAhead(count: number): boolean {
    const first = this.#backlog[0];
    if (!first?.reset) return false;
    const [start, end] = [this.#ahead, this.#ahead + count];
    const more = end < first.keys.length;
    this.#ahead = more ? end : 0;
    if (!more) this.#backlog.shift();
    this.#items.apply({
      reset: start === 0,
      removed: [],
      keys: first.keys.slice(start, end),
      parents: first.parents.slice(start, end),
      orders: first.orders.slice(start, end),
      primitives: first.primitives.slice(start, end),
    });
    return more;
  }

  /** `children` must be in painting order. */
  link(children: readonly CommittedLayer[]): void {
    const below = children.filter(({ effects }) => (effects.zIndex ?? 0) < 0);
    this.children = children;
    this.contents = [...below, this.sheet, ...children.slice(below.length)];
    for (const child of children) child.parent = this;
  }

  parts(): readonly Part[] {
    return this.scrolled ? [this.scrolled] : this.contents;
  }

  changeItems(changes: ItemChanges): void {
    const last = this.#backlog.at(-1);
    if (changes.reset) [this.#backlog, this.#backlogSize, this.#ahead] = [[changes], 0, 0];
    else if (last && outdates(changes, last))
      this.#backlog.splice(-1, 1, { ...changes, onlyMoved: changes.onlyMoved && last.onlyMoved });
    else {
      this.#backlogSize += changes.keys.length + changes.removed.length;
      this.#backlog.push(changes);
    }
    this.sheet.itemsChanged();
    // The backlog must not outgrow what it stands in for.
    if (this.#backlogSize > this.#backlog[0]!.keys.length + MAX_BACKLOG) void this.items;
  }

  /** The changes that would build its items from nothing. */
  history(): ItemChanges[] {
    return this.#backlog[0]?.reset ? [...this.#backlog] : [this.items.snapshot()];
  }
}

export class LayerTree {
  readonly layers = new Map<number, CommittedLayer>();
  readonly animatedLayers = new Set<CommittedLayer>();
  readonly #make: (id: number) => CommittedLayer;
  #linked = true;

  constructor(make: (id: number) => CommittedLayer) {
    this.#make = make;
  }

  update({ id, copyOf, state, children, items }: LayerUpdate): CommittedLayer {
    const layer = this.layers.get(id) ?? this.#make(id);
    this.layers.set(id, layer);
    this.#linked &&= !children && state.effects.zIndex === layer.effects.zIndex;
    layer.state = state;
    layer.effects = state.effects;
    layer.scrolled = state.scroll && new Scrolled(layer, state.scroll);
    if (state.tracks) this.animatedLayers.add(layer);
    else this.animatedLayers.delete(layer);
    if (children) layer.childIds = children;
    for (const changes of this.layers.get(copyOf ?? NaN)?.history() ?? [])
      layer.changeItems(changes);
    if (items) layer.changeItems(items);
    return layer;
  }

  drop(id: number): void {
    this.animatedLayers.delete(this.layers.get(id)!);
    this.layers.delete(id);
    this.#linked = false;
  }

  /**
   * The top layer, with parents and children linked. A locked layer can still name a child that has
   * since moved, so each layer goes where it is first found.
   */
  root(id: number): CommittedLayer | undefined {
    const root = this.layers.get(id);
    if (!root || this.#linked) return root;
    for (const layer of this.layers.values()) layer.parent = undefined;
    const found = new Set([root]);
    for (const layer of found) {
      layer.link(
        layer.childIds
          .flatMap((child) => this.layers.get(child) ?? [])
          .filter((child) => !found.has(child))
          .sort((a, b) => (a.effects.zIndex ?? 0) - (b.effects.zIndex ?? 0)),
      );
      for (const child of layer.children) found.add(child);
    }
    this.#linked = true;
    return root;
  }

  animate(now: number): void {
    for (const layer of this.animatedLayers)
      layer.effects = animated(layer.state.effects, layer.state.tracks!, now);
  }

  isAnimating(now: number): boolean {
    return [...this.animatedLayers].some(({ state }) =>
      state.tracks!.some((track) => isRunning(track, now)),
    );
  }

  /** The update that would build this tree from nothing. */
  snapshot(): TreeUpdate {
    const layers = [...this.layers.values()].flatMap((layer) => {
      const { id, state, childIds: children } = layer;
      return layer.history().map((items): LayerUpdate => ({ id, state, children, items }));
    });
    return { layers, droppedLayers: [] };
  }
}
