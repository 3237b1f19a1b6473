/**
 * Encodes a picture so that it fits a byte limit. This module uses no DOM, so it can run in a
 * worker or on the main thread.
 */
import { scaleSize, type Size } from '../../geometry/size.js';
import { shrink } from '../../image/decode/shrink.js';
import { encodeCanvas, runEncodeJob } from '../encode-job.js';
import { INPUT_FORMAT_RGBA } from '../pixels.js';
import type { Bytes } from '../png-chunks.js';
import type { ResizeOptions } from '../resize-image.js';
import { withExif } from './write-exif.js';

type FileType = NonNullable<ResizeOptions['type']>;

export interface FitJob {
  /** The picture to encode. The job closes the bitmap. */
  readonly bitmap: ImageBitmap;
  /**
   * The output format. If undefined, it is PNG for a picture with transparent pixels, or else JPEG.
   */
  readonly type: FileType | undefined;
  readonly quality: number;
  readonly maxBytes: number;
  readonly exif: Bytes | undefined;
}

/** The first file that fits, or else the smallest that was tried. */
export interface Fitted extends Size {
  readonly bytes: Bytes;
  readonly type: FileType;
}

/** Below this quality, shrinking the picture looks better than compressing it harder. */
const LEAST_QUALITY = 0.5;
const QUALITY_STEPS = 4;

/** The longer side is never shrunk below this many pixels, since the result would be useless. */
const LEAST_SIDE = 64;

/** File size falls more slowly than area does, so each attempt multiplies its scale by this too. */
const MARGIN = 0.9;

function paint(bitmap: ImageBitmap): OffscreenCanvasRenderingContext2D {
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.drawImage(bitmap, 0, 0);
  return context;
}

function pixelsOf(context: OffscreenCanvasRenderingContext2D): Bytes {
  const { width, height } = context.canvas;
  return new Uint8Array(context.getImageData(0, 0, width, height).data.buffer);
}

function isOpaque(context: OffscreenCanvasRenderingContext2D): boolean {
  const rgba = pixelsOf(context);
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] !== 255) return false;
  return true;
}

async function encode(
  context: OffscreenCanvasRenderingContext2D,
  type: FileType,
  quality: number,
): Promise<Bytes> {
  if (type !== 'image/png') return encodeCanvas(context.canvas, type, quality);
  const { width, height } = context.canvas;
  const data = pixelsOf(context);
  const pixels = { data, width, height, stride: width * 4, format: INPUT_FORMAT_RGBA };
  const parts = await runEncodeJob({ type, pixels, quality, transparency: true });
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}

/** Encodes at the highest quality that fits `maxBytes`, or at the lowest allowed if none fits. */
async function fitQuality(
  context: OffscreenCanvasRenderingContext2D,
  type: FileType,
  { quality, maxBytes, exif }: FitJob,
): Promise<Bytes> {
  if (type === 'image/jpeg') {
    // A browser would put a JPEG's transparent pixels on black.
    Object.assign(context, { globalCompositeOperation: 'destination-over', fillStyle: '#fff' });
    context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  }
  const at = async (level: number): Promise<Bytes> => {
    const file = await encode(context, type, level);
    return exif ? withExif(file, type, exif, context.canvas) : file;
  };
  let best = await at(quality);
  if (best.length <= maxBytes || type === 'image/png' || quality <= LEAST_QUALITY) return best;
  let [low, high] = [LEAST_QUALITY, quality];
  best = await at(low);
  for (let step = 0; step < QUALITY_STEPS && best.length <= maxBytes; step++) {
    const middle = (low + high) / 2;
    const file = await at(middle);
    if (file.length <= maxBytes) [best, low] = [file, middle];
    else high = middle;
  }
  return best;
}

export async function runFitJob(job: FitJob): Promise<Fitted> {
  const { bitmap, maxBytes } = job;
  let context = paint(bitmap);
  try {
    const type = job.type ?? (isOpaque(context) ? 'image/jpeg' : 'image/png');
    const leastScale = LEAST_SIDE / Math.max(bitmap.width, bitmap.height);
    for (let scale = 1; ;) {
      const bytes = await fitQuality(context, type, job);
      const { width, height } = context.canvas;
      if (bytes.length <= maxBytes || scale <= leastScale) return { bytes, type, width, height };
      scale = Math.max(leastScale, scale * Math.sqrt(maxBytes / bytes.length) * MARGIN);
      const smaller = await shrink(await createImageBitmap(bitmap), scaleSize(bitmap, scale));
      context.canvas.width = 0;
      context = paint(smaller);
      smaller.close();
    }
  } finally {
    context.canvas.width = 0;
    bitmap.close();
  }
}
