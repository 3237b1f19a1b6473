/** Turns a ThumbHash or a BlurHash into a small picture. It loads with the first of either. */
import { decode } from 'blurhash';
import { rgbaToDataURL, thumbHashToDataURL } from 'thumbhash';
import type { Size } from '../../src/geometry/size.js';

/** A BlurHash has at most nine waves each way, and the browser smooths the picture as it enlarges it. */
const BLURHASH_SIDE = 20;

/** Its header is five bytes, and the rest follows from that, so only a complete hash has such a length. */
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

/** Gives a data: URL, or throws. A BlurHash has no shape of its own, and takes that of `shape`. */
export function pictureOfHash(kind: string, hash: string, shape: Size): string {
  return kind === 'thumbhash' ? fromThumbHash(hash) : fromBlurHash(hash, shape);
}
