/**
 * The `Accept` header of the browser's own image, which no API gives. With `fetch`'s bare wildcard, a
 * server that picks a format by it would send a larger file, and under `Vary: Accept` the HTTP cache
 * would not share one download between the two.
 */
import { IS_GECKO, IS_WEBKIT } from '../../platform/engine.js';

/** This file is one black pixel. */
const JPEG_XL = '/woAEBAUFwIIAgEAGABLGIsVggE=';

async function findAccept(): Promise<string> {
  const sample = new Blob([Uint8Array.from(atob(JPEG_XL), (letter) => letter.charCodeAt(0))]);
  const bitmap = await createImageBitmap(sample).catch(() => undefined);
  bitmap?.close();
  const jxl = bitmap ? 'image/jxl,' : '';
  const rest = 'image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5';
  if (IS_WEBKIT) return `image/webp,image/avif,${jxl}video/*;q=0.8,${rest}`;
  if (IS_GECKO) return `image/avif,${jxl}image/webp,${rest}`;
  return `${jxl}image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8`;
}

let accept: Promise<string> | undefined;

export function imageAccept(): Promise<string> {
  return (accept ??= findAccept());
}
