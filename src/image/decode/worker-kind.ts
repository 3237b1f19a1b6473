/** Chooses which kind of decode worker a file goes to. */
import { area, scaleSize } from '../../geometry/size.js';
import { IS_BLINK, IS_GECKO } from '../../platform/engine.js';
import type { Header } from '../formats/header.js';

/** The general worker decodes a file with fewer pixels in less time than another takes to start. */
const PHOTO_PIXELS = 1_000_000;

/**
 * The reducer makes at most 16 samples per block, which is what 4:2:0 chroma needs at this scale.
 */
const LARGEST_JPEG_SCALE = 1 / 4;

/**
 * The workers, named after their files: the general one, and two with a fast path to a small size.
 */
export type WorkerKind = 'decode' | 'photo' | 'opaque';

/**
 * Returns the best worker for showing a file at `width` pixels. `width` is a callback because
 * measuring it may force layout.
 */
export function workerKind(header: Header, width: () => number): WorkerKind {
  const shownAt = (scale: number): boolean =>
    area(header) >= PHOTO_PIXELS && width() <= scaleSize(header, scale).width;
  // The reducer averages blocks, as Chromium and WebKit do. Firefox's <img> filters out more of a
  // fine pattern, so Firefox does not use the reducer.
  if (header.huffmanCoded) return !IS_GECKO && shownAt(LARGEST_JPEG_SCALE) ? 'photo' : 'decode';
  // Chromium scales a frame before it premultiplies, which would reveal the colours of transparent
  // pixels.
  const opaque = /png|webp|avif/.test(header.type) && !header.alpha && !header.animated;
  return opaque && IS_BLINK && 'ImageDecoder' in globalThis && shownAt(1 / 2) ? 'opaque' : 'decode';
}
