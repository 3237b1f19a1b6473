/**
 * Commits the changes of one view's layers: to the page's own copy of the committed tree, which answers
 * hit tests, and to each compositor that is drawing it. Which layers came and went is worked out only
 * then, so a layer that is moved within the tree keeps its tiles.
 */
import type { LayerUpdate, TreeUpdate } from '../../display-list/updates.js';
import type { ItemNode } from '../../display-list/tree/item-index.js';
import { LayerTree, CommittedLayer } from '../../display-list/tree/layer-tree.js';
import { addLayOut } from '../../text/layout.js';
import type { ItemId } from '../display-item.js';
import { anyThemed } from '../validate/css-values.js';
import type { LayerNode, LayerOwner } from './layer-node.js';
import { stickyOffset } from './scrolling.js';
import { Palette, themed, type ColorResolver } from './theme.js';

export interface ChangeListener {
  /** Called when there are changes to flush. */
  changed?(): void;
  committed?(update: TreeUpdate): void;
  scrolled?(node: LayerNode): void;
}

/** What the rest of a view may ask of its layers. Reading a property does no work. */
export interface SceneState {
  readonly root: LayerNode;
  /**
   * The committed layers by id. The next two sets are those that have pixels, and those that
   * scroll.
   */
  readonly nodes: ReadonlyMap<number, LayerNode>;
  readonly withPixels: ReadonlySet<LayerNode>;
  readonly scrollers: ReadonlySet<LayerNode>;
  /** Commits every change so far that no lock holds back. */
  flush(): void;
  /** Flushes, updates the animations to the current time, and returns the committed root. */
  current(): CommittedLayer;
  /** Like `current()`, but returns one layer, or `undefined` if it is not in the committed tree. */
  currentOf(node: LayerNode): CommittedLayer | undefined;
  /**
   * Like `current()`, but returns one committed item. Throws if the layer has no item with the id.
   */
  currentItem(node: LayerNode, id: ItemId): ItemNode | undefined;
  /** Whether a lock holds back the layer's changes. */
  isHeld(node: LayerNode): boolean;
  /** The update that would build the committed tree from nothing. */
  snapshot(): TreeUpdate;
  /** Adds a listener, and returns a function that removes it. */
  listen(listener: ChangeListener): () => void;
}

export class SceneCommitter implements SceneState, LayerOwner {
  readonly root: LayerNode;
  readonly nodes = new Map<number, LayerNode>();
  readonly withPixels = new Set<LayerNode>();
  readonly scrollers = new Set<LayerNode>();
  /** Resolves the colours that depend on the page's theme. */
  resolveColor: ColorResolver | undefined;
  readonly #sticky = new Set<LayerNode>();
  readonly #tree = new LayerTree((id) => new CommittedLayer(id, { complete: addLayOut }));
  readonly #listeners = new Set<ChangeListener>();
  readonly #changed = new Set<LayerNode>();
  #held = new Set<LayerNode>();
  #treeChanged = true;
  #palette: Palette | undefined;

  constructor(root: LayerNode) {
    this.root = root;
    root.owner = this;
    this.#changed.add(root);
  }

  get animating(): boolean {
    this.flush();
    return this.#tree.isAnimating(performance.now());
  }

