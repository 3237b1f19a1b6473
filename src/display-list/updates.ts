/** The plain data that describes a change to a layer tree. */
import type { Point } from '../geometry/box.js';
import type { Matrix } from '../geometry/matrix.js';
import type { RoundedRect } from '../geometry/rounded-box.js';
import type { Size } from '../geometry/size.js';
import type { ClipShape, Effects } from './effects.js';
import type { Leaf } from './primitives.js';
import { ItemTable, type Chunk, type Style } from './table/item-table.js';
import type { Track } from './tree/track.js';

export type ItemId = string | number;

/** What an item says about input. The compositor passes it by. */
export interface Interaction {
  /** Names the item for edits and in hits. Unique within its layer, groups included. */
  readonly id?: ItemId;
  /** With `none`, the item and all inside it are never hit. */
  readonly pointerEvents?: 'auto' | 'none';
  /** A CSS cursor, shown over the item and all inside it. */
  readonly cursor?: string;
  /** Makes the item a button with this name, for the keyboard and screen readers. Needs an `id`. */
  readonly label?: string;
}

export type LeafPrimitive = Leaf &
  Interaction & {
    readonly zIndex?: number;
    /** They lie inside `matrix`, as the item's own coordinates do. */
    readonly clips?: readonly ClipShape[];
    readonly matrix?: Matrix;
    readonly opacity?: number;
    readonly hitWidth?: number;
    /** What was costly to work out for the item. It outlives an edit, so it must say what it is good for. */
    memo?: object;
  };

export interface GroupPrimitive extends Effects, Interaction {
  readonly type: 'group';
}

export type Primitive = LeafPrimitive | GroupPrimitive;

/** The parent key of an item that is in no group. */
export const TOP_LEVEL = -1;

export interface ItemChanges {
  /** Every earlier item is gone, and `rows` is the whole table. */
  readonly reset: boolean;
  /** A group comes after what it held. A new item may have one of these keys again. */
  readonly removed: readonly number[];
  /** The new and changed items. */
  readonly rows: readonly Chunk[];
  /** The key of each row, but for a reset. A group comes before what it holds. */
  readonly keys: readonly number[];
}

export function wholeTable(table: ItemTable): ItemChanges {
  return { reset: true, removed: [], rows: table.share(), keys: [] };
}

/** The changes that give some items of a table their present rows. */
export function rowsOf(table: ItemTable, keys: number[], removed: number[]): ItemChanges {
  const rows = new ItemTable();
  for (let row = 0; row < keys.length; row++) rows.copy(row, table, keys[row]!);
  return { reset: false, removed, rows: rows.share(), keys };
}

/** Visits each new or changed item. The rest of it is in that row of `rows`. */
export function eachChange(
  changes: ItemChanges | undefined,
  visit: (style: Style, key: number, rows: ItemTable, row: number) => void,
): void {
  if (!changes) return;
  const rows = new ItemTable(changes.rows);
  for (let row = 0, { end } = rows; row < end; row++) {
    const style = rows.styleAt(row);
    if (style) visit(style, changes.reset ? row : changes.keys[row]!, rows, row);
  }
}

/** All that a layer is but its items. */
export interface LayerState {
  readonly effects: Effects;
  /** The contents are moved back by `offset`, and show only inside `port`. */
  readonly scroll?: { readonly port: RoundedRect; readonly offset: Point };
  /** Its transform leads to the view, not to its parent. */
  readonly fixed?: boolean;
  /** Neither it nor its children are drawn or hit. */
  readonly hidden?: boolean;
  /** Neither it nor its children are hit. */
  readonly inert?: boolean;
  /** The size of the picture that a layer of pixels holds. */
  readonly extent?: Size;
  /** A later one overrides an earlier. */
  readonly tracks?: readonly Track[];
}

export interface LayerUpdate {
  readonly id: number;
  /** The layer starts with this one's items and tiles. */
  readonly copyOf?: number;
  readonly state: LayerState;
  readonly children: readonly number[] | undefined;
  readonly items: ItemChanges | undefined;
}

export interface TreeUpdate {
  readonly layers: readonly LayerUpdate[];
  readonly droppedLayers: readonly number[];
}
