/** Says which pictures are shown in tiles. Everything else about tiles loads on demand. */
import { area, scaleSize } from '../../../geometry/size.js';
import type { ImageSource } from '../../core/image-source.js';
import { fitsSurface, isReadByRegion, LARGE_PIXELS } from '../../core/surface-limits.js';

/**
 * A large JPEG shown at up to this many pixels is a thumbnail, and is not worth keeping its file
 * and an index for.
 */
const THUMBNAIL_PIXELS = 512 * 512;

/** Whether a region of the picture can be decoded without the rest. */
export function isByRegion(source: ImageSource): boolean {
  const header = source.header ?? source.arriving?.header;
  return header !== undefined && isReadByRegion(header) && !source.needsNative;
}

/** Whether a picture is better shown in tiles than whole, at `scale` times its size. */
export function needsTiles(source: ImageSource, scale: number): boolean {
  const { size, address, byteSource } = source;
  if (source.manifest !== undefined) return true;
  if (!size || source.motion || source.decoder) return false;
  const needed = scaleSize(size, source.vector ? scale : Math.min(1, scale));
  if (source.needsNative) {
    const readable = source.native && (byteSource.keptBytes > 0 || address.cors);
    return (
      Boolean(readable) && (!fitsSurface(needed) || (source.vector && area(needed) > LARGE_PIXELS))
    );
  }
  if (isByRegion(source)) return !!source.tooLarge || area(needed) > THUMBNAIL_PIXELS;
  return source.loaded && source.header !== undefined && !fitsSurface(needed);
}
