import type { LayerState, LayerUpdate } from '../../display-list/updates.js';
import { placeTrack, type Track } from '../../display-list/tree/track.js';
import type { Point } from '../../geometry/box.js';
import { translation } from '../../geometry/matrix.js';
import { lift, multiply3d, type Matrix3d } from '../../geometry/matrix3d.js';
import type { Effects } from '../../display-list/effects.js';
import { MAX_DEPTH } from '../validate/check-item.js';
import type { LayerProperties } from '../display-item.js';
import type { PixelSource } from './pixel-source.js';
import { about, effectsOf, transformOf } from './resolve.js';
import { ItemStore } from './item-store.js';
import { clampOffset, ORIGIN, stickyOffset } from './scrolling.js';

/** The object that shows a layer, and is notified of its changes. */
export interface LayerOwner {
  layerChanged(node: LayerNode, treeChanged: boolean): void;
  layerScrolled(node: LayerNode): void;
  /** Commits all changes so far. */
  flush(): void;
}

let nextId = 0;

/**
 * The internal state of a Layer: its place in the tree, and the changes that its compositor has not
 * received.
 */
export class LayerNode {
  readonly id = nextId++;
  items = new ItemStore();
  parent: LayerNode | undefined;
  isRoot = false;
  scrollOffset: Point = ORIGIN;
  /** What an image, surface or blob layer shows below its items. */
  pixels: PixelSource | undefined;
  /** The layer's animations by their handles, oldest first. */
  readonly tracks = new Map<object, Track>();
  /**
   * The lock count. While it is above 0, changes to this layer and its descendants are held back.
   */
  locks = 0;
  /** The layer whose tiles this one should start with, after a clone or a replacement. */
  predecessor: WeakRef<LayerNode> | undefined;
  /** The layer's children as they were last committed. */
  committedChildren: readonly LayerNode[] | undefined;
  /** The layer's sticky offset as it was last committed. */
  committedOffset: Point = ORIGIN;
  /** The children form a linked list, so that adding or removing one takes constant time. */
  #lastChild: LayerNode | undefined;
  #below: LayerNode | undefined;
  #above: LayerNode | undefined;
  #children: readonly LayerNode[] | undefined;
  #properties: LayerProperties = {};
  #effects: Effects | undefined;
  #owner: LayerOwner | undefined;
  #childrenChanged = true;

  get properties(): LayerProperties {
    return this.#properties;
  }

  set properties(properties: LayerProperties) {
    this.#properties = properties;
    this.#effects = undefined;
  }

  /** The layer's effects, without its sticky offset and its animations. */
  get effects(): Effects {
    return (this.#effects ??= effectsOf(this.#properties));
  }

  get owner(): LayerOwner | undefined {
    return this.#owner;
  }

  /** A new owner has none of the layer's state, so the next update carries everything. */
  set owner(owner: LayerOwner | undefined) {
    this.#owner = owner;
    this.#childrenChanged = true;
    this.committedChildren = undefined;
    this.items.forgetChanges();
  }

  /** Returns the children, bottom first. The same array is returned until they change. */
  children(): readonly LayerNode[] {
    if (this.#children) return this.#children;
    const children: LayerNode[] = [];
    for (let child = this.#lastChild; child; child = child.#below) children.push(child);
    return (this.#children = children.reverse());
  }

  changed(childrenChanged = false): void {
    this.#childrenChanged ||= childrenChanged;
    this.#owner?.layerChanged(this, childrenChanged);
  }

  /** Scrolls as near to `wanted` as the scroll frame allows, and returns the distance moved. */
  scrollTo(wanted: Point): Point {
    const from = this.scrollOffset;
    const to = (this.scrollOffset = clampOffset(this.#properties.scroll, wanted));
    if (to.x !== from.x || to.y !== from.y) {
      this.changed();
      this.#owner?.layerScrolled(this);
    }
    return { x: to.x - from.x, y: to.y - from.y };
  }

  /** Inserts `nodes` as children, below `next` or else on top. `next` must not be among them. */
  insert(nodes: readonly LayerNode[], next?: LayerNode): void {
    const line = new Set<LayerNode>([this]);
    for (let above = this.parent; above; above = above.parent) line.add(above);
    for (const node of nodes) {
      if (node.isRoot) throw hierarchyError("A view's root cannot be appended to a layer");
      if (line.has(node))
        throw hierarchyError('A layer cannot be appended to itself or to its descendant');
      if (line.size + node.#height() > MAX_DEPTH) {
        throw new RangeError(`Layers nest at most ${MAX_DEPTH} deep`);
      }
    }
    for (const node of nodes) {
      node.remove();
      node.parent = this;
      this.#join(next ? next.#below : this.#lastChild, node);
      this.#join(node, next);
    }
    this.changed(true);
  }

  remove(): void {
    const { parent } = this;
    if (!parent) return;
    parent.#join(this.#below, this.#above);
    this.parent = this.#below = this.#above = undefined;
    parent.changed(true);
  }

  /**
   * Returns the layer's pending update. If `original` is given, only the differences from it are
   * sent, so the compositor's copy of it must be up to date.
   */
  takeUpdate(original?: LayerNode): LayerUpdate {
    const children = this.#childrenChanged ? (this.committedChildren = this.children()) : undefined;
    this.#childrenChanged = false;
    this.predecessor = undefined;
    if (original) this.items.rebase(original.items);
    return {
      id: this.id,
      copyOf: original?.id,
      state: this.#state(),
      children: children?.map(({ id }) => id),
      items: this.items.takeChanges(),
    };
  }

  /**
   * Links two children as neighbours. If one is missing, the other becomes that end of the list.
   */
  #join(below: LayerNode | undefined, above: LayerNode | undefined): void {
    if (below) below.#above = above;
    if (above) above.#below = below;
    else this.#lastChild = below;
    this.#children = undefined;
  }

  #state(): LayerState {
    const { scroll, sticky, fixed, visible, pointerEvents, transformOrigin } = this.#properties;
    const { x, y } = (this.committedOffset = stickyOffset(this));
    const stuck = (matrix: Matrix3d): Matrix3d => multiply3d(lift(translation(x, y)), matrix);
    const { matrix, matrix3d = lift(matrix) } = this.effects;
    const tracks = Array.from(this.tracks.values(), (track) =>
      placeTrack(track, (matrix) => about(matrix, transformOrigin), stuck),
    );
    return {
      effects: sticky ? { ...this.effects, ...transformOf(stuck(matrix3d)) } : this.effects,
      scroll: scroll
        ? {
            port: {
              x: scroll.x,
              y: scroll.y,
              width: scroll.width,
              height: scroll.height,
              radius: scroll.radius,
            },
            offset: this.scrollOffset,
          }
        : undefined,
      fixed,
      hidden: visible === false,
      inert: pointerEvents === 'none',
      extent: this.pixels?.size,
      tracks: tracks.length > 0 ? tracks : undefined,
    };
  }

  #height(): number {
    let below = 0;
    for (const child of this.children()) below = Math.max(below, child.#height());
    return below + 1;
  }
}

export function hierarchyError(message: string): DOMException {
  return new DOMException(message, 'HierarchyRequestError');
}
