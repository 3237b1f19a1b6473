import { area, scaleSize } from '../../geometry/size.js';
import { IS_BLINK, IS_GECKO } from '../../platform/engine.js';
import type { Header } from '../formats/header.js';

/** The usual worker has decoded a smaller file before another has started. */
const PHOTO_PIXELS = 1_000_000;

/** A JPEG's block gives 16 samples at the most, which halved colour components need at this scale. */
const LARGEST_JPEG_SCALE = 1 / 4;

/** By their files' names: the usual worker, and two with a short way to a small picture. */
export type WorkerKind = 'decode' | 'photo' | 'opaque';

/** Which is worth trying, to show the file so many pixels wide. Asking that may run layout. */
export function workerKind(header: Header, width: () => number): WorkerKind {
  const shownAt = (scale: number): boolean =>
    area(header) >= PHOTO_PIXELS && width() <= scaleSize(header, scale).width;
  // The reducer averages blocks, as the other engines do. Firefox's <img> filters out more of a fine pattern.
  if (header.huffmanCoded) return !IS_GECKO && shownAt(LARGEST_JPEG_SCALE) ? 'photo' : 'decode';
  // Chromium scales a frame before it premultiplies, which would bring out the colours of clear pixels.
  const opaque = /png|webp|avif/.test(header.type) && !header.alpha && !header.animated;
  return opaque && IS_BLINK && 'ImageDecoder' in globalThis && shownAt(1 / 2) ? 'opaque' : 'decode';
}
