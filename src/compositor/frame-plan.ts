/** Walks the layer tree for one frame: culls, gathers tiles, and notes which images are in view. */
import {
  boxOf,
  EMPTY,
  intersect,
  isEmpty,
  overlaps,
  roundOut,
  translate,
  union,
  type Box,
} from '../geometry/box.js';
import { multiply, transformBox, withOffset, type Matrix } from '../geometry/matrix.js';
import type { Size } from '../geometry/size.js';
import type { PlacedTexture, Stack } from '../render/renderer.js';
import type { CompositorLayer } from './compositor-layer.js';
import type { Viewport } from './protocol.js';
import type { TilePainter } from './tile-grid.js';

export interface FramePlan {
  readonly root: Stack<PlacedTexture> | undefined;
  readonly visibleImages: ReadonlyMap<string, Size>;
}

export function planFrame(
  layers: ReadonlyMap<number, CompositorLayer>,
  rootId: number,
  { width, height, pixelRatio }: Viewport,
  paint: TilePainter,
): FramePlan {
  const visibleImages = new Map<string, Size>();
  const noteImage = (src: string, size: Size): void => {
    const known = visibleImages.get(src) ?? size;
    visibleImages.set(src, {
      width: Math.max(known.width, size.width),
      height: Math.max(known.height, size.height),
    });
  };

  const plan = (id: number, parent: Matrix, area: Box): Stack<PlacedTexture> | undefined => {
    const { effects, items, grid, children } = layers.get(id)!;
    const { opacity, clip } = effects;
    const exact = multiply(parent, effects.matrix);
    // A layer sits on whole device pixels, or every move would resample its tiles.
    const x = Math.round(exact[4]);
    const y = Math.round(exact[5]);
    const matrix = withOffset(exact, x, y);
    const visible = clip ? intersect(area, roundOut(transformBox(matrix, boxOf(clip)))) : area;
    if (opacity === 0 || isEmpty(visible)) return undefined;

    const contents: (PlacedTexture | Stack<PlacedTexture>)[] = [];
    let bounds = EMPTY;
    const inRaster = translate(visible, -x, -y);
    for (const tile of grid.cover(items.top, withOffset(exact, 0, 0), inRaster, paint)) {
      const placed = translate(tile.bounds, x, y);
      contents.push({ type: 'texture', texture: tile.texture, x: placed.minX, y: placed.minY });
      bounds = union(bounds, intersect(placed, visible));
      for (const image of tile.images) {
        if (overlaps(image.bounds, inRaster)) noteImage(image.src, image);
      }
    }
    for (const child of children) {
      const stack = plan(child, exact, visible);
      if (!stack) continue;
      contents.push(stack);
      bounds = union(bounds, stack.bounds);
    }
    return isEmpty(bounds) ? undefined : { type: 'stack', matrix, opacity, clip, bounds, contents };
  };

  const screen = boxOf({ x: 0, y: 0, width, height });
  return { root: plan(rootId, [pixelRatio, 0, 0, pixelRatio, 0, 0], screen), visibleImages };
}
