/** Perspective in software, which Canvas 2D does not have. */
import { rectOf, type Box } from '../../geometry/box.js';
import { unproject, type Projection } from '../../geometry/projection.js';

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
