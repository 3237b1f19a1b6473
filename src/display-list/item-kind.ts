/**
 * An `ItemKind` holds everything that is specific to one type of item. Other code calls the kind
 * instead of switching on the item's type. The kinds are in `src/items`, and
 * `render/raster/leaf-kind.ts` extends this interface with painting.
 */
import type { Box, Point } from '../geometry/box.js';
import type { Matrix } from '../geometry/matrix.js';
import type { RoundedRect } from '../geometry/rounded-box.js';
import type { Size } from '../geometry/size.js';
import type { FieldChecks, Fields } from './field-checks.js';
import type { Figure } from './figure.js';
import type { Leaf, Speck } from './primitives.js';
import type { Columns } from './table/columns.js';

/** A picture that an item draws. */
export interface ImageUse {
  readonly src: string;
  /**
   * The size at which the whole picture is drawn. If it is absent, the picture is needed at full
   * resolution.
   */
  readonly size?: Size | undefined;
}

export interface ItemKind<Item = Leaf> {
  readonly type: string;
  /**
   * Declares the item's fields. A kind that lacks this is internal: its items are derived from
   * other items, and callers cannot pass them.
   */
  fields?(is: FieldChecks): Fields;
  /**
   * Adds derived values, which the page computes once for each style. `previous` is the result from
   * before an edit.
   */
  resolve?(item: Item, previous: Item | undefined): Item;
  readonly columns: Columns<Item>;
  /**
   * Returns a box around everything that the item paints or can be hit on. It is called for every
   * item, and must not retain `item`, which is reused.
   */
  bounds(item: Item): Box;
  /** Returns tighter bounds than `bounds`, if those are too costly to compute for every item. */
  ink?(item: Item): Box;
  /**
   * Returns how far the item extends beyond its bounds, in the view's pixels, if some of its sizes
   * are given in that unit.
   */
  viewReach?(item: Item): number | undefined;
  /**
   * Returns the item's exact geometry. The default is its `ink` box. Figures that are not near
   * `area` may be left out. `toView` converts sizes that are given in the view's pixels, and
   * without it those sizes count as 0.
   */
  figures?(item: Item, toView: Matrix | undefined, area: Box): Iterable<Figure>;
  /**
   * Returns the item's tight bounding box under `matrix`, if there is a faster way to compute that
   * than from its figures.
   */
  boundsUnder?(item: Item, matrix: Matrix, toView: Matrix | undefined): Box | undefined;
  /**
   * Whether `point` hits the item, judged by geometry and not by pixels. Items of a kind that lacks
   * this are never hit.
   */
  hits?(item: Item, point: Point, toView?: Matrix): boolean;
  /** Returns the index of the item's part, such as a dot, that is at `point` or nearest to it. */
  indexAt?(item: Item, point: Point, toView: Matrix | undefined): number;
  /**
   * Returns a box around what an edit changed, or `undefined` if the whole of both the old and the
   * new item must be repainted.
   */
  difference?(old: Item, item: Item): Box | undefined;
  /**
   * Whether the item is snapped to pixels inside its bounds. Other items may be antialiased up to a
   * pixel beyond theirs.
   */
  readonly snapped?: boolean;
  /** Whether the item may paint a pixel twice, so that opacity cannot be applied while drawing. */
  overpaints?(item: Item): boolean;
  /** Returns a shape inside which the item is fully opaque, if there is one. */
  opaqueShape?(item: Item): RoundedRect | undefined;
  /**
   * Returns the item as a speck if it is small enough at `scale` pixels per unit. It must not
   * retain `item`, which is reused.
   */
  speck?(item: Item, scale: Point): Speck | undefined;
  /**
   * Returns the number of items that were merged into this one. The resulting pixels depend on
   * which items are merged.
   */
  pooled?(item: Item): number;
  /** Whether the item erases what is below it instead of painting over it. */
  readonly erases?: boolean;
  /** Returns the images that the item draws. It must not depend on the fields in columns. */
  images?(item: Item): readonly ImageUse[];
}

const kinds = new Map<string, ItemKind>();

export function register<Kind extends ItemKind>(list: readonly Kind[]): readonly Kind[] {
  for (const kind of list) kinds.set(kind.type, kind);
  return list;
}

export function kindOf({ type }: Pick<Leaf, 'type'>): ItemKind {
  return kinds.get(type)!;
}
