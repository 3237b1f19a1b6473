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

/** What is shown from a time of the page's clock on. */
export interface QueuedPixels {
  readonly time: number;
  readonly placed: readonly PlacedPixels[];
}

/** A layer of pixels by its id, or the picture of image items by its `src`. */
export type PictureId = number | string;

/** What a layer of pixels shows, or the tiles of an item's picture. Pixels are named by keys, and never change. */
export interface PixelsUpdate<Pixels = ImageBitmap> {
  /** The compositor takes these over. */
  readonly added: ReadonlyMap<number, Pixels>;
  readonly removed: readonly number[];
  readonly placed: readonly PlacedPixels[];
  /** The tiles of a picture that comes in tiles. Each finds its bitmap by its key. */
  readonly mosaic?: Mosaic | undefined;
  /** What takes the place of `placed` later, soonest first. */
  readonly queue: readonly QueuedPixels[];
  readonly pixelated: boolean;
  /** They are of another origin, and can be drawn but not read. */
  readonly tainted: boolean;
}

/** The canvas in device pixels, and how many of those make a CSS pixel. */
export interface Viewport extends Size {
  readonly pixelRatio: number;
  /** The point of the view that is at the canvas's top left. */
  readonly origin?: Point;
}

/** A layer, or the item with this key in it, that an element of the page is kept on. */
export interface Anchor {
  readonly name: string;
  readonly layer: number;
  readonly item?: number;
}

/** The whole world drawn small. */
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
  /** By `src`. The compositor takes the bitmaps over; null takes one away. */
  readonly images: ReadonlyMap<string, ScalablePicture | null>;
  /** Present when the page's web fonts have changed. */
  readonly fonts?: FontUpdate;
  readonly pixels: ReadonlyMap<PictureId, PixelsUpdate<ImageBitmap | YuvPlanes>>;
  /** The page's `performance.now()`. */
  readonly time: number;
  /** If not, nothing is drawn and animations rest. */
  readonly watched: boolean;
  /** Draw at full quality, and report only once the frame has gone to the screen. */
  readonly confirm: boolean;
  readonly readPixels: boolean;
  /** With these, the page shows each frame itself, so it also asks for each frame of an animation. */
  readonly anchors?: readonly Anchor[];
  /** `serial` tells one minimap from the next, which needs a picture though nothing has changed. */
  readonly overview?: Size & { readonly matrix: Matrix; readonly serial: number };
}

/** Counts of what a compositor did, and of what it was spared. */
export interface Work {
  frames: number;
  tilesRasterized: number;
  /** Items drawn into tiles. One that spans two tiles counts twice. */
  itemsPainted: number;
  /** Items, and tiles, that were left out because something opaque covers them. */
  itemsCulled: number;
  tilesCulled: number;
  /** Tiles of another scale that stood in, and tiles that were put off. */
  staleTiles: number;
  /** Clips that a neighbour shared, and clips that cut nothing in a tile. */
  clipsMerged: number;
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

/** The part of a layer of pixels that is in view, and the device pixels to each of its own. */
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
  /** Absent if nothing was drawn. */
  readonly frame: Frame | undefined;
  /** An animation is running that only the page's transactions will play. */
  readonly wantsFrame: boolean;
  /** The images in view, each with the most device pixels that it covers. */
  readonly visibleImages: ReadonlyMap<string, Size>;
  readonly visibleLayers: ReadonlyMap<number, VisibleRegion>;
  /** What is needed of each picture that comes in tiles. It may be in view in several places and sizes. */
  readonly visibleTiles?: ReadonlyMap<PictureId, readonly TileRange[]>;
  /** Images whose last item went in this transaction. */
  readonly unusedImages: readonly string[];
  readonly problems: readonly RenderProblem[];
  readonly recoveries: readonly Recovery[];
  /** Nothing was drawn, since code that the scene needs did not load. */
  readonly unloaded?: RenderProblem | undefined;
  /** Nothing was drawn, since the scene is past a limit. */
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
  /** The worker is alive, and works for this view. */
  | { readonly busyWith: number };
