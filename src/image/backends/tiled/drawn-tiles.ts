/**
 * Makes tiles for a picture that only a native `<img>` can draw. An SVG's tiles are sharp at any
 * scale.
 */
import { rectOf, type Rect } from '../../../geometry/box.js';
import type { Size } from '../../../geometry/size.js';
import { blankCanvas, freeCanvas, screenColorSpace } from '../../../platform/paint-canvas.js';
import { halvings, oneTilePower, type TileSource } from './tile-source.js';

const TILE_SIZE = 512;

/** A canvas computes with 32-bit floats, which cannot address every pixel beyond this size. */
const MAX_VECTOR_SIDE = 2 ** 24;

/** Waits for a new task. Tiles are drawn on the main thread, so each gets a task of its own. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = (): void => resolve(port1.close());
    port2.postMessage(null);
  });
}

/**
 * Returns a tile source that draws `image` stretched over `place`, which is in the units of `size`.
 */
export function drawnTiles(
  image: HTMLImageElement,
  size: Size,
  vector: boolean,
  place: Rect = { x: 0, y: 0, ...size },
): TileSource {
  const finest = vector ? Math.log2(MAX_VECTOR_SIDE / Math.max(size.width, size.height)) : 0;
  const levels = halvings(
    size,
    oneTilePower(size, TILE_SIZE),
    Math.max(0, Math.floor(finest)),
    TILE_SIZE,
  );
  return {
    size,
    levels,
    oneFile: true,
    async loadTile({ level, box }, { signal }) {
      await nextTask();
      signal.throwIfAborted();
      const { x, y, width, height } = rectOf(box);
      // An SVG with no stated size takes its size from the canvas, so every tile uses the same
      // size.
      const square = { width: TILE_SIZE, height: TILE_SIZE };
      const context = blankCanvas(image.ownerDocument, square, screenColorSpace());
      try {
        const scale = levels[level]!.width / size.width;
        const [left, top] = [place.x * scale - x, place.y * scale - y];
        context.drawImage(image, left, top, place.width * scale, place.height * scale);
        // This throws if the canvas is tainted, in which case its pixels could not go to a worker.
        context.getImageData(0, 0, 1, 1);
        return { bitmap: await createImageBitmap(context.canvas, 0, 0, width, height) };
      } finally {
        freeCanvas(context.canvas);
      }
    },
  };
}
