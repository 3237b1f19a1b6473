/** Turns a ThumbHash or a BlurHash into a small picture. This module loads on demand. */
import { decode } from 'blurhash';
import { rgbaToDataURL, thumbHashToDataURL } from 'thumbhash';
import type { Size } from '../../src/geometry/size.js';

/**
 * The longer side of a decoded BlurHash, in pixels. It can be small, since a BlurHash has at most
 * nine components per axis and the browser smooths the picture as it enlarges it.
 */
const BLURHASH_SIDE = 20;

/**
 * The range of lengths of a complete ThumbHash. Its five-byte header determines how many bytes
 * follow.
 */
const THUMBHASH_BYTES = { least: 17, most: 25 };

function fromThumbHash(text: string): string {
  const base64 = text.replaceAll('-', '+').replaceAll('_', '/');
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const { least, most } = THUMBHASH_BYTES;
  if (bytes.length < least || bytes.length > most)
    throw new RangeError(`a ThumbHash has ${least} to ${most} bytes, not ${bytes.length}`);
  return thumbHashToDataURL(bytes);
}

function fromBlurHash(text: string, { width, height }: Size): string {
  if (/[^\w#$%*+,\-.:;=?@[\]^{|}~]/.test(text)) throw new RangeError('it is not in base 83');
  const scale = BLURHASH_SIDE / Math.max(width, height);
  const [across, down] = [width, height].map((side) => Math.max(1, Math.round(side * scale)));
  return rgbaToDataURL(across!, down!, decode(text, across!, down!));
}

/**
 * Returns a data: URL, or throws if the hash is invalid. A BlurHash stores no aspect ratio, so it
 * takes that of `shape`.
 */
export function pictureOfHash(kind: string, hash: string, shape: Size): string {
  return kind === 'thumbhash' ? fromThumbHash(hash) : fromBlurHash(hash, shape);
}
