/** The plain data that passes between the page and a compositor. */
import type { Box, Point, Rect } from '../geometry/box.js';
import type { Matrix } from '../geometry/matrix.js';
import type { Size } from '../geometry/size.js';
import type { FontUpdate } from '../render/font-store.js';
import type { Mosaic, ScalablePicture } from '../render/mosaic.js';
import type { TreeUpdate } from '../display-list/updates.js';
import type { RendererName, RenderProblem } from '../render/renderer.js';
import type { YuvPlanes } from './textures/yuv.js';

export interface PlacedPixels {
  readonly key: number;
  readonly rect: Rect;
}

/** The pixels to show from `time` onwards, which is on the page's clock. */
export interface QueuedPixels {
  readonly time: number;
  readonly placed: readonly PlacedPixels[];
}

/** The id of a layer of pixels, or the `src` of the picture that image items show. */
export type PictureId = number | string;

/**
 * Updates what a layer of pixels shows, or the tiles of an item's picture. Each bitmap is
 * identified by a key, and never changes.
 */
export interface PixelsUpdate<Pixels = ImageBitmap> {
  /** The new bitmaps, by key. The compositor takes ownership of them. */
  readonly added: ReadonlyMap<number, Pixels>;
  readonly removed: readonly number[];
  readonly placed: readonly PlacedPixels[];
  /** The tiles, if the picture is tiled. Each tile refers to its bitmap by key. */
  readonly mosaic?: Mosaic | undefined;
  /** The frames that will replace `placed`, soonest first. */
  readonly queue: readonly QueuedPixels[];
  readonly pixelated: boolean;
  /** Whether the pixels are from another origin, so that they can be drawn but not read. */
  readonly tainted: boolean;
}

/** The canvas in device pixels, and how many of those make a CSS pixel. */
export interface Viewport extends Size {
  readonly pixelRatio: number;
  /** The point of the view that is at the canvas's top left. */
  readonly origin?: Point;
}

/**
 * A layer, or the item with this key in that layer, to which an element of the page is anchored.
 */
export interface Anchor {
  readonly name: string;
  readonly layer: number;
  readonly item?: number;
}

/** A small picture of the whole world, for a minimap. */
export interface Overview {
  readonly picture: ImageBitmap;
  /** The matrix from the world to the picture's pixels. */
  readonly matrix: Matrix;
}

export interface Frame {
  readonly milliseconds: number;
  /** The tiles that were painted, in device pixels. */
  readonly repainted: readonly Box[];
  /** A copy of the frame, and each anchor's box in it, in CSS pixels. */
  readonly anchored?: { readonly picture: ImageBitmap; readonly boxes: ReadonlyMap<string, Box> };
  readonly overview?: Overview;
}

export function picturesOf({ frame }: FrameReport): ImageBitmap[] {
  return [frame?.anchored, frame?.overview].flatMap((each) => each?.picture ?? []);
}

export interface Transaction {
  readonly viewport: Viewport;
  readonly renderer: RendererName | 'auto';
  readonly tileBudget: number;
  readonly root: number;
  /** The changes to the layers, in the order that they were made. */
  readonly tree: readonly TreeUpdate[];
  /**
   * The changed pictures, by `src`. The compositor takes ownership of them, and null removes one.
   */
  readonly images: ReadonlyMap<string, ScalablePicture | null>;
  /** Present when the page's web fonts have changed. */
  readonly fonts?: FontUpdate;
  readonly pixels: ReadonlyMap<PictureId, PixelsUpdate<ImageBitmap | YuvPlanes>>;
  /** The page's `performance.now()`. */
  readonly time: number;
  /**
   * Whether the view's picture is wanted. If not, nothing is drawn and animations do not advance.
   */
  readonly watched: boolean;
  /** Draw at full quality, and report only once the frame has gone to the screen. */
  readonly confirm: boolean;
  readonly readPixels: boolean;
  /**
   * If there are anchors, the page shows each frame itself, and so requests each animation frame.
   */
  readonly anchors?: readonly Anchor[];
  /** The minimap's picture. A new `serial` means a new minimap, and forces a redraw. */
  readonly overview?: Size & { readonly matrix: Matrix; readonly serial: number };
}

