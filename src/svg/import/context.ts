/** The types that the importer's modules pass to one another, and helpers for them. */
import { EMPTY, union, type Box } from '../../geometry/box.js';
import {
  multiply,
  scalesOf,
  transformBox,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import type { Size } from '../../geometry/size.js';
import type { DisplayItem, GroupItem } from '../../scene/display-item.js';
import type { Importer } from './importer.js';
import { transformField } from './values.js';

/** The context in which an element is drawn. */
export interface Context {
  readonly importer: Importer;
  /** The size that percentages are resolved against. */
  readonly viewport: Size;
  /** About how many of the layer's pixels a user unit covers. */
  readonly scale: number;
  /**
   * Whether the element is drawn through a reference. It may then repeat, so its items get no ids.
   */
  readonly referenced?: boolean;
  /** Whether the element is part of a clip path, where only its geometry counts. */
  readonly clipping?: boolean;
  /** What `context-fill` and `context-stroke` stand for. */
  readonly paints?: Readonly<Record<'fill' | 'stroke', string>>;
}

/** The result of importing one or more elements. */
export interface Drawing {
  readonly items: readonly DisplayItem[];
  /**
   * Returns SVG's bounding box, which excludes strokes and may have zero width or height. It is
   * computed lazily, since most boxes are never needed.
   */
  readonly box: () => Box;
}

export const NOTHING: Drawing = { items: [], box: () => EMPTY };

export type GroupFields = Omit<GroupItem, 'type' | 'items'>;

export function once<Value>(make: () => Value): () => Value {
  let made: [Value] | undefined;
  return () => (made ??= [make()])[0];
}

export function combine(drawings: readonly Drawing[]): Drawing {
  return {
    items: drawings.flatMap(({ items }) => items),
    box: once(() => drawings.reduce((sum, { box }) => union(sum, box()), EMPTY)),
  };
}

/** Wraps items in a group, unless there are no items or no fields. */
export function grouped(
  items: readonly DisplayItem[],
  fields: GroupFields,
): readonly DisplayItem[] {
  if (items.length === 0 || Object.keys(fields).length === 0) return items;
  return [{ type: 'group', ...fields, items }];
}

/** Transforms a box. Unlike `transformBox`, this keeps the box of a vertical or horizontal line. */
export function moveBox(matrix: Matrix, box: Box): Box {
  if (!(box.minX <= box.maxX)) return EMPTY;
  const { minX, minY, maxX, maxY } = box;
  const [a, b, c, d] = matrix;
  const sides: Matrix = [
    a * (maxX - minX),
    b * (maxX - minX),
    c * (maxY - minY),
    d * (maxY - minY),
    0,
    0,
  ];
  const [, , , , x, y] = multiply(matrix, translation(minX, minY));
  return transformBox(multiply(translation(x, y), sides), { minX: 0, minY: 0, maxX: 1, maxY: 1 });
}

export function transformed({ items, box }: Drawing, matrix: Matrix): Drawing {
  return { items: grouped(items, transformField(matrix)), box: () => moveBox(matrix, box()) };
}

/** The context inside a transform. */
export function scaledBy(context: Context, matrix: Matrix): Context {
  const { x, y } = scalesOf(matrix);
  const scale = Math.hypot(x, y) / Math.SQRT2;
  return Math.abs(scale - 1) < 1e-6 ? context : { ...context, scale: context.scale * scale };
}
