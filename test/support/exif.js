// EXIF blocks, put together byte by byte.
import { bytesOf, text, u16, u32 } from './pictures.js';

export const ORIENTATION = 0x0112;

/**
 * A TIFF block with a first directory and perhaps an Exif one. A field is a tag and its value: a
 * 16-bit number, or a text of more than four bytes.
 */
export function exifOf(first, exif) {
  const exifAt = 8 + 6 + (first.length + (exif ? 1 : 0)) * 12;
  const textsAt = exifAt + (exif ? 6 + exif.length * 12 : 0);
  const texts = [];
  function entry([tag, value]) {
    if (typeof value === 'number') return [...u16(tag), ...u16(3), ...u32(1), ...u16(value), 0, 0];
    const at = textsAt + texts.push(...text(value)) - value.length;
    return [...u16(tag), ...u16(2), ...u32(value.length), ...u32(at)];
  }
  const directory = (entries) => [...u16(entries.length), ...entries.flat(), ...u32(0)];
  const pointer = [...u16(0x8769), ...u16(4), ...u32(1), ...u32(exifAt)];
  const directories = exif ? [[...first.map(entry), pointer], exif.map(entry)] : [first.map(entry)];
  return [...text('MM\0*'), ...u32(8), ...directories.flatMap(directory), ...texts];
}

/** Puts a segment for each block first in a JPEG. */
export async function withExif(jpeg, ...blocks) {
  const bytes = await bytesOf(jpeg);
  const segment = (block) => [0xff, 0xe1, ...u16(block.length + 8), ...text('Exif\0\0'), ...block];
  const file = Uint8Array.from([0xff, 0xd8, ...blocks.flatMap(segment), ...bytes.subarray(2)]);
  return new Blob([file], { type: 'image/jpeg' });
}
