import { overlaps, union, type Box } from '../geometry/box.js';
import type { Size } from '../geometry/size.js';
import type { FrameReport, Sighting } from './protocol.js';
import type { Note } from './tiles/tile-cache.js';

export type Sightings = Pick<FrameReport, 'visibleImages' | 'visibleLayers'>;

/** Sums up a frame's notes: the most that each image and each layer of pixels needs. */
export function sightingsOf(notes: readonly Note[], screen: Box): Sightings {
  const visibleImages = new Map<string, Size>();
  const visibleLayers = new Map<number, Sighting>();
  for (const note of notes) {
    if (!overlaps(note.bounds, screen)) continue;
    if ('src' in note) {
      const { width, height } = visibleImages.get(note.src) ?? note;
      visibleImages.set(note.src, {
        width: Math.max(width, note.width),
        height: Math.max(height, note.height),
      });
    } else {
      const { area, scale } = visibleLayers.get(note.layer) ?? note;
      visibleLayers.set(note.layer, {
        area: union(area, note.area),
        scale: Math.max(scale, note.scale),
      });
    }
  }
  return { visibleImages, visibleLayers };
}
