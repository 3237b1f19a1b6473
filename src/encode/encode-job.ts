/**
 * Encodes one frame to its part of the file. This module uses no DOM, so it can run in a worker or
 * on the main thread.
 */
import {
  animationChunk,
  dataChunk,
  endChunk,
  frameControlChunk,
  headerChunks,
  type Bytes,
  type FrameControl,
} from './png-chunks.js';
import { compressRows } from './png-compress.js';
import { packChannels, packSmallest } from './png-layout.js';
import { toRgba, type Pixels } from './pixels.js';

export interface Animation {
  /** The number of frames, which includes the first even if that is skipped. */
  readonly frames: number;
  readonly plays: number;
  readonly skipFirst: boolean;
  /**
   * Whether the frames have alpha. They all share one pixel layout, which is fixed before the first
   * is seen.
   */
  readonly hasAlpha: boolean;
}

export interface EncodeJob {
  readonly type: string;
  readonly pixels: Pixels;
  readonly transparency: boolean;
  /** The quality for the browser's encoders, from 0 to 1. */
  readonly quality: number;
  readonly animated?: {
    readonly animation: Animation;
    readonly index: number;
    readonly control: FrameControl;
  };
}

export async function encodeCanvas(
  canvas: OffscreenCanvas,
  type: string,
  quality: number,
): Promise<Bytes> {
  const blob = await canvas.convertToBlob({ type, quality });
  // A browser that has no encoder for the type silently makes a PNG.
  if (blob.type !== type) throw new Error(`this browser has no ${type} encoder`);
  return new Uint8Array(await blob.arrayBuffer());
}

async function encodeInBrowser(
  { type, pixels, quality }: EncodeJob,
  rgba: Bytes,
): Promise<Bytes[]> {
  const { width, height } = pixels;
  const canvas = new OffscreenCanvas(width, height);
  const image = new ImageData(new Uint8ClampedArray(rgba.buffer, 0, rgba.length), width, height);
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(image, 0, 0);
  return [await encodeCanvas(canvas, type, quality).finally(() => (canvas.width = 0))];
}

export async function runEncodeJob(job: EncodeJob): Promise<Bytes[]> {
  const { pixels, animated } = job;
  const rgba = toRgba(pixels, job.transparency);
  if (job.type === 'image/jpeg' || job.type === 'image/webp') return encodeInBrowser(job, rgba);
  if (!animated) {
    const packed = packSmallest(rgba, pixels.width);
    return [
      ...headerChunks(pixels, packed.layout),
      dataChunk(await compressRows(packed)),
      endChunk(),
    ];
  }

  const { animation, index, control } = animated;
  const packed = packChannels(rgba, pixels.width, animation.hasAlpha ? 4 : 3);
  const deflated = await compressRows(packed);
  const skipped = animation.skipFirst ? 1 : 0;
  if (index === 0) {
    return [
      ...headerChunks(pixels, packed.layout),
      animationChunk(animation.frames - skipped, animation.plays),
      ...(skipped ? [] : [frameControlChunk(0, control)]),
      dataChunk(deflated),
    ];
  }
  // Each later frame takes two sequence numbers. The first takes one, unless it is skipped.
  const sequence = index * 2 - 1 - skipped;
  const end = index === animation.frames - 1 ? [endChunk()] : [];
  return [frameControlChunk(sequence, control), dataChunk(deflated, sequence + 1), ...end];
}
