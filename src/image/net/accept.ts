/**
 * Reconstructs the `Accept` header that a native `<img>` sends, which no API exposes. With
 * `fetch`'s default wildcard, a server that negotiates formats would send a larger file. And under
 * `Vary: Accept`, the HTTP cache would not share one download between `fetch` and `<img>`.
 */
import { IS_GECKO, IS_WEBKIT } from '../../platform/engine.js';

/** A JPEG XL file of one black pixel, for detecting whether the browser supports the format. */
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
