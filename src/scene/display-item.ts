import type {
  ImagePrimitive,
  RectPrimitive,
  RoundedRect,
  TextPrimitive,
} from '../render/primitives.js';

export type ItemId = string | number;

interface Identified {
  /** Names the item for `updateItem` and `removeItem`. Unique within its layer, groups included. */
  readonly id?: ItemId;
}

/** A CSS transform list in absolute units, or a matrix. Its origin is `0 0`. */
export type Transform = string | DOMMatrixReadOnly;

/** A rectangle in the space of the contents that it clips. */
export type Clip = RoundedRect;

/** What a group and a layer have in common. */
export interface GroupProperties {
  readonly transform?: Transform;
  /** From 0 to 1. It applies to the contents as a whole. */
  readonly opacity?: number;
  readonly clip?: Clip | null;
}

export interface RectItem extends RectPrimitive, Identified {}
export interface TextItem extends TextPrimitive, Identified {}
export interface ImageItem extends ImagePrimitive, Identified {}

export interface GroupItem extends GroupProperties, Identified {
  readonly type: 'group';
  readonly items: readonly DisplayItem[];
}

/** Something to draw, as plain data. Later items paint over earlier ones. */
export type DisplayItem = RectItem | TextItem | ImageItem | GroupItem;

type PatchOf<Item> = Item extends unknown ? Partial<Item> : never;

/** Fields to change in an item. `undefined` puts an optional field back to its default. */
export type ItemPatch = PatchOf<DisplayItem>;
