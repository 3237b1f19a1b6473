/** Adapts a blob layer's `drawTile` callback to a `TileSource`. */
import { rectOf } from '../../geometry/box.js';
import type { Pyramid } from '../../image/backends/tiled/pyramid.js';
import { halvings, oneTilePower, type TileSource } from '../../image/backends/tiled/tile-source.js';
import type { Outbox } from '../model/pixel-source.js';
import type { BlobSettings } from './blob-layer.js';
import { copyOf, isTainted } from './frames.js';
import { openPyramid } from './open-pyramid.js';

/** The largest side of a level. Beyond it, a double is too coarse to tell the pixels apart. */
const MAX_LEVEL_SIDE = 2 ** 50;

async function bitmapOf(source: ImageBitmapSource | null): Promise<ImageBitmap | undefined> {
  if (source === null) return undefined;
  const bitmap = await copyOf(source).finally(
    () => source instanceof ImageBitmap && source.close(),
  );
  if (!isTainted(bitmap)) return bitmap;
  bitmap.close();
  throw new DOMException("A blob layer's tile from another origin needs CORS", 'SecurityError');
}

export function blobPyramid(settings: BlobSettings, outbox: Outbox): Pyramid {
  const { width, height, maxScale, cacheBytes } = settings;
  const [size, tileSize] = [{ width, height }, Math.round(settings.tileSize)];
  const finest = Math.floor(
    Math.log2(Math.min(maxScale, MAX_LEVEL_SIDE / Math.max(width, height))),
  );
  const coarsest = Math.min(finest, oneTilePower(size, tileSize));
  const source: TileSource = {
    size,
    levels: halvings(size, coarsest, finest, tileSize),
    async loadTile({ level, box }, { signal }) {
      const scale = 2 ** (coarsest + level);
      const rect = rectOf({
        ...{ minX: box.minX / scale, maxX: Math.min(width, box.maxX / scale) },
        ...{ minY: box.minY / scale, maxY: Math.min(height, box.maxY / scale) },
      });
      try {
        return { bitmap: await bitmapOf(await settings.drawTile({ ...rect, scale, signal })) };
      } catch (error) {
        // A failed tile counts as blank, so it is not requested again until it is invalidated or
        // evicted.
        if (!signal.aborted) outbox.host.failed(error);
        return {};
      }
    },
  };
  return openPyramid(source, outbox, '', { cacheBytes, onlyInView: true });
}