  current(): CommittedLayer {
    this.flush();
    const root = this.#tree.root(this.root.id)!;
    if (this.#tree.animatedLayers.size > 0) this.#tree.animate(performance.now());
    return root;
  }

  currentOf(node: LayerNode): CommittedLayer | undefined {
    this.current();
    return this.#tree.layers.get(node.id);
  }

  currentItem(node: LayerNode, id: ItemId): ItemNode | undefined {
    const layer = this.currentOf(node);
    const key = node.items.keyOf(id);
    const item = layer?.items.get(key);
    // While a layer is locked, its committed row with this key may belong to another item.
    return item?.primitive.id === id ? item : undefined;
  }

  listen(listener: ChangeListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  snapshot(): TreeUpdate {
    return this.#tree.snapshot();
  }

  /**
   * Sets the resolver for themed colours, and marks everything that uses one to be committed again.
   */
  setColors(resolve: ColorResolver): void {
    this.resolveColor = resolve;
    const palette = (this.#palette = new Palette(resolve));
    for (const node of this.nodes.values()) {
      const inItems = node.items.recommit((style) => palette.styleFor(style) !== style);
      if (inItems || themed(node.properties, resolve) !== node.properties) node.changed();
    }
  }

  isHeld(node: LayerNode): boolean {
    return this.#held.has(node);
  }

  layerChanged(node: LayerNode, treeChanged: boolean): void {
    this.#changed.add(node);
    this.#treeChanged ||= treeChanged;
    for (const listener of this.#listeners) listener.changed?.();
  }

  layerScrolled(node: LayerNode): void {
    for (const listener of this.#listeners) listener.scrolled?.(node);
  }

  flush(): void {
    if (this.#changed.size === 0) return;
    const dropped = this.#treeChanged ? this.#walkTree() : new Set<LayerNode>();
    this.#treeChanged = false;
    for (const node of this.#sticky) {
      const { x, y } = stickyOffset(node);
      if (x !== node.committedOffset.x || y !== node.committedOffset.y) this.#changed.add(node);
    }
    const layers: LayerUpdate[] = [];
    for (const node of this.#changed) if (!dropped.has(node)) this.#take(node, layers);
    for (const node of dropped) this.#disown(node);
    if (layers.length + dropped.size === 0) return;

    const update = { layers, droppedLayers: Array.from(dropped, ({ id }) => id) };
    for (const layer of layers) this.#tree.update(layer);
    for (const id of update.droppedLayers) this.#tree.drop(id);
    for (const listener of this.#listeners) listener.committed?.(update);
  }

  #take(node: LayerNode, updates: LayerUpdate[]): void {
    if (node.owner !== this) this.#changed.delete(node);
    if (this.#held.has(node) || !this.#changed.delete(node)) return;
    let original = node.committedChildren ? undefined : node.predecessor?.deref();
    if (original) this.#take(original, updates);
    if (original?.owner !== this || !original.committedChildren || this.#held.has(original))
      original = undefined;
    const update = node.takeUpdate(original);
    updates.push(
      anyThemed && this.#palette ? this.#palette.apply(update, node.properties) : update,
    );
    this.nodes.set(node.id, node);
    const { scroll, sticky } = node.properties;
    for (const [set, belongs] of [
      [this.withPixels, node.pixels],
      [this.scrollers, scroll],
      [this.#sticky, sticky],
    ] as const) {
      if (belongs) set.add(node);
      else set.delete(node);
    }
  }

  /**
   * Takes ownership of the layers that have joined the tree, and returns those that have left it.
   */
  #walkTree(): Set<LayerNode> {
    const present = new Set([this.root]);
    const held = new Set<LayerNode>();
    for (const node of present) {
      if (node.locks > 0) held.add(node);
      if (!held.has(node) && node.owner !== this) {
        node.owner = this;
        this.#changed.add(node);
      }
      // A layer that is added while locked is not shown, but needs an owner to notify when it is
      // unlocked.
      if (node.locks > 0 && !this.nodes.has(node.id) && node.owner !== this) node.owner = this;
      const shown = this.nodes.has(node.id) && node.owner === this ? node.committedChildren : [];
      for (const child of held.has(node) ? (shown ?? []) : node.children()) {
        if (held.has(node) && !present.has(child)) held.add(child);
        present.add(child);
      }
    }
    const left = [...this.nodes.values(), ...this.#held].filter((node) => !present.has(node));
    this.#held = held;
    return new Set(left);
  }

  #disown(node: LayerNode): void {
    for (const set of [this.#changed, this.withPixels, this.scrollers, this.#sticky])
      set.delete(node);
    this.nodes.delete(node.id);
    if (node.owner === this) node.owner = undefined;
  }
}
