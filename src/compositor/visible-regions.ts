import { overlaps, union, type Box } from '../geometry/box.js';
import type { Size } from '../geometry/size.js';
import type { FrameReport, PictureId, TileRange, VisibleRegion } from './protocol.js';
import type { TileDependency } from './tiles/tile-cache.js';

export type VisibleRegions = Pick<FrameReport, 'visibleImages' | 'visibleLayers' | 'visibleTiles'>;

/**
 * Merges a frame's dependencies into the size that each visible image needs, the visible region of
 * each layer of pixels, and the tiles that each mosaic needs.
 */
export function visibleRegionsOf(
  dependencies: readonly TileDependency[],
  screen: Box,
): VisibleRegions {
  const visibleImages = new Map<string, Size>();
  const visibleLayers = new Map<number, VisibleRegion>();
  const visibleTiles = new Map<PictureId, TileRange[]>();
  for (const dependency of dependencies) {
    if (!overlaps(dependency.bounds, screen)) continue;
    if ('src' in dependency) {
      const { width, height } = visibleImages.get(dependency.src) ?? dependency;
      visibleImages.set(dependency.src, {
        width: Math.max(width, dependency.width),
        height: Math.max(height, dependency.height),
      });
    } else if ('picture' in dependency) {
      const ranges = visibleTiles.get(dependency.picture) ?? [];
      if (dependency.range) ranges.push(dependency.range);
      visibleTiles.set(dependency.picture, ranges);
    } else {
      const { area, scale } = visibleLayers.get(dependency.layer) ?? dependency;
      visibleLayers.set(dependency.layer, {
        area: union(area, dependency.area),
        scale: Math.max(scale, dependency.scale),
      });
    }
  }
  return { visibleImages, visibleLayers, visibleTiles };
}
