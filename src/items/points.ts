/** Many dots as one item. They stay in their typed arrays, and have no rows, objects or index of their own. */
import { rgbaOf } from '../display-list/color.js';
import type { Check } from '../display-list/field-checks.js';
import { pathFigure, type Figure } from '../display-list/figure.js';
import { inViewUnits, type PointsPrimitive } from '../display-list/shapes.js';
import { NO_COLUMNS } from '../display-list/table/columns.js';
import { Extent, padded, widen, type Box, type Point } from '../geometry/box.js';
import {
  greatestScale,
  IDENTITY,
  multiply,
  scaling,
  transformPoint,
  withOffset,
  type Matrix,
} from '../geometry/matrix.js';
import { IS_SIMULATED_DOM } from '../platform/simulated-dom.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { markerShapeOf } from './markers.js';
import { painters } from './painters.js';
import { penSpace } from './shape.js';
import { boundsOfPoints, sameButFor, sharedLength, typed } from './tail.js';

export interface Points extends PointsPrimitive {
  readonly color?: string | Uint8Array | Uint8ClampedArray;
  /** The bounding box of the centres, and the greatest radius. */
  readonly measure: { readonly centers: Box; readonly radius: number };
}

const DEFAULT_SIZE = 4;

/** The width of the `circle` and `square` marker shapes, which serve as the dots' figures. */
const MARKER_SIZE = 4;

export const sizeAt = ({ size = DEFAULT_SIZE }: Points, index: number): number =>
  typeof size === 'number' ? size : size[index]!;

/** The indexes of the dots whose centres are within `margin` of a box, bottom first. */
export function dotsNear({ positions }: Points, box: Box, margin: number): number[] {
  const { minX, minY, maxX, maxY } = widen(box, margin);
  const found: number[] = [];
  for (let at = 0; at < positions.length; at += 2) {
    const x = positions[at]!;
    const y = positions[at + 1]!;
    // Scattered dots defeat branch prediction, so the four tests are combined into one branch.
    if (+(x >= minX) & +(x <= maxX) & +(y >= minY) & +(y <= maxY)) found.push(at >> 1);
  }
  return found;
}

function bytesOf(colors: readonly (string | number)[]): Uint8ClampedArray {
  if (typeof colors[0] !== 'string') return new Uint8ClampedArray(colors as number[]);
  const bytes = new Uint8ClampedArray(colors.length * 4);
  if (IS_SIMULATED_DOM) return bytes;
  const [pixels, known] = [new Int32Array(bytes.buffer), new Map<unknown, number>()];
  for (let index = 0; index < colors.length; index++) {
    const color = colors[index] as string;
    const pixel = known.get(color);
    if (pixel !== undefined) pixels[index] = pixel;
    else {
      bytes.set(
        rgbaOf(color).map((channel) => channel * 255),
        index * 4,
      );
      known.set(color, pixels[index]!);
    }
  }
  return bytes;
}

function* figures(item: Points, toView: Matrix | undefined, area: Box): Generator<Figure> {
  const [, back] = penSpace(item, toView) ?? [];
  const dot = pathFigure(markerShapeOf(item.shape ?? 'circle').d);
  const margin = back ? item.measure.radius * Math.SQRT2 * greatestScale(back) : 0;
  for (const index of dotsNear(item, area, margin)) {
    const [x, y] = item.positions.slice(index * 2, index * 2 + 2);
    const stretch = scaling(back ? sizeAt(item, index) / MARKER_SIZE : 0);
    yield { ...dot, stretch, matrix: withOffset(back ?? IDENTITY, x!, y!) };
  }
}

/**
 * Returns the index of the topmost dot that contains the point, or else of the dot whose edge is
 * nearest, and the distance to that edge.
 */
function nearest(item: Points, point: Point, toView: Matrix | undefined): [number, number] {
  const [a, b, c, d] = penSpace(item, toView)?.[0] ?? IDENTITY;
  const { positions, shape } = item;
  let [best, least] = [-1, Infinity];
  for (let index = positions.length / 2 - 1; index >= 0 && least > 0; index--) {
    const dx = positions[index * 2]! - point.x;
    const dy = positions[index * 2 + 1]! - point.y;
    const x = Math.abs(a * dx + c * dy);
    const y = Math.abs(b * dx + d * dy);
    const gap =
      (shape === 'square' ? Math.max(x, y) : Math.sqrt(x * x + y * y)) - sizeAt(item, index) / 2;
    if (gap < least) [best, least] = [index, gap];
  }
  return [best, least];
}

