/** Where an item is: its own box, its own transform, and the way from there to the world. */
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
  /** The shape without its stroke and its shadows, inside its own transform. */
  readonly box: Rect;
  /** Its own transform, with its origin. */
  readonly own: Matrix;
  /** From the space that it is placed in to the world. Siblings share the object. */
  readonly parent: Matrix;
  /** The box's corners in the world. */
  readonly corners: readonly Point[];
  /** The direction of its top side in the world, in degrees. */
  readonly angle: number;
}

/** Items are frozen, so an item's box is right for as long as the item is there. */
const boxes = new WeakMap<DisplayItem, Rect | null>();

export function pointsOf(numbers: ArrayLike<number>): Point[] {
  return Array.from({ length: numbers.length >> 1 }, (_, at) => ({
    x: numbers[at * 2]!,
    y: numbers[at * 2 + 1]!,
  }));
}

/** A layer of its own measures an item, once all that would lie around its shape is taken off. */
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

/** A large group is slow to measure, and one that was only moved still holds the very same items. */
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

/** Firefox reads CSS to 32 bits, so the rotations that are written here would drift with each edit. */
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

/** Leaves out an item that is gone, has no extent, or is not flat in the view. */
export function placementsOf(view: LayerView, items: readonly SelectedItem[]): Placement[] {
  const toWorld = cameraOf(view).inverse();
  const identity = new DOMMatrixReadOnly();
  // Most items share their space with the one before.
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
