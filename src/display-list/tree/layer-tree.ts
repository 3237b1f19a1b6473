/**
 * The tree of committed layers. The compositor draws from one copy, and the page hit-tests another.
 */
import { boxOf, EMPTY, union, type Box } from '../../geometry/box.js';
import { IDENTITY, invert, multiply, translation, type Matrix } from '../../geometry/matrix.js';
import { lift, multiply3d } from '../../geometry/matrix3d.js';
import type { Effects } from '../effects.js';
import type { LayerState, LayerUpdate, TreeUpdate } from '../updates.js';
import { ItemTree, type TreeOwner } from './item-tree.js';
import type { ContainerNode, Part, LeafContent } from './spatial.js';
import { animated, isRunning } from './track.js';

/** A layer's own pixels and items. They are one flat picture below its children. */
export class LayerContent implements LeafContent {
  readonly effects = undefined;
  readonly layer: CommittedLayer;

  constructor(layer: CommittedLayer) {
    this.layer = layer;
  }

  get extent(): Box {
    const { extent } = this.layer.state;
    return extent ? boxOf({ x: 0, y: 0, ...extent }) : EMPTY;
  }

  bounds(): Box {
    return union(this.extent, this.layer.items.top.bounds());
  }

  inkBounds(): Box {
    return union(this.extent, this.layer.items.top.inkBounds());
  }
}

/**
 * The contents of a scroll frame. They are translated and clipped to the scroll port before the
 * layer's own effects apply.
 */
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
  readonly content = new LayerContent(this);
  state: LayerState = { effects: { matrix: IDENTITY, opacity: 1 } };
  /** The effects of `state`, with the current values of animations applied. */
  effects = this.state.effects;
  childIds: readonly number[] = [];
  /** The child layers, in painting order. */
  children: readonly CommittedLayer[] = [];
  /**
   * The visible children and the layer's own content, bottom first. As in CSS, a child with a
   * negative z-index lies below that content.
   */
  contents: readonly Part[] = [this.content];
  parent: CommittedLayer | undefined;
  scrolled: Scrolled | undefined;
  readonly items: ItemTree;

  constructor(id: number, owner: TreeOwner) {
    this.id = id;
    this.items = new ItemTree(owner);
  }

  /** Whether this layer and all its ancestors are visible. */
  get shown(): boolean {
    return !this.state.hidden && (this.parent?.shown ?? true);
  }

  /** `children` must be in painting order. */
  link(children: readonly CommittedLayer[]): void {
    const shown = children.filter(({ state }) => !state.hidden);
    const below = shown.filter(({ effects }) => (effects.zIndex ?? 0) < 0);
    this.children = children;
    this.contents = [...below, this.content, ...shown.slice(below.length)];
    for (const child of children) child.parent = this;
  }

  parts(): readonly Part[] {
    if (this.state.hidden) return [];
    return this.scrolled ? [this.scrolled] : this.contents;
  }
}

/** Returns a container without the fixed layers in it, which are not part of the world. */
export function worldOf(container: ContainerNode): ContainerNode {
  const parts = container.parts();
  const kept = parts.flatMap((part) => {
    if (part instanceof CommittedLayer && part.state.fixed) return [];
    return part.effects ? worldOf(part) : part;
  });
  const whole = parts.every((part, index) => part === kept[index]);
  return whole ? container : { effects: container.effects, parts: () => kept };
}

/**
 * Returns a fixed layer's effects, with its ancestors' transforms cancelled out. A 3D transform
 * cannot be cancelled, so under one the layer moves with its ancestors.
 */
function pinned({ effects, parent }: CommittedLayer): Effects {
  let above: Matrix = IDENTITY;
  for (let layer = parent; layer; layer = layer.parent) {
    const { matrix, matrix3d, perspective } = layer.effects;
    if (matrix3d ?? perspective) return effects;
    above = multiply(matrix, multiply(layer.scrolled?.effects.matrix ?? IDENTITY, above));
  }
  const back = invert(above) ?? IDENTITY;
  const matrix3d = effects.matrix3d && multiply3d(lift(back), effects.matrix3d);
  return { ...effects, matrix: multiply(back, effects.matrix), matrix3d };
}

function depthOf({ parent }: CommittedLayer): number {
  return parent ? depthOf(parent) + 1 : 0;
}

export class LayerTree {
  readonly layers = new Map<number, CommittedLayer>();
  /** The layers whose effects can differ from frame to frame: those with animations, and fixed ones. */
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
    this.#linked &&= state.hidden === layer.state.hidden;
    layer.state = state;
    layer.effects = state.effects;
    layer.scrolled = state.scroll && new Scrolled(layer, state.scroll);
    if (state.tracks ?? state.fixed) this.animatedLayers.add(layer);
    else this.animatedLayers.delete(layer);
    if (children) layer.childIds = children;
    const original = this.layers.get(copyOf ?? NaN);
    if (original) layer.items.apply(original.items.snapshot());
    if (items) layer.items.apply(items);
    return layer;
  }

  drop(id: number): void {
    this.animatedLayers.delete(this.layers.get(id)!);
    this.layers.delete(id);
    this.#linked = false;
  }

  /**
   * Returns the root layer, after linking parents and children. A locked layer may still list a
   * child that has since moved, so each layer is linked where it is first found.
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

  /**
   * Updates the effects of animated and fixed layers. `root()` must have linked the layers first.
   */
  animate(now: number): void {
    for (const layer of this.animatedLayers)
      layer.effects = animated(layer.state.effects, layer.state.tracks ?? [], now);
    const fixed = [...this.animatedLayers].filter(({ state }) => state.fixed);
    for (const layer of fixed.sort((a, b) => depthOf(a) - depthOf(b)))
      layer.effects = pinned(layer);
  }

  isAnimating(now: number): boolean {
    return [...this.animatedLayers].some(({ state }) =>
      state.tracks?.some((track) => isRunning(track, now)),
    );
  }

  /** The update that would build this tree from nothing. */
  snapshot(): TreeUpdate {
    const layers = Array.from(this.layers.values(), ({ id, state, childIds, items }) => ({
      id,
      state,
      children: childIds,
      items: items.snapshot(),
    }));
    return { layers, droppedLayers: [] };
  }
}
