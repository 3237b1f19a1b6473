/** Repeats a picture or a gradient across an item's rectangle. */
import { boxOf, intersect, isEmpty, overlaps, type Box, type Point } from '../../geometry/box.js';
import { scaling } from '../../geometry/matrix.js';
import type { RoundedRect } from '../../geometry/rounded-box.js';
import type { Tiling } from '../../display-list/primitives.js';
import { Brush } from '../../render/raster/brush.js';
import { contextOf, resize } from '../../render/backends/canvas2d/canvas-pool.js';
import { traceBox } from '../../render/raster/trace.js';

/** Tiles of fewer device pixels than this are too many to draw one by one. */
const MIN_TILE_PIXELS = 256;
const MAX_PATTERN_SIDE = 2048;

/** Fills `box`, in the brush's units. */
export type TilePainter = (brush: Brush, box: Box) => void;

/** Fills an item's rectangle, within its corners, with one tile or with many. */
export function paintTiled(
  brush: Brush,
  item: RoundedRect & { readonly tile?: Tiling },
  paint: TilePainter,
): void {
  const shape = brush.shape(boxOf(item), item.radius);
  const { tile } = item;
  if (tile) brush.within(shape, (inner) => repeatTile(inner, item, tile, shape, paint));
  else if (item.radius) brush.within(shape, (inner) => paint(inner, shape));
  else paint(brush, shape);
}

/**
 * Fills `shape` with tiles from its top left, which is the point `item` in the item's units. Tiles
 * of fewer than `minPixels` device pixels are drawn as one canvas pattern.
 */
export function repeatTile(
  brush: Brush,
  item: Point,
  tile: Tiling,
  shape: Box,
  paint: TilePainter,
  minPixels = MIN_TILE_PIXELS,
): void {
  const { scale, density } = brush;
  const pitchX = (tile.width + (tile.gapX ?? 0)) * scale.x;
  const pitchY = (tile.height + (tile.gapY ?? 0)) * scale.y;
  const [width, height] = [tile.width * scale.x, tile.height * scale.y];
  const visible = intersect(shape, brush.area);
  if (isEmpty(visible) || width * height === 0) return;
  const column = Math.floor((visible.minX - shape.minX) / pitchX);
  const row = Math.floor((visible.minY - shape.minY) / pitchY);
  const [left, top] = [shape.minX + column * pitchX, shape.minY + row * pitchY];
  const [across, down] = [pitchX * density.x, pitchY * density.y];

  if (across * down >= minPixels && Math.min(across, down) >= 1) {
    // Each tile is snapped from its own true place, so no error builds up along a row.
    for (let j = Math.max(0, row - 1); shape.minY + j * pitchY < visible.maxY + 1; j++) {
      for (let i = Math.max(0, column - 1); shape.minX + i * pitchX < visible.maxX + 1; i++) {
        const [x, y] = [item.x + (i * pitchX) / scale.x, item.y + (j * pitchY) / scale.y];
        const box = brush.place(boxOf({ ...tile, x, y }));
        if (overlaps(box, visible)) brush.saved(() => paint(brush, box));
      }
    }
    return;
  }

  const pixels = (length: number): number =>
    Math.min(MAX_PATTERN_SIDE, Math.ceil(length - 1e-6) || 1);
  const size = { x: 0, y: 0, width: pixels(across), height: pixels(down) };
  const [unitX, unitY] = [pitchX / size.width, pitchY / size.height];
  const canvas = new OffscreenCanvas(size.width, size.height);
  const cell = brush.surface.sibling(contextOf(canvas), boxOf(size));
  const inner = new Brush(cell, brush.pictures, scaling(scale.x / unitX, scale.y / unitY));
  inner.use();
  paint(inner, boxOf({ x: 0, y: 0, width: width / unitX, height: height / unitY }));
  const { context } = brush;
  const pattern = context.createPattern(canvas, 'repeat')!;
  pattern.setTransform({ a: unitX, d: unitY, e: left, f: top });
  context.fillStyle = pattern;
  context.beginPath();
  traceBox(context, brush.area);
  context.fill();
  resize(canvas, { width: 0, height: 0 });
}
