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

/** An item's fields for input. The compositor ignores them. */
export interface Interaction {
  /** Names the item for edits and in hits. Unique within its layer, groups included. */
  readonly id?: ItemId;
  /** With `none`, neither the item nor anything inside it is hit. */
  readonly pointerEvents?: 'auto' | 'none';
  /** A CSS cursor, shown over the item and all inside it. */
  readonly cursor?: string;
  /** Makes the item a button with this name, for the keyboard and screen readers. Needs an `id`. */
  readonly label?: string;
}

export type LeafPrimitive = Leaf &
  Interaction & {
    readonly zIndex?: number;
    /** The clips, which are in the item's own coordinates and so are transformed by `matrix`. */
    readonly clips?: readonly ClipShape[];
    readonly matrix?: Matrix;
    readonly opacity?: number;
    readonly hitWidth?: number;
    /**
     * A cache of costly derived data. It survives edits, so it must record what it was derived
     * from.
     */
    memo?: object;
  };

export interface GroupPrimitive extends Effects, Interaction {
  readonly type: 'group';
}

export type Primitive = LeafPrimitive | GroupPrimitive;

/** The parent key of an item that is in no group. */
export const TOP_LEVEL = -1;

export interface ItemChanges {
  /** Whether all earlier items are removed, and `rows` is the whole table. */
  readonly reset: boolean;
  /** The keys of removed items, each group after its contents. A new item may reuse one of them. */
  readonly removed: readonly number[];
  /** The new and changed items. */
  readonly rows: readonly Chunk[];
  /** The key of each row, each group before its contents. It is empty for a reset. */
  readonly keys: readonly number[];
}

export function wholeTable(table: ItemTable): ItemChanges {
  return { reset: true, removed: [], rows: table.share(), keys: [] };
}

/**
 * Returns changes that remove `removed`, and set the items `keys` to their current rows in `table`.
 */
export function rowsOf(table: ItemTable, keys: number[], removed: number[]): ItemChanges {
  const rows = new ItemTable();
  for (let row = 0; row < keys.length; row++) rows.copy(row, table, keys[row]!);
  return { reset: false, removed, rows: rows.share(), keys };
}

/** Visits each new or changed item. Its column fields are in row `row` of `rows`. */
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

/** All of a layer's state except its items and its children. */
export interface LayerState {
  readonly effects: Effects;
  /** The contents are translated by minus `offset`, and clipped to `port`. */
  readonly scroll?: { readonly port: RoundedRect; readonly offset: Point };
  /** Whether the layer's transform is relative to the view instead of its parent. */
  readonly fixed?: boolean;
  /** If true, neither the layer nor its children are drawn or hit. */
  readonly hidden?: boolean;
  /** If true, neither the layer nor its children are hit. */
  readonly inert?: boolean;
  /** The size of the picture in an image, surface or blob layer. */
  readonly extent?: Size;
  /** The layer's animations. A later track overrides an earlier one. */
  readonly tracks?: readonly Track[];
}

export interface LayerUpdate {
  readonly id: number;
  /** The id of a layer whose items and tiles this one starts with. */
  readonly copyOf?: number;
  readonly state: LayerState;
  readonly children: readonly number[] | undefined;
  readonly items: ItemChanges | undefined;
}

export interface TreeUpdate {
  readonly layers: readonly LayerUpdate[];
  readonly droppedLayers: readonly number[];
}
