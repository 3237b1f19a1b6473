/**
 * A plane under perspective is drawn flat and then resampled. Its near parts need more pixels than its
 * far ones, so it is cut into pieces that each take one scale.
 */
import {
  areaOf,
  grow,
  intersect,
  isEmpty,
  roundOut,
  type Box,
  type Point,
} from '../../geometry/box.js';
import { scaling, transformBox } from '../../geometry/matrix.js';
import { boundsOf } from '../../geometry/polygon.js';
import {
  affineOf,
  projectPolygon,
  scalesAt,
  visiblePart,
  type Projection,
} from '../../geometry/projection.js';

const MIN_PIECE = 32;
const MAX_PIECE = 512;

/**
 * A piece is split if the scale at its near end is more than this many times that at its far end.
 */
const MAX_SPREAD = 2;

const MAX_SOURCE_SIDE = 2048;

/** The most source pixels for each pixel of a piece. At the horizon the need would be unbounded. */
const MAX_OVERDRAW = 16;

export interface Piece {
  readonly bounds: Box;
  /** The pixels to each unit of the plane, when the piece is drawn flat. */
  readonly scale: Point;
  /** The area to draw flat, in those pixels. */
  readonly source: Box;
}

/** Rounds a scale up to a power of two, so that a moving plane keeps reusing the same tiles. */
const level = (scale: number): number => 2 ** Math.ceil(Math.log2(scale * 0.95));

/** `contents` is in the plane's units, and `area` in the target's pixels. */
export function warpPieces(projection: Projection, contents: Box, area: Box): Piece[] {
  const polygon = visiblePart(projection, contents, grow(area, 1));
  const bounds = intersect(area, roundOut(boundsOf(projectPolygon(projection, polygon)), 1));
  if (isEmpty(bounds)) return [];
  const scales = boundsOf(polygon.map((point) => scalesAt(projection, point)));
  const [width, height] = [bounds.maxX - bounds.minX, bounds.maxY - bounds.minY];
  const spread = Math.max(scales.maxX / scales.minX, scales.maxY / scales.minY);
  if (Math.max(width, height) > (spread > MAX_SPREAD ? MIN_PIECE : MAX_PIECE)) {
    const [x, y] = [bounds.minX + (width >> 1), bounds.minY + (height >> 1)];
    const halves =
      width > height
        ? [
            { ...bounds, maxX: x },
            { ...bounds, minX: x },
          ]
        : [
            { ...bounds, maxY: y },
            { ...bounds, minY: y },
          ];
    return halves.flatMap((half) => warpPieces(projection, contents, half));
  }

  // Without perspective there is one right scale. It is rounded only to be the same in every tile.
  const choose = affineOf(projection)
    ? (scale: number): number => Number(scale.toPrecision(6))
    : level;
  const scale = { x: choose(scales.maxX), y: choose(scales.maxY) };
  const limit = MAX_OVERDRAW * Math.max(areaOf(bounds), MIN_PIECE ** 2);
  while (scale.x * scale.y > 0 && scale.x * scale.y < Infinity) {
    const source = roundOut(transformBox(scaling(scale.x, scale.y), boundsOf(polygon)), 2);
    const [across, down] = [source.maxX - source.minX, source.maxY - source.minY];
    if (isEmpty(source)) break;
    if (areaOf(source) <= limit && Math.max(across, down) <= MAX_SOURCE_SIDE)
      return [{ bounds, scale, source }];
    scale[across > down ? 'x' : 'y'] /= 2;
  }
  return [];
}
