/** The compositor decides what to draw, as plain data. A renderer turns that into pixels. */
import type { Box } from '../geometry/box.js';
import type { Matrix } from '../geometry/matrix.js';
import type { Size } from '../geometry/size.js';
import type { Effects, Leaf, Picture } from './primitives.js';

/** `matrix` leads all the way to the target's pixels, and `bounds` is in those pixels. */
export interface Stack<Content> extends Effects {
  readonly type: 'stack';
  readonly bounds: Box;
  /** Bottom first. */
  readonly contents: readonly (Content | Stack<Content>)[];
}

/** What a renderer draws on: the element's canvas on the page, its stand-in in the worker. */
export type OutputCanvas = HTMLCanvasElement | OffscreenCanvas;

/** Rasterized pixels. Their memory goes back the moment they are closed. */
export type Texture = ImageBitmap;

/** A texture placed on whole pixels, never scaled. */
export interface PlacedTexture {
  readonly type: 'texture';
  readonly texture: Texture;
  readonly x: number;
  readonly y: number;
}

export interface RasterJob {
  /** The pixels to produce, in the space that `matrix` leads to. */
  readonly bounds: Box;
  readonly matrix: Matrix;
  readonly contents: readonly (Leaf | Stack<Leaf>)[];
}

export interface Renderer {
  rasterize(job: RasterJob, images: ReadonlyMap<string, Picture>): Texture;
  /** Replaces what the canvas shows. */
  composite(size: Size, root: Stack<PlacedTexture> | undefined): void;
  readPixels(): ImageData;
  dispose(): void;
}
