import { OnDemand } from '../platform/on-demand.js';

export interface ResizeOptions {
  /** The most pixels across, once the picture is upright. */
  readonly maxWidth?: number;
  readonly maxHeight?: number;
  /** The result is no larger: first its quality is lowered, and then its size. */
  readonly maxBytes?: number;
  /** By default a PNG for a PNG or for a picture with transparent pixels, and else a JPEG. */
  readonly type?: 'image/jpeg' | 'image/png' | 'image/webp';
  /** The quality is from 0 to 1, and 0.85 by default. A PNG has none. */
  readonly quality?: number;
  /** `keep` carries the EXIF over, which may tell where the photo was taken. */
  readonly metadata?: 'strip' | 'keep';
  readonly signal?: AbortSignal;
}

const code = new OnDemand('resizing', () => import('./resize/resize.js'));

/**
 * A smaller copy of a picture, upright and in sRGB, as Gecko's `EncodeScaledImage` makes. It is never
 * enlarged. A File gives a File of the same name, with the extension of its new type.
 *
 * @example
 * form.append('photo', await resizeImage(file, { maxWidth: 2048, maxBytes: 1_000_000 }));
 */
export function resizeImage(file: File, options?: ResizeOptions): Promise<File>;
export function resizeImage(blob: Blob, options?: ResizeOptions): Promise<Blob>;
export async function resizeImage(blob: Blob, options: ResizeOptions = {}): Promise<Blob> {
  const given = { ...options };
  return (await code.load(true)).resize(blob, given);
}
