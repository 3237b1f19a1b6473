/** Hits as users see them: named by id, with the point in the item's own coordinates. */
import type { ItemNode } from '../compositor/tree/item-index.js';
import type { ShownLayer } from '../compositor/tree/layer-tree.js';
import type { Point } from '../geometry/box.js';
import type { ItemId } from './display-item.js';
import { findAt, pointBehind, type Found } from './hit-test.js';
import { layerOf } from './layers/handles.js';
import type { LayerChanges } from './layers/layer-changes.js';
import type { Layer } from './layers/layer.js';
import { contentSpace, itemSpace } from './spaces.js';

export interface Hit {
  readonly layer: Layer;
  /** The item's, or else that of the nearest group with one. Undefined for a layer's pixels. */
  readonly id: ItemId | undefined;
  /** In the space where that item is placed, so they compare with its own `x` and `y`. */
  readonly x: number;
  readonly y: number;
}

/** What can be the subject of a hit: an item with an id, or a layer's pixels. */
export interface Target {
  readonly layer: ShownLayer;
  readonly node: ItemNode | undefined;
}

interface FoundTarget extends Target {
  /** The point that it was found at, in its own space, where the search has worked that out. */
  readonly local?: Point;
}

export function sameTarget(a: Target | undefined, b: Target | undefined): boolean {
  return a?.layer === b?.layer && a?.node === b?.node;
}

/** Each once, topmost first. What has no id is passed through. */
export function targetsOf(found: readonly Found[]): FoundTarget[] {
  const targets: FoundTarget[] = [];
  let groups: Set<ItemNode> | undefined;
  for (const { layer, what, point } of found) {
    if (what === 'pixels') targets.push({ layer, node: undefined, local: point });
    if (typeof what === 'string') continue;
    let node: ItemNode | undefined = what;
    while (node && node.primitive.id === undefined) node = node.parent;
    if (node === what) targets.push({ layer, node, local: point });
    else if (node && !groups?.has(node)) {
      (groups ??= new Set()).add(node);
      targets.push({ layer, node });
    }
  }
  return targets;
}

/** `point` need not be on the target. Gives `undefined` if its layer has left, or its plane is not there. */
export function hitOn(
  changes: LayerChanges,
  { layer, node }: Target,
  point: Point,
  local = pointBehind((node ? itemSpace(layer, node) : contentSpace(layer)).toView, point),
): Hit | undefined {
  const owner = changes.nodes.get(layer.id);
  return (
    owner && local && { layer: layerOf(owner), id: node?.primitive.id, x: local.x, y: local.y }
  );
}

/** Topmost first. */
export function hitsAt(changes: LayerChanges, point: Point): Hit[] {
  const hits: Hit[] = [];
  for (const target of targetsOf(findAt(changes.shown, point, true))) {
    const hit = hitOn(changes, target, point, target.local);
    if (hit) hits.push(hit);
  }
  return hits;
}
