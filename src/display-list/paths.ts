/** SVG paths as a canvas takes them, for drawing and for hit testing alike. */
import type { Box } from '../geometry/box.js';
import { pathBounds } from '../geometry/svg-path.js';

/** In characters of path data. */
const MAX_REMEMBERED = 4_000_000;

const known = new Map<string, { readonly bounds: Box; path?: Path2D }>();
let remembered = 0;

function entryOf(data: string): { readonly bounds: Box; path?: Path2D } {
  let entry = known.get(data);
  if (!entry) {
    if ((remembered += data.length + 100) > MAX_REMEMBERED) {
      known.clear();
      remembered = data.length;
    }
    known.set(data, (entry = { bounds: pathBounds(data) }));
  }
  return entry;
}

export function boundsOfPath(data: string): Box {
  return entryOf(data).bounds;
}

export function pathOf(data: string): Path2D {
  return (entryOf(data).path ??= new Path2D(data));
}
