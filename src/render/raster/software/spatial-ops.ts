/** Filter primitives that read a pixel's neighbours. */
import { roundOut, type Box } from '../../../geometry/box.js';
import { transformBox, type Matrix } from '../../../geometry/matrix.js';
import type { ExtendOp } from '../../plan.js';
import { Pixels } from './pixels.js';

/** Changes one row or column, whose pixels are side by side. It may use `spare` and return either. */
type LineOp = (line: Float32Array, spare: Float32Array) => Float32Array;

/** Runs `op` over each row or column, in place. */
export function alongLines({ data, width, height }: Pixels, axis: 'x' | 'y', op: LineOp): void {
  const [count, length] = axis === 'x' ? [height, width] : [width, height];
  const [step, stride] = axis === 'x' ? [4, width * 4] : [width * 4, 4];
  const [line, spare] = [new Float32Array(length * 4), new Float32Array(length * 4)];
  for (let index = 0; index < count; index++) {
    let ink = 0;
    for (let to = 0, at = index * stride; to < line.length; to += 4, at += step) {
      line[to] = data[at]!;
      line[to + 1] = data[at + 1]!;
      line[to + 2] = data[at + 2]!;
      ink += line[to + 3] = data[at + 3]!;
    }
    if (ink === 0) continue;
    const result = op(line, spare);
    for (let from = 0, at = index * stride; from < line.length; from += 4, at += step) {
      data[at] = result[from]!;
      data[at + 1] = result[from + 1]!;
      data[at + 2] = result[from + 2]!;
      data[at + 3] = result[from + 3]!;
    }
  }
}

/**
 * Approximates a Gaussian blur with three box blurs, as SVG describes. Each box ends in a fraction
 * of a pixel, so that their variance is exactly the Gaussian's, however small that is.
 */
export function blurLine(deviation: number): LineOp {
  const variance = deviation ** 2 / 3;
  const radius = Math.floor((Math.sqrt(12 * variance + 1) - 1) / 2);
  const span = 2 * radius + 1;
  const part =
    (span * (variance - (radius * (radius + 1)) / 3)) / (2 * ((radius + 1) ** 2 - variance));
  const scale = 1 / (span + 2 * part);
  const reach = (radius + 1) * 4;
  const box = (from: Float32Array, to: Float32Array): Float32Array => {
    const { length } = from;
    for (let channel = 0; channel < 4; channel++) {
      let sum = 0;
      for (let at = channel; at < Math.min(length, reach); at += 4) sum += from[at]!;
      let behind = 0;
      for (let at = channel; at < length; at += 4) {
        const ahead = at + reach < length ? from[at + reach]! : 0;
        to[at] = (sum + part * (behind + ahead)) * scale;
        behind = at + 4 >= reach ? from[at + 4 - reach]! : 0;
        sum += ahead - behind;
      }
    }
    return to;
  };
  return (line, spare) => box(box(box(line, spare), line), spare);
}

/** Finds the maximum or minimum within `radius`. Each pass doubles the distance that is covered. */
export function morphLine(
  radius: number,
  pick: (a: number, b: number, c: number) => number,
): LineOp {
  return (line, spare) => {
    let [from, to] = [line, spare];
    for (let covered = 0; covered < radius; [from, to] = [to, from]) {
      const step = Math.min(radius - covered, covered + 1);
      for (let at = 0; at < from.length; at++) {
        to[at] = pick(from[at - step * 4] ?? 0, from[at]!, from[at + step * 4] ?? 0);
      }
      covered += step;
    }
    return from;
  };
}

/**
 * Resamples with bilinear filtering. `from` is upright, and maps `bounds` to the input's pixels.
 */
export function sample(input: Pixels | undefined, from: Matrix, bounds: Box): Pixels {
  const [a, , , d, x, y] = from;
  if (a === 1 && d === 1 && Number.isInteger(x) && Number.isInteger(y)) {
    return Pixels.copy(input, bounds, x, y);
  }
  const source = Pixels.copy(input, roundOut(transformBox(from, bounds), 1));
  const result = new Pixels(bounds);
  const [read, write] = [source.data, result.data];
  const row = source.width * 4;
  let to = 0;
  for (let y = bounds.minY; y < bounds.maxY; y++) {
    const v = (y + 0.5) * from[3] + from[5] - 0.5 - source.bounds.minY;
    const down = v % 1;
    for (let x = bounds.minX; x < bounds.maxX; x++) {
      const u = (x + 0.5) * from[0] + from[4] - 0.5 - source.bounds.minX;
      const right = u - (u | 0);
      for (let at = (v | 0) * row + (u | 0) * 4, end = at + 4; at < end; at++) {
        const top = read[at]! + (read[at + 4]! - read[at]!) * right;
        const bottom = read[at + row]! + (read[at + row + 4]! - read[at + row]!) * right;
        write[to++] = top + (bottom - top) * down;
      }
    }
  }
  source.release();
  return result;
}

const modulo = (value: number, period: number): number => ((value % period) + period) % period;

/** For each edge mode, maps a position that may be out of range to one of `length` pixels. */
const EDGES: Record<ExtendOp['edge'], (at: number, length: number) => number> = {
  mirror: (at, length) => Math.min(modulo(at, 2 * length), modulo(-1 - at, 2 * length)),
  wrap: modulo,
  duplicate: (at, length) => Math.max(0, Math.min(length - 1, at)),
};

export function extend(input: Pixels | undefined, { edge, box }: ExtendOp, bounds: Box): Pixels {
  const result = new Pixels(bounds);
  if (!input) return result;
  const { minX, minY, maxX, maxY } = input.bounds;
  const columns = Array.from(
    { length: result.width },
    (_, x) => box.minX + EDGES[edge](bounds.minX + x - box.minX, box.maxX - box.minX),
  );
  for (let y = bounds.minY; y < bounds.maxY; y++) {
    const row = box.minY + EDGES[edge](y - box.minY, box.maxY - box.minY);
    if (row < minY || row >= maxY) continue;
    let to = result.indexOf(bounds.minX, y);
    for (const column of columns) {
      const at = input.indexOf(column, row);
      if (column >= minX && column < maxX)
        for (let channel = 0; channel < 4; channel++)
          result.data[to + channel] = input.data[at + channel]!;
      to += 4;
    }
  }
  return result;
}
