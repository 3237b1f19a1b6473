/** The plain data that passes between the page and a compositor: one report for each transaction. */
import type { Size } from '../geometry/size.js';
import type { Effects, Leaf, Picture } from '../render/primitives.js';

export interface GroupPrimitive extends Effects {
  readonly type: 'group';
}

export type Primitive = Leaf | GroupPrimitive;

/** The parent key of an item that is in no group. */
export const TOP_LEVEL = 0;

/** Items are named by keys, which also give their order: a higher key paints later. */
export interface ItemChanges {
  /** Every earlier item is gone. */
  readonly reset: boolean;
  /** A group comes after what it held. */
  readonly removed: readonly number[];
  /** New and changed items, as three lists in step. A group comes before what it holds. */
  readonly keys: readonly number[];
  readonly parents: readonly number[];
  readonly primitives: readonly Primitive[];
}

export interface LayerUpdate {
  readonly id: number;
  readonly effects: Effects;
  readonly children: readonly number[] | undefined;
  readonly items: ItemChanges | undefined;
}

/** The canvas in device pixels, and how many of those make a CSS pixel. */
export interface Viewport extends Size {
  readonly pixelRatio: number;
}

export interface Transaction {
  readonly viewport: Viewport;
  readonly tileBudget: number;
  readonly root: number;
  readonly layers: readonly LayerUpdate[];
  readonly droppedLayers: readonly number[];
  /** By `src`. The compositor takes the bitmaps over; null takes one away. */
  readonly images: ReadonlyMap<string, Picture | null>;
  /** Report only once the frame has gone to the screen. */
  readonly confirm: boolean;
  readonly readPixels: boolean;
}

export interface FrameReport {
  /** False when the transaction changed nothing that is drawn. */
  readonly drawn: boolean;
  readonly tilesRasterized: number;
  readonly itemsPainted: number;
  readonly tiles: number;
  readonly tileBytes: number;
  /** The images in view, each with the most device pixels that it covers. */
  readonly visibleImages: ReadonlyMap<string, Size>;
  /** Images whose last item went in this transaction. */
  readonly unusedImages: readonly string[];
  readonly pixels: ImageData | undefined;
}

export type WorkerRequest = { readonly view: number } & (
  | { readonly type: 'open'; readonly canvas: OffscreenCanvas }
  /** A LayerUpdate of the coming transaction, sent ahead as JSON. */
  | { readonly type: 'stage'; readonly json: string }
  | { readonly type: 'commit'; readonly transaction: Transaction }
  | { readonly type: 'close' }
);

export type WorkerReply = { readonly view: number } & (
  { readonly report: FrameReport } | { readonly error: unknown }
);
