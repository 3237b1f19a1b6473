import { OnDemand } from '../platform/on-demand.js';

/** The limits and the output format for `resizeImage()`. */
export interface ResizeOptions {
  /** The maximum width in pixels, after EXIF rotation. There is no limit by default. */
  readonly maxWidth?: number;
  /** The maximum height in pixels, after EXIF rotation. There is no limit by default. */
  readonly maxHeight?: number;
  /**
   * The maximum file size in bytes. To meet it, the quality is lowered first, and then the
   * dimensions.
   */
  readonly maxBytes?: number;
  /**
   * The output format. By default a JPEG or a PNG keeps its format. Any other file becomes a PNG if
   * it has transparent pixels, and otherwise a JPEG.
   */
  readonly type?: 'image/jpeg' | 'image/png' | 'image/webp';
  /** The encoding quality, from 0 to 1. It is 0.85 by default, and is ignored for a PNG. */
  readonly quality?: number;
  /**
   * Whether to copy the EXIF data, which may reveal where the photo was taken. The default is
   * `strip`.
   */
  readonly metadata?: 'strip' | 'keep';
  /** Aborts the resize. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

const code = new OnDemand('resizing', () => import('./resize/resize.js'));

/**
 * Makes a smaller copy of a picture, upright and in sRGB, like Gecko's `EncodeScaledImage`. The
 * picture is never enlarged. For a `File`, the result is a `File` of the same name, with the
 * extension of its new type.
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