const around = (item: Points, centers: Box): Box =>
  inViewUnits(item) ? padded(centers) : widen(centers, item.measure.radius);

export const points: LeafKind<Points> = {
  type: 'points',
  columns: NO_COLUMNS,
  fields(is) {
    const [sizes, bytes, colors] = [
      is.numbers(1, true),
      is.numbers(4, true),
      is.listOf(is.color, 0, Infinity),
    ];
    const size: Check = (value) => (Object(value) === value ? sizes : is.length)(value);
    const color: Check = (value) => {
      if (Object(value) !== value) return is.color(value);
      if (Array.isArray(value)) return (typeof value[0] === 'number' ? bytes : colors)(value);
      const isBytes = value instanceof Uint8Array || value instanceof Uint8ClampedArray;
      return isBytes
        ? value.slice()
        : is.expected('a colour, a list of them, or a Uint8Array', value);
    };
    return {
      required: { positions: is.numbers(2) },
      optional: {
        size,
        color,
        shape: is.oneOf(['circle', 'square']),
        vectorEffect: is.shapeStyle.vectorEffect!,
      },
      together(fields) {
        const count = (fields.positions as unknown[]).length / 2;
        for (const field of ['size', 'color']) {
          const list = fields[field] as unknown[] | string;
          if (typeof list !== 'object') continue;
          const wanted = field === 'color' && typeof list[0] !== 'string' ? count * 4 : count;
          if (list.length !== wanted)
            throw is.problem(
              field,
              `must have ${wanted} values for ${count} points, not ${list.length}`,
            );
        }
      },
    };
  },
  resolve(item) {
    const { size: given = DEFAULT_SIZE, color }: PointsPrimitive = item;
    const [positions, size] = [
      typed(item.positions),
      typeof given === 'number' ? given : typed(given),
    ];
    let most = typeof size === 'number' ? size : 0;
    if (typeof size !== 'number')
      most = (size as Float64Array).reduce((a, b) => (a > b ? a : b), 0);
    const measure = { centers: boundsOfPoints(positions), radius: most / 2 };
    return {
      ...item,
      positions,
      size,
      measure,
      color: Array.isArray(color) ? bytesOf(color) : item.color,
    };
  },
  bounds: (item) => around(item, item.measure.centers),
  viewReach: (item) => (inViewUnits(item) ? item.measure.radius : undefined),
  figures,
  boundsUnder(item, matrix, toView) {
    const [a, b, c, d] = multiply(matrix, penSpace(item, toView)?.[1] ?? scaling(0));
    const reach = (x: number, y: number): number =>
      (item.shape === 'square' ? Math.abs(x) + Math.abs(y) : Math.hypot(x, y)) / 2;
    const [{ positions }, across, down] = [item, reach(a, c), reach(b, d)];
    const extent = new Extent();
    for (let at = 0; at < positions.length; at += 2) {
      const { x, y } = transformPoint(matrix, { x: positions[at]!, y: positions[at + 1]! });
      const size = sizeAt(item, at / 2);
      extent.add({
        minX: x - size * across,
        minY: y - size * down,
        maxX: x + size * across,
        maxY: y + size * down,
      });
    }
    return extent;
  },
  hits: (item, point, toView) => nearest(item, point, toView)[1] <= 0,
  indexAt: (item, point, toView) => nearest(item, point, toView)[0],
  difference(old, item) {
    const uniform = [old, item].every(
      ({ size, color }) => typeof size !== 'object' && typeof color !== 'object',
    );
    if (!uniform || !sameButFor('positions', old, item)) return undefined;
    const start = sharedLength(old.positions, item.positions);
    return around(item, boundsOfPoints(old.positions.slice(start), item.positions.slice(start)));
  },
  overpaints: () => true,
  code: painters,
  paint: (brush, item) => painters.code!.paintPoints(brush, item),
};
