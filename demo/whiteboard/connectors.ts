/** Arrows whose ends stay on things. An arrow's `data` names those, and an end that has none is free. */
import type { DisplayItem, ItemId, Layer, Point } from '../../components/layer-view/define.js';
import { line, type Color } from './things.js';

export interface Ends {
  readonly from?: ItemId | undefined;
  readonly to?: ItemId | undefined;
}

type Connector = Extract<DisplayItem, { type: 'polyline' }> & { id: ItemId; data: Ends };

export function isConnector(item: DisplayItem): item is Connector {
  return item.type === 'polyline' && item.points.length === 4 && Boolean(item.data);
}

export function connector(
  from: Point,
  to: Point,
  ends: Ends,
  color: Color,
  scale = 1,
): DisplayItem {
  const arrow = { markerEnd: 'arrow', strokeWidth: 2 * scale, data: ends };
  return { ...line('Connector', [from, to], color, scale), ...arrow } as DisplayItem;
}

export const hasEndOn = ({ data }: Connector, ids: ReadonlySet<unknown>): boolean =>
  ids.has(data.from) || ids.has(data.to);

/** Where the way from a thing's middle to `goal` leaves it. Asking the layer works for any shape. */
function exitOf(board: Layer, id: ItemId, middle: Point, goal: Point, gap: number): Point {
  const at = (share: number): Point => ({
    x: middle.x + (goal.x - middle.x) * share,
    y: middle.y + (goal.y - middle.y) * share,
  });
  let [inside, outside] = [0, 1];
  for (let step = 0; step < 14; step++) {
    const share = (inside + outside) / 2;
    const { x, y } = at(share);
    const probe = { x: x - gap, y: y - gap, width: 2 * gap, height: 2 * gap };
    if (board.itemsIn(probe).includes(id)) inside = share;
    else outside = share;
  }
  return at(outside);
}

function route(board: Layer, { id, data, points, transform, strokeWidth = 1 }: Connector): void {
  const matrix = new DOMMatrix(String(transform ?? 'none'));
  const ends = [data.from, data.to].map((thing, index) => {
    const box = thing !== undefined && board.getItem(thing) && board.boundsOf(thing);
    if (box) return { thing, at: { x: box.x + box.width / 2, y: box.y + box.height / 2 } };
    return { at: matrix.transformPoint({ x: points[index * 2], y: points[index * 2 + 1] }) };
  });
  const routed = ends.flatMap(({ thing, at }, index) => {
    const end =
      thing === undefined ? at : exitOf(board, thing, at, ends[1 - index]!.at, 2 * strokeWidth);
    const { x, y } = matrix.inverse().transformPoint({ x: end.x, y: end.y });
    return [x, y];
  });
  board.updateItem(id, { points: routed });
}

/** Routes the connectors that are among these things, or that end on one. */
export function follow(board: Layer, ids: readonly ItemId[]): void {
  const changed = new Set(ids);
  for (const item of board.items)
    if (isConnector(item) && (changed.has(item.id) || hasEndOn(item, changed))) route(board, item);
}
