/**
 * The tiles of one large file, which a worker decodes by region. All views of a file share one
 * decoder. The budget may discard the decoder while no view shows the picture, and the file is then
 * read again when a tile is requested.
 */
import { area, type Size } from '../../../geometry/size.js';
import type { ImageResource } from '../../core/image-resource.js';
import type { Header } from '../../formats/header.js';
import { isTransient } from '../../image-error.js';
import { FileReading } from './file-reading.js';
import { halvings, levelAt, oneTilePower, type Level, type TileSource } from './tile-source.js';

const TILE_SIZE = 512;

/** A level at a scale of an eighth or less is a single tile if it has at most this many pixels. */
const OVERVIEW_PIXELS = 2_000_000;

const shared = new WeakMap<ImageResource, { reading: FileReading; sources: number }>();

function levelsOf(size: Size): Level[] {
  return halvings(size, oneTilePower(size, TILE_SIZE), 0, TILE_SIZE).map((level) => {
    const scale = level.width / size.width;
    const isOverview = scale <= 1 / 8 && area(level) <= OVERVIEW_PIXELS;
    return isOverview
      ? levelAt(size, scale, Math.ceil(Math.max(level.width, level.height)))
      : level;
  });
}

export function fileTiles(resource: ImageResource, header: Header): TileSource {
  const size = { width: header.width, height: header.height };
  const levels = levelsOf(size);
  const file = shared.get(resource) ?? { reading: new FileReading(resource, header), sources: 0 };
  shared.set(resource, file);
  file.sources++;
  let seen = false;
  const see = (now: boolean): void => {
    if (now === seen) return;
    seen = now;
    file.reading.viewers += now ? 1 : -1;
    resource.invalidate();
  };
  return {
    size,
    levels,
    oneFile: true,
    see,
    async loadTile(cell, request) {
      const { closed, failure, viewers } = file.reading;
      if (failure && !isTransient(failure)) throw failure;
      if (closed) file.reading = Object.assign(new FileReading(resource, header), { viewers });
      return file.reading.decode(levels.length - 1 - cell.level, cell, request);
    },
    close(): void {
      see(false);
      if (--file.sources > 0) return;
      file.reading.discard();
      shared.delete(resource);
    },
  };
}
