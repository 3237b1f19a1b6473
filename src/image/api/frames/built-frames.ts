/** Holds the frames that a caller writes through `ImageBuilder`, and turns them into bitmaps. */
import type { Rect } from '../../../geometry/box.js';
import { area, type Size } from '../../../geometry/size.js';
import type { FrameSource } from '../../core/frame-source.js';
import { Blend, Dispose, FOR_EVER, type Frame } from '../../formats/frame-table.js';

/** Gecko's default duration for a frame that states none. */
const DEFAULT_TIMEOUT_MS = 100;

export interface BuiltFrame extends Frame {
  /** The pixels: four bytes each, or one palette index each if there is a palette. */
  readonly data: Uint8ClampedArray<ArrayBuffer>;
  /** Each colour is `0xAARRGGBB`. */
  readonly palette: Uint32Array | undefined;
  ended: boolean;
}

export function blankFrame(rect: Rect, opaque: boolean, paletteDepth?: number): BuiltFrame {
  return {
    ...rect,
    ...{ opaque, timeout: DEFAULT_TIMEOUT_MS, dispose: Dispose.UNSPECIFIED, blend: Blend.OVER },
    data: new Uint8ClampedArray(area(rect) * (paletteDepth ? 1 : 4)),
    palette: paletteDepth ? new Uint32Array(2 ** paletteDepth) : undefined,
    ended: false,
  };
}

function pixelsOf({ data, palette, opaque, width, height }: BuiltFrame): ImageData {
  const image = new ImageData(width, height);
  if (palette) {
    const view = new DataView(image.data.buffer);
    data.forEach((index, at) => {
      const color = palette[index] ?? 0;
      view.setUint32(at * 4, (color << 8) | (color >>> 24));
    });
  } else image.data.set(data);
  if (opaque) for (let at = 3; at < image.data.length; at += 4) image.data[at] = 255;
  return image;
}

/** Frames whose pixels a caller has written. No other copy exists, so they are never discarded. */
export class BuiltFrames implements FrameSource {
  readonly width: number;
  readonly height: number;
  readonly frames: BuiltFrame[] = [];
  readonly loopCount = FOR_EVER;
  complete = false;

  constructor({ width, height }: Size) {
    this.width = width;
    this.height = height;
  }

  /** The number of playable frames, which leaves out a last frame that is still being written. */
  get playable(): number {
    return this.frames.length - (this.complete || (this.frames.at(-1)?.ended ?? true) ? 0 : 1);
  }

  get bytes(): number {
    return this.frames.reduce(
      (sum, { data, palette }) => sum + data.byteLength + (palette?.byteLength ?? 0),
      0,
    );
  }

  async decode(index: number): Promise<ImageBitmap> {
    return createImageBitmap(pixelsOf(this.frames[index]!));
  }
}
