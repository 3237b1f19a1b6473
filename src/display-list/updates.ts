/** The plain data that describes a change to a layer tree. */
import type { Point } from '../geometry/box.js';
import type { RoundedRect } from '../geometry/rounded-box.js';
import type { Size } from '../geometry/size.js';
import type { ClipShape, Effects } from './effects.js';
import type { Leaf } from './primitives.js';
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
  Interaction & { readonly zIndex?: number; readonly clips?: readonly ClipShape[] };

export interface GroupPrimitive extends Effects, Interaction {
  readonly type: 'group';
}

export type Primitive = LeafPrimitive | GroupPrimitive;

/** The parent key of an item that is in no group. */
export const TOP_LEVEL = 0;

export interface ItemChanges {
  /** Every earlier item is gone. */
  readonly reset: boolean;
  /** A group comes after what it held. */
  readonly removed: readonly number[];
  /** New and changed items, as four lists in step. A group comes before what it holds. */
  readonly keys: readonly number[];
  readonly parents: readonly number[];
  /** Among siblings of one z-index, a higher order paints later. */
  readonly orders: readonly number[];
  readonly primitives: readonly Primitive[];
  /** They are all leaves that were there before, and only their `x` and `y` have changed. */
  readonly onlyMoved?: boolean;
}

/** The changes' primitives, unless all that is new of them is where they are. */
export const rewritten = (items: ItemChanges | undefined): readonly Primitive[] =>
  items && !items.onlyMoved ? items.primitives : [];

/** All that a layer is but its items. */
export interface LayerState {
  readonly effects: Effects;
  /** The contents are moved back by `offset`, and show only inside `port`. */
  readonly scroll?: { readonly port: RoundedRect; readonly offset: Point };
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
