/** Finds what one tile shows. Everything here is in raster space: the layer at its drawn scale. */
import {
  boxOf,
  contains,
  EMPTY,
  Extent,
  intersect,
  isEmpty,
  overlaps,
  roundOut,
  union,
  type Box,
} from '../geometry/box.js';
import { invert, multiply, transformBox, type Matrix } from '../geometry/matrix.js';
import type { Size } from '../geometry/size.js';
import type { Leaf } from '../render/primitives.js';
import type { RasterJob, Stack } from '../render/renderer.js';
import type { ItemList } from './item-index.js';

/** How far antialiasing may reach past an item's bounds, in device pixels. */
export const BLEED = 1;

/** An image item in a tile. Its size is the device pixels that the whole item covers. */
export interface ImagePlacement extends Size {
  readonly src: string;
  readonly bounds: Box;
}

export interface TileContents extends RasterJob {
  readonly images: readonly ImagePlacement[];
  readonly itemCount: number;
}

/** The result's bounds are the part of `cell` that has anything in it, and may be empty. */
export function tileContents(top: ItemList, raster: Matrix, cell: Box): TileContents {
  const images: ImagePlacement[] = [];
  let itemCount = 0;

  const collect = (list: ItemList, matrix: Matrix, area: Box): RasterJob => {
    const contents: (Leaf | Stack<Leaf>)[] = [];
    const inverse = invert(matrix);
    if (!inverse || isEmpty(area)) return { contents, bounds: EMPTY, matrix };
    const reach = transformBox(inverse, roundOut(area, BLEED));
    // Leaves are gathered in their own space, and transformed once for all of them.
    const shapes = new Extent();
    const glyphs = new Extent();
    let bounds = EMPTY;
    for (const node of list.search(reach)) {
      const { primitive } = node;
      if (primitive.type === 'group') {
        const { opacity, clip } = primitive;
        if (opacity === 0) continue;
        const inner = multiply(matrix, primitive.matrix);
        const clipped = clip ? intersect(area, roundOut(transformBox(inner, boxOf(clip)))) : area;
        const group = collect(node.children!, inner, clipped);
        if (isEmpty(group.bounds)) continue;
        contents.push({ type: 'stack', opacity, clip, ...group });
        bounds = union(bounds, group.bounds);
        continue;
      }
      if (primitive.type !== 'text') shapes.add(node);
      // Text that starts in the tile is in it, with no need to measure.
      else if (contains(reach, primitive)) glyphs.add(node);
      else if (overlaps(node.paintedBounds, reach)) glyphs.add(node.paintedBounds);
      else continue;
      contents.push(primitive);
      itemCount++;
      if (primitive.type !== 'image') continue;
      images.push({
        src: primitive.src,
        bounds: intersect(area, roundOut(transformBox(matrix, node))),
        width: primitive.width * Math.hypot(matrix[0], matrix[1]),
        height: primitive.height * Math.hypot(matrix[2], matrix[3]),
      });
    }
    bounds = union(bounds, intersect(area, roundOut(transformBox(matrix, shapes))));
    bounds = union(bounds, intersect(area, roundOut(transformBox(matrix, glyphs), BLEED)));
    return { contents, bounds, matrix };
  };

  return { ...collect(top, raster, cell), images, itemCount };
}
