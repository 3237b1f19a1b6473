/** Builds the chunks of PNG and APNG files. */
import type { Rect } from '../geometry/box.js';
import type { Size } from '../geometry/size.js';
import { crc32 } from '../image/formats/crc.js';
import type { PngLayout } from './png-layout.js';

export type Bytes = Uint8Array<ArrayBuffer>;

export interface FrameControl extends Rect {
  /** The frame's delay, in milliseconds. */
  readonly delay: number;
  readonly dispose: number;
  readonly blend: number;
}

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

const u16 = (value: number): number[] => [(value >>> 8) & 255, value & 255];
const u32 = (value: number): number[] => [...u16(value >>> 16), ...u16(value)];

export function chunk(name: string, fields: readonly number[], data = new Uint8Array(0)): Bytes {
  const length = fields.length + data.length;
  const bytes = new Uint8Array(length + 12);
  bytes.set([...u32(length), ...new TextEncoder().encode(name), ...fields]);
  bytes.set(data, 8 + fields.length);
  bytes.set(u32(crc32(bytes.subarray(4, length + 8))), length + 8);
  return bytes;
}

export function headerChunks(
  { width, height }: Size,
  { bitDepth, colorType, palette }: PngLayout,
): Bytes[] {
  const colors = [...(palette ?? [])];
  const alphas = colors.filter((_, at) => at % 4 === 3);
  while (alphas.at(-1) === 255) alphas.pop();
  return [
    new Uint8Array(SIGNATURE),
    chunk('IHDR', [...u32(width), ...u32(height), bitDepth, colorType, 0, 0, 0]),
    ...(palette
      ? [
          chunk(
            'PLTE',
            colors.filter((_, at) => at % 4 < 3),
          ),
        ]
      : []),
    ...(alphas.length > 0 ? [chunk('tRNS', alphas)] : []),
  ];
}

export function animationChunk(frames: number, plays: number): Bytes {
  return chunk('acTL', [...u32(frames), ...u32(plays)]);
}

export function frameControlChunk(sequence: number, frame: FrameControl): Bytes {
  const { width, height, x, y, delay, dispose, blend } = frame;
  return chunk('fcTL', [
    ...[sequence, width, height, x, y].flatMap(u32),
    ...u16(delay),
    ...u16(1000),
    dispose,
    blend,
  ]);
}

/**
 * Builds an `fdAT` chunk, or an `IDAT` chunk for the first picture, which has no `sequence` number.
 */
export function dataChunk(deflated: ArrayBuffer, sequence?: number): Bytes {
  const data = new Uint8Array(deflated);
  return sequence === undefined ? chunk('IDAT', [], data) : chunk('fdAT', u32(sequence), data);
}

export function endChunk(): Bytes {
  return chunk('IEND', []);
}
