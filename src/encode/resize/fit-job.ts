/** Encodes a picture within a number of bytes. It touches no DOM, so it runs in a worker or on the page. */
import { scaleSize, type Size } from '../../geometry/size.js';
import { shrink } from '../../image/decode/shrink.js';
import { encodeCanvas, runEncodeJob } from '../encode-job.js';
import { INPUT_FORMAT_RGBA } from '../pixels.js';
import type { Bytes } from '../png-chunks.js';
import type { ResizeOptions } from '../resize-image.js';
import { withExif } from './write-exif.js';

type FileType = NonNullable<ResizeOptions['type']>;

export interface FitJob {
  /** The job closes it. */
  readonly bitmap: ImageBitmap;
  /** Absent for a JPEG unless there are transparent pixels. */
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

/** Below this, a smaller picture looks better than a coarser one. */
const LEAST_QUALITY = 0.5;
const QUALITY_STEPS = 4;

/** A picture whose longer side is less than this is of no use to whoever asked for more. */
const LEAST_SIDE = 64;

/** Bytes fall more slowly than the area does, so each try aims this much lower. */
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

/** Encodes at the best quality that fits, or else at the least. */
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
