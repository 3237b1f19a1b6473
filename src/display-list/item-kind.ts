/**
 * All that is known of one type of item. The rest of the code asks the kind, and never what the type is.
 * `src/items` has the kinds, and `render/raster/leaf-kind.ts` adds how one is painted.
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
  /** The room that the whole picture takes. Without one, it needs all of its file's pixels. */
  readonly size?: Size | undefined;
}

export interface ItemKind<Item = Leaf> {
  readonly type: string;
  /** A kind without them is made only from other items, and no caller may pass it. */
  fields?(is: FieldChecks): Fields;
  /** Adds what the page works out once for a style. `previous` is what this gave before an edit. */
  resolve?(item: Item, previous: Item | undefined): Item;
  readonly columns: Columns<Item>;
  /** Holds all that the item paints or is hit on. It is asked of every item, and must not keep it. */
  bounds(item: Item): Box;
  /** Tighter bounds, where those cost too much to have for every item. */
  ink?(item: Item): Box;
  /** How far it reaches beyond its bounds in the view's pixels, if some of its sizes are given in those. */
  viewReach?(item: Item): number | undefined;
  /**
   * Its exact geometry. The default is the box of its ink. Figures that are not near `area` may be left out.
   * `toView` gives the sizes that are in the view's pixels their meaning, and without it they count as 0.
   */
  figures?(item: Item, toView: Matrix | undefined, area: Box): Iterable<Figure>;
  /** The smallest box around it after `matrix`, where that is quicker to tell than from its figures. */
  boundsUnder?(item: Item, matrix: Matrix, toView: Matrix | undefined): Box | undefined;
  /** Geometry decides, never pixels. A kind without this is never hit. */
  hits?(item: Item, point: Point, toView?: Matrix): boolean;
  /** Which of its many parts is at a point, or nearest to it. */
  indexAt?(item: Item, point: Point, toView: Matrix | undefined): number;
  /** Holds all that differs between an item and its edited self, if that is less than all of both. */
  difference?(old: Item, item: Item): Box | undefined;
  /** It is snapped inside its bounds. Others may be antialiased a pixel beyond them. */
  readonly snapped?: boolean;
  /** Whether it may paint a pixel twice, so that opacity cannot be applied as it is drawn. */
  overpaints?(item: Item): boolean;
  /** A shape that hides all below it. */
  opaqueShape?(item: Item): RoundedRect | undefined;
  /** Gives one only if the item is that small, at `scale` pixels to a unit. It must not keep the item. */
  speck?(item: Item, scale: Point): Speck | undefined;
  /** How many items it stands for. Its pixels depend on which of them are drawn together. */
  pooled?(item: Item): number;
  /** What it paints is cut out of what is below. */
  readonly erases?: boolean;
  /** This may not depend on the fields in its columns. */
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
