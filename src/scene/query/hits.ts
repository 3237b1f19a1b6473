/** Hits as users see them: named by id, with the point in the item's own coordinates. */
import { kindOf } from '../../display-list/item-kind.js';
import type { ItemNode } from '../../display-list/tree/item-index.js';
import type { CommittedLayer } from '../../display-list/tree/layer-tree.js';
import type { Point } from '../../geometry/box.js';
import { linearAt } from '../../geometry/projection.js';
import type { ItemId } from '../display-item.js';
import { findAt, pointBehind, type Found } from './hit-test.js';
import { layerOf } from '../model/handles.js';
import type { SceneState } from '../model/scene-state.js';
import type { Layer } from '../model/layer.js';
import { contentSpace, itemSpace, lineageOf } from '../../display-list/tree/spaces.js';

export interface Hit {
  /** The layer that was hit. */
  readonly layer: Layer;
  /**
   * The id of the item, or else of its nearest group that has one. It is undefined for a layer's
   * pixels.
   */
  readonly id: ItemId | undefined;
  /**
   * The point's x in the space where the item is placed, so it compares with the item's own `x`.
   */
  readonly x: number;
  /** The point's y, in the same space as `x`. */
  readonly y: number;
  /** The ids of the groups around the item, innermost first. */
  readonly groups: readonly ItemId[];
  /** For a `points` item, which dot it is: the topmost one at the point, or else the nearest. */
  readonly index?: number;
}

/** A hit that computes `groups` lazily, since few callers read it. */
class ItemHit implements Hit {
  readonly layer: Layer;
  readonly id: ItemId | undefined;
  readonly x: number;
  readonly y: number;
  declare readonly index?: number;
  readonly #node: ItemNode | undefined;

  constructor(layer: Layer, target: Target, point: Point) {
    const { node } = target;
    this.layer = layer;
    this.id = node?.primitive.id;
    this.x = point.x;
    this.y = point.y;
    this.#node = node;
    if (!node || node.effects) return;
    const [leaf, kind] = [node.primitive, kindOf(node.primitive)];
    if (kind.indexAt)
      this.index = kind.indexAt(leaf, point, linearAt(itemSpace(target.layer, node).toView, point));
  }

  get groups(): ItemId[] {
    const parent = this.#node?.parent;
    return parent ? lineageOf(parent).flatMap(({ primitive }) => primitive.id ?? []) : [];
  }
}

/** What can be the subject of a hit: an item with an id, or a layer's pixels. */
export interface Target {
  readonly layer: CommittedLayer;
  readonly node: ItemNode | undefined;
}

export function sameTarget(a: Target | undefined, b: Target | undefined): boolean {
  return a?.layer === b?.layer && a?.node === b?.node;
}

/** Returns the target for a result. An item with no id, and in no group with one, has none. */
function targetOf({ layer, what }: Found): Target | undefined {
  if (typeof what === 'string') return what === 'pixels' ? { layer, node: undefined } : undefined;
  let node: ItemNode | undefined = what;
  while (node && node.primitive.id === undefined) node = node.parent;
  return node && { layer, node };
}

export function topTarget(found: readonly Found[]): Target | undefined {
  return found.map(targetOf).find(Boolean);
}

/**
 * Returns a hit on `target` at `point`, which need not be on the target. Returns `undefined` if the
 * layer has left the view, or the point does not project onto the target's plane.
 */
export function hitOn(
  sceneState: SceneState,
  { layer, node }: Target,
  point: Point,
  local = pointBehind((node ? itemSpace(layer, node) : contentSpace(layer)).toView, point),
): Hit | undefined {
  const owner = sceneState.nodes.get(layer.id);
  return owner && local && new ItemHit(layerOf(owner), { layer, node }, local);
}

/** Returns the hits at `point`, topmost first, with each target listed once. */
export function hitsAt(sceneState: SceneState, point: Point, radius = 0): Hit[] {
  const found = findAt(sceneState.current(), point, true, radius);
  const hits: Hit[] = [];
  let groups: Set<ItemNode> | undefined;
  // This is an indexed loop, since an iterator would double the code that the engine must compile.
  for (let at = 0; at < found.length; at++) {
    const each = found[at]!;
    const target = targetOf(each);
    if (!target) continue;
    const group = target.node === each.what ? undefined : target.node;
    if (group && groups?.has(group)) continue;
    if (group) (groups ??= new Set()).add(group);
    const hit = hitOn(sceneState, target, point, group ? undefined : each.point);
    if (hit) hits.push(hit);
  }
  return hits;
}
