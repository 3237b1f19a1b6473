/** Measures where an item is: its box, its own transform, and its parent's matrix to the world. */
import {
  Layer,
  measureText,
  type DisplayItem,
  type GroupItem,
  type Point,
  type Rect,
} from '../layer-view/core-api.js';
import type { LayerView } from '../layer-view/layer-view.js';
import {
  about,
  angleOf,
  cornersOf,
  numbersOf,
  rectAround,
  type Matrix,
  type Numbers,
} from './geometry.js';
import type { SelectedItem } from './options.js';

export interface Placement extends SelectedItem {
  readonly item: DisplayItem;
  /** The item's bounding box without its stroke and shadows, before its own transform. */
  readonly box: Rect;
  /** The item's own transform, including its `transformOrigin`. */
  readonly own: Matrix;
  /** The matrix from the item's parent space to the world. Siblings share the same object. */
  readonly parent: Matrix;
  /** The box's corners in the world. */
  readonly corners: readonly Point[];
  /** The direction of the box's top side in the world, in degrees. */
  readonly angle: number;
}

/** Caches each item's box. Items are frozen, so an entry never goes out of date. */
const boxes = new WeakMap<DisplayItem, Rect | null>();

export function pointsOf(numbers: ArrayLike<number>): Point[] {
  return Array.from({ length: numbers.length >> 1 }, (_, at) => ({
    x: numbers[at * 2]!,
    y: numbers[at * 2 + 1]!,
  }));
}

/**
 * Measures an item in a temporary layer, without its transform. A group also loses its shadows,
 * outlines and filter.
 */
function boundsAlone(item: DisplayItem): Rect | null {
  const bare: Record<string, unknown> = { ...item, id: 'measured', transform: undefined };
  if (item.type === 'group') {
    const items = item.items.filter(({ type }) => type !== 'box-shadow' && type !== 'outline');
    Object.assign(bare, { items, shadows: undefined, filter: undefined });
  }
  return new Layer({ items: [bare as unknown as DisplayItem] }).boundsOf('measured');
}

function measure(item: DisplayItem): Rect | null {
  switch (item.type) {
    case 'text':
    case 'rich-text': {
      const { width, height } = measureText(item);
      return { x: item.x, y: item.y, width: item.width ?? width, height };
    }
    case 'line':
      return rectAround(pointsOf([item.x1, item.y1, item.x2, item.y2]));
    case 'polyline':
      return item.points.length > 0 ? rectAround(pointsOf(item.points)) : null;
    case 'path':
      // A straight path has no area, and so has bounds only with its stroke.
      return boundsAlone({ type: 'path', d: item.d }) ?? boundsAlone(item);
    default:
      return boundsAlone(item);
  }
}

/**
 * Maps a group's first child to the group as it was last measured. A large group is slow to
 * measure, and one that has only moved still holds the same item objects, so its box is reused.
 */
const groups = new WeakMap<DisplayItem, GroupItem>();

function boxOf(item: DisplayItem): Rect | null {
  if ('height' in item) return item;
  if (boxes.has(item)) return boxes.get(item)!;
  const first = item.type === 'group' ? item.items[0] : undefined;
  const known = first && groups.get(first);
  const box = known && holdTheSame(known, item as GroupItem) ? boxes.get(known)! : measure(item);
  if (first) groups.set(first, item as GroupItem);
  boxes.set(item, box);
  return box;
}

function holdTheSame({ clip, items }: GroupItem, other: GroupItem): boolean {
  const sameItems =
    items.length === other.items.length && items.every((each, at) => each === other.items[at]);
  return sameItems && clip === other.clip;
}

/**
 * Parses a CSS transform. A plain `rotate()` is parsed here, because Firefox parses CSS numbers as
 * 32-bit floats, so the rotations that the editor writes would drift with each edit.
 */
function parse(transform: string): Matrix {
  const angle = Number(/^rotate\((.+)deg\)$/.exec(transform)?.[1]);
  return Number.isFinite(angle) ? new DOMMatrix().rotateSelf(angle) : new DOMMatrix(transform);
}

function ownMatrixOf({
  transform,
  transformOrigin: [x, y] = [0, 0],
}: DisplayItem): Matrix | undefined {
  if (transform === undefined) return undefined;
  return about({ x, y }, typeof transform === 'string' ? parse(transform) : transform);
}

/** Gives the matrix from the world to the view. */
export function cameraOf(view: LayerView): Matrix {
  return view.matrixOf(view.root) ?? new DOMMatrix();
}

/** Gives the matrix from a layer's items to the world. */
export function worldMatrixOf(view: LayerView, layer: Layer): Matrix | null {
  const toView = view.matrixOf(layer);
  return toView && cameraOf(view).inverse().multiplySelf(toView);
}

const sameNumbers = (p: Numbers, q: Numbers): boolean =>
  p.a === q.a && p.b === q.b && p.c === q.c && p.d === q.d && p.e === q.e && p.f === q.f;

/**
 * Measures the items. It leaves out any that has been removed, has no bounds, or has no invertible
 * 2D matrix to the view.
 */
export function placementsOf(view: LayerView, items: readonly SelectedItem[]): Placement[] {
  const toWorld = cameraOf(view).inverse();
  const identity = new DOMMatrixReadOnly();
  // Most items have the same parent matrix as the previous item, so the last one is cached.
  let space: { toView: Numbers; parent: Matrix; toWorld: Numbers } | undefined;
  return items.flatMap(({ layer, id }) => {
    const item = layer.getItem(id);
    const box = item && boxOf(item);
    const matrix = box && view.matrixOf(layer, id);
    const toView = matrix && numbersOf(matrix);
    if (!toView || toView.a * toView.d === toView.b * toView.c) return [];
    if (!space || !sameNumbers(space.toView, toView)) {
      const parent = toWorld.multiply(matrix);
      space = { toView, parent, toWorld: numbersOf(parent) };
    }
    const { parent } = space;
    const own = ownMatrixOf(item) ?? identity;
    const whole = own === identity ? space.toWorld : numbersOf(parent.multiply(own));
    return {
      layer,
      id,
      item,
      box,
      own,
      parent,
      corners: cornersOf(box, whole),
      angle: angleOf(whole),
    };
  });
}
