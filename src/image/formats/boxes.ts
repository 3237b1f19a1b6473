/** The boxes of ISO's base media file format, which AVIF and HEIC are made of. */
import { ascii } from './header.js';

export interface Box {
  readonly name: string;
  /** Where the contents start and end. */
  readonly start: number;
  readonly end: number;
}

/** A "full" box starts with a version byte and three bytes of flags. */
export const FULL_BOX = 4;

export function* boxes(data: DataView, start: number, end: number): Generator<Box> {
  for (let at = start; at < end;) {
    const length = data.getUint32(at);
    // Lengths 0 (to the end) and 1 (64-bit) are for media data, which follows the header.
    if (length < 8) return;
    yield { name: ascii(data, at + 4), start: at + 8, end: at + length };
    at += length;
  }
}

export function find(data: DataView, name: string, start: number, end: number): Box | undefined {
  for (const box of boxes(data, start, end)) if (box.name === name) return box;
  return undefined;
}
