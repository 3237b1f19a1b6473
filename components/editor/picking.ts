/** Finds the items that a click, a marquee or a key selects. */
import type { DisplayItem, Hit, ItemId, Layer, Rect } from '../layer-view/core-api.js';
import type { LayerView } from '../layer-view/layer-view.js';
import { angleOf, apply, cornersOf, isSquareTo, rectAround } from './geometry.js';
import { allows, type ItemRule, type SelectedItem } from './options.js';
import { placementsOf } from './placement.js';

export const sameItem = (a: SelectedItem, b: SelectedItem): boolean =>
  a.layer === b.layer && a.id === b.id;

/** Returns a function that tests in constant time whether an item is one of `items`. */
export function among(items: readonly SelectedItem[]): (item: SelectedItem) => boolean {
  const ids = new Map<Layer, Set<ItemId>>();
  for (const { layer, id } of items) ids.set(layer, (ids.get(layer) ?? new Set()).add(id));
  return ({ layer, id }) => ids.get(layer)?.has(id) ?? false;
}

function addIdsInside(item: DisplayItem, ids: Set<ItemId | undefined>): void {
  if (item.type !== 'group') return;
  for (const each of item.items) addIdsInside(each, ids.add(each.id));
}

/**
 * Removes duplicates, and any item inside a group that is also listed, since such an item would
 * move twice.
 */
export function outermost(items: readonly SelectedItem[]): SelectedItem[] {
  const covered = new Map<Layer, Set<ItemId | undefined>>();
  for (const { layer, id } of items) {
    if (!covered.has(layer)) covered.set(layer, new Set());
    addIdsInside(layer.getItem(id)!, covered.get(layer)!);
  }
  return items.filter(
    ({ layer, id }) => !covered.get(layer)!.has(id) && covered.get(layer)!.add(id),
  );
}

function passes(selectable: ItemRule, layer: Layer, id: ItemId): boolean {
  const item = layer.getItem(id);
  return item !== undefined && item.pointerEvents !== 'none' && allows(selectable, item, layer);
}

/** Returns the outermost selectable item among the hit item and the groups that contain it. */
export function itemOfHit(
  { layer, id, groups }: Hit,
  selectable: ItemRule,
): SelectedItem | undefined {
  if (id === undefined) return undefined;
  const found = [id, ...groups].findLast((each) => passes(selectable, layer, each));
  return found === undefined ? undefined : { layer, id: found };
}

function reachableLayers(layer: Layer): Layer[] {
  if (!layer.visible || layer.pointerEvents === 'none') return [];
  return [layer, ...layer.children.flatMap(reachableLayers)];
}

function pick(
  view: LayerView,
  selectable: ItemRule,
  idsIn: (layer: Layer) => readonly ItemId[],
): SelectedItem[] {
  return outermost(
    reachableLayers(view.root).flatMap((layer) =>
      idsIn(layer).flatMap((id) => (passes(selectable, layer, id) ? { layer, id } : [])),
    ),
  );
}

/** Returns every selectable item, bottom first. */
export function allItems(view: LayerView, selectable: ItemRule): SelectedItem[] {
  const idsOf = ({ items }: { items: readonly DisplayItem[] }): ItemId[] =>
    items.flatMap((item) => {
      if (item.pointerEvents === 'none') return [];
      return [item.id ?? [], item.type === 'group' ? idsOf(item) : []].flat();
    });
  return pick(view, selectable, idsOf);
}

/**
 * Returns the selectable items that touch `rect`, which is in view pixels. With `contained`,
 * returns only those that lie wholly inside it.
 */
export function itemsInView(
  view: LayerView,
  selectable: ItemRule,
  rect: Rect,
  contained = false,
): SelectedItem[] {
  const turned = new Set<Layer>();
  const touched = pick(view, selectable, (layer) => {
    const toView = view.matrixOf(layer);
    const area = toView && rectAround(cornersOf(rect, toView.inverse()));
    if (!area || !Number.isFinite(area.width + area.height)) return [];
    if (!isSquareTo(angleOf(toView), 0)) turned.add(layer);
    return layer.itemsIn(area);
  });
  if (!contained && turned.size === 0) return touched;
  // A rotated layer was searched with a bounding box that is larger than the rectangle. For that
  // case and for `contained`, each item is now tested in view pixels.
  const camera = view.matrixOf(view.root)!;
  return placementsOf(view, touched).flatMap(({ layer, id, corners }) => {
    const { x, y, width, height } = rectAround(corners.map((corner) => apply(camera, corner)));
    const [right, bottom] = [rect.x + rect.width, rect.y + rect.height];
    const holds = x >= rect.x && y >= rect.y && x + width <= right && y + height <= bottom;
    const touches = x <= right && y <= bottom && x + width >= rect.x && y + height >= rect.y;
    return (contained ? holds : touches) ? { layer, id } : [];
  });
}
