/** Perspective in software, which Canvas 2D does not have. */
import { boxOf, intersect, rectOf, type Box } from '../../../geometry/box.js';
import { invert, type Matrix } from '../../../geometry/matrix.js';
import { projectPoint, unproject, type Projection } from '../../../geometry/projection.js';

const PATCH = 8;

/** Cuts `bounds` into small boxes, each with the matrix that comes nearest to `projection` there. */
export function* affinePatches(projection: Projection, bounds: Box): Generator<[Box, Matrix]> {
  const inverse = unproject(projection);
  for (let y = bounds.minY; inverse && y < bounds.maxY; y += PATCH) {
    for (let x = bounds.minX; x < bounds.maxX; x += PATCH) {
      const middle = { x: x + PATCH / 2, y: y + PATCH / 2 };
      const [at, right, below] = [
        middle,
        { ...middle, x: middle.x + 1 },
        { ...middle, y: middle.y + 1 },
      ].map((point) => projectPoint(inverse, point));
      if (!at || !right || !below) continue;
      const [a, b, c, d] = [right.x - at.x, right.y - at.y, below.x - at.x, below.y - at.y];
      const matrix = invert([
        a,
        b,
        c,
        d,
        at.x - a * middle.x - c * middle.y,
        at.y - b * middle.x - d * middle.y,
      ]);
      if (matrix) yield [intersect(bounds, boxOf({ x, y, width: PATCH, height: PATCH })), matrix];
    }
  }
}

/** The pixels of `bounds` when `image`, which covers `source`, is seen through `projection`. */
export function warpPixels(
  image: ImageData,
  source: Box,
  projection: Projection,
  bounds: Box,
): ImageData {
  const size = rectOf(bounds);
  const result = new ImageData(size.width, size.height);
  const inverse = unproject(projection);
  if (!inverse) return result;
  const [[ax, bx, cx], [ay, by, cy], [aw, bw, cw]] = inverse;
  const { data: read, width, height } = image;
  const write = result.data;
  let to = 0;
  for (let y = bounds.minY + 0.5; y < bounds.maxY; y++) {
    for (let x = bounds.minX + 0.5; x < bounds.maxX; x++, to += 4) {
      const w = aw * x + bw * y + cw;
      const u = (ax * x + bx * y + cx) / w - source.minX - 0.5;
      const v = (ay * x + by * y + cy) / w - source.minY - 0.5;
      if (!(w > 0 && u > -1 && v > -1 && u < width && v < height)) continue;
      const left = Math.floor(u);
      const top = Math.floor(v);
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      for (let row = Math.max(0, top); row < top + 2 && row < height; row++) {
        for (let column = Math.max(0, left); column < left + 2 && column < width; column++) {
          const at = (row * width + column) * 4;
          const weight = (1 - Math.abs(u - column)) * (1 - Math.abs(v - row)) * read[at + 3]!;
          red += read[at]! * weight;
          green += read[at + 1]! * weight;
          blue += read[at + 2]! * weight;
          alpha += weight;
        }
      }
      if (alpha === 0) continue;
      write[to] = red / alpha;
      write[to + 1] = green / alpha;
      write[to + 2] = blue / alpha;
      write[to + 3] = alpha;
    }
  }
  return result;
}