/** Counts of the work that a compositor did, and of the work that it avoided. */
export interface Work {
  /** Frames that were drawn. */
  frames: number;
  /** Tiles that were painted, in whole or in part. */
  tilesRasterized: number;
  /** Items drawn into tiles. One that spans two tiles counts twice. */
  itemsPainted: number;
  /** Items that were skipped because something opaque covers them. */
  itemsCulled: number;
  /** Tiles that were skipped because something opaque covers them. */
  tilesCulled: number;
  /** Fallback tiles of another scale that were shown, and tiles that were left to a later frame. */
  staleTiles: number;
  /** Clips that were saved by sharing a neighbour's identical clip. */
  clipsMerged: number;
  /** Clips that were skipped because they cut nothing in a tile. */
  clipsSkipped: number;
  /** Clips with a soft edge that had to be applied. */
  masks: number;
  /** Surfaces that groups and layers were flattened on. */
  surfaces: number;
  /** Filters that were run, once for each tile. */
  effectsRun: number;
  /** Draws of tiles and surfaces. WebGL2 takes several tiles in one. */
  drawCalls: number;
}

export function noWork(): Work {
  return {
    frames: 0,
    tilesRasterized: 0,
    itemsPainted: 0,
    itemsCulled: 0,
    tilesCulled: 0,
    staleTiles: 0,
    clipsMerged: 0,
    clipsSkipped: 0,
    masks: 0,
    surfaces: 0,
    effectsRun: 0,
    drawCalls: 0,
  };
}

export function addWork(total: Work, part: Work): void {
  for (const name of Object.keys(part) as (keyof Work)[]) total[name] += part[name];
}

/** The visible part of a layer of pixels, and how many device pixels each of its pixels covers. */
export interface VisibleRegion {
  readonly area: Box;
  readonly scale: number;
}

/** The tiles of one level of a picture that touch an area of that level. */
export interface TileRange {
  readonly level: number;
  readonly area: Box;
}

export interface Recovery {
  readonly reason: 'context-lost' | 'worker-lost' | 'allocation-failed' | 'webgl2-unavailable';
  readonly message: string;
}

export interface FrameReport {
  readonly renderer: RendererName;
  readonly work: Work;
  readonly tiles: number;
  readonly tileBytes: number;
  /** The frame that was drawn, or `undefined` if none was. */
  readonly frame: Frame | undefined;
  /** Whether an animation is running that advances only when the page sends a transaction. */
  readonly wantsFrame: boolean;
  /** The images in view, each with the most device pixels that it covers. */
  readonly visibleImages: ReadonlyMap<string, Size>;
  readonly visibleLayers: ReadonlyMap<number, VisibleRegion>;
  /** The tiles needed of each tiled picture, which may be in view at several places and sizes. */
  readonly visibleTiles?: ReadonlyMap<PictureId, readonly TileRange[]>;
  /** The images whose last item was removed in this transaction. */
  readonly unusedImages: readonly string[];
  readonly problems: readonly RenderProblem[];
  readonly recoveries: readonly Recovery[];
  /** Set if nothing was drawn because code that the scene needs failed to load. */
  readonly unloaded?: RenderProblem | undefined;
  /** Set if nothing was drawn because the scene exceeds a limit. */
  readonly refused?: RenderProblem | undefined;
  readonly pixels?: ImageData | RenderProblem | undefined;
}

export type WorkerRequest = { readonly view: number } & (
  | { readonly type: 'open'; readonly canvas: OffscreenCanvas }
  | { readonly type: 'commit'; readonly transaction: Transaction }
  | { readonly type: 'close' }
);

export type WorkerReply =
  /** `unasked` says that no transaction asked for the frame. */
  | { readonly view: number; readonly report: FrameReport; readonly unasked?: true }
  | { readonly view: number; readonly error: RenderProblem }
  /** A heartbeat, which says that the worker is alive and is working for this view. */
  | { readonly busyWith: number };
