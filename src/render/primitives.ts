/** What a renderer can draw, as plain data. Units are CSS pixels, and values are CSS's. */
import type { Rect } from '../geometry/box.js';
import type { Matrix } from '../geometry/matrix.js';
import type { Size } from '../geometry/size.js';

export interface RoundedRect extends Rect {
  /** The radius of all four corners. */
  readonly radius?: number;
}

export interface RectPrimitive extends RoundedRect {
  readonly type: 'rect';
  readonly color: string;
}

export interface TextPrimitive {
  readonly type: 'text';
  /** The top left of the first line. */
  readonly x: number;
  readonly y: number;
  /** A line break starts a new line. Nothing wraps. */
  readonly text: string;
  /** The `font` shorthand, with an absolute size. The default is `16px sans-serif`. */
  readonly font?: string;
  /** The default is black. */
  readonly color?: string;
}

export interface ImagePrimitive extends Rect {
  readonly type: 'image';
  /** The picture is stretched to fill the rectangle. */
  readonly src: string;
}

/** The pixels of an image, perhaps fewer than its file has. */
export interface Picture {
  readonly bitmap: ImageBitmap;
  readonly natural: Size;
  /** Differs whenever what is pictured does, as from one frame of an animation to the next. */
  readonly version: number;
}

export type Leaf = RectPrimitive | TextPrimitive | ImagePrimitive;

/** What a group or a layer does to its contents. The clip is in the contents' own space. */
export interface Effects {
  readonly matrix: Matrix;
  readonly opacity: number;
  readonly clip: RoundedRect | undefined;
}
