/** Plans the filter primitives that only SVG has, for a requested area of their output. */
import {
  boxOf,
  encloses,
  grow,
  intersect,
  isEmpty,
  roundIn,
  roundOut,
  type Box,
  type Point,
} from '../../geometry/box.js';
import {
  multiply,
  scaling,
  transformBox,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import type { SvgNode } from '../../display-list/filter-graph.js';
import type { ImagePrimitive } from '../../display-list/primitives.js';
import { kernels } from '../../render/on-demand.js';
import type { FilterStep, PixelOp } from '../../render/plan.js';

/** Creates the steps for an area, and returns the last. It is called after its inputs are built. */
export type Build = () => FilterStep | undefined;

/** What a primitive may ask of the filter's planner. Nodes are named by their index. */
export interface GraphPlanner {
  /** The matrix from the filter's space to pixels at full size. */
  readonly matrix: Matrix;
  /** Requests an area of a node's output, at `scale` times the full resolution. */
  want(node: number, scale: Point, area: Box): Build;
  /** A node's region, or else its bounds, in the filter's space. */
  regionOf(node: number): Box;
  add(op: PixelOp, bounds: Box, inputs: (FilterStep | undefined)[], linear?: boolean): FilterStep;
  paint(image: ImagePrimitive, scale: Point, bounds: Box): FilterStep;
}

/**
 * Whether a primitive works in device pixels, and so cannot run at a wide blur's lower resolution.
 */
export function needsFullSize({ primitive: { type } }: SvgNode): boolean {
  return type === 'tile' || (type !== 'image' && kernels.code!.KERNELS[type].fullSize === true);
}

/**
 * Returns the whole pixels to repeat or extend. A partly covered one would show as a faint line.
 */
export function wholePixels(box: Box): Box {
  const inside = roundIn(grow(box, 1e-6));
  return isEmpty(inside) ? roundOut(box) : inside;
}

type Span = readonly [start: number, end: number];

/** Cuts a span into at most two pieces, each with the part of `tile` that it shows. */
function wrapSpan([start, end]: Span, tile: Span): [shown: Span, read: Span][] {
  const period = tile[1] - tile[0];
  if (end - start >= period) return [[[start, end], tile]];
  const shift = Math.floor((start - tile[0]) / period) * period;
  const seam = Math.min(end, tile[1] + shift);
  const pieces: [Span, Span][] = [
    [
      [start, seam],
      [start - shift, seam - shift],
    ],
  ];
  if (seam < end)
    pieces.push([
      [seam, end],
      [tile[0], tile[0] + end - seam],
    ]);
  return pieces;
}

const boxAcross = ([minX, maxX]: Span, [minY, maxY]: Span): Box => ({ minX, minY, maxX, maxY });

/**
 * Repeats a node's `box` over `area`. Only visible parts are requested, as zoom can make it huge.
 */
function wrapped(planner: GraphPlanner, node: number, scale: Point, box: Box, area: Box): Build {
  const columns = wrapSpan([area.minX, area.maxX], [box.minX, box.maxX]);
  const pieces = wrapSpan([area.minY, area.maxY], [box.minY, box.maxY]).flatMap((row) =>
    columns.map((column) => ({
      shown: boxAcross(column[0], row[0]),
      input: planner.want(node, scale, boxAcross(column[1], row[1])),
    })),
  );
  return () =>
    pieces.reduce<FilterStep | undefined>((below, { shown, input }) => {
      const step = input();
      if (!step) return below;
      const piece = planner.add({ op: 'extend', edge: 'wrap', box }, shown, [step]);
      return below
        ? planner.add({ op: 'composite', operator: 'over' }, area, [piece, below])
        : piece;
    }, undefined);
}

/** Extends a node's `box` over `area` by duplicating the pixels at its edges. */
function duplicated(planner: GraphPlanner, node: number, scale: Point, box: Box, area: Box): Build {
  const input = planner.want(node, scale, intersect(box, grow(area, 1)));
  return () => {
    const step = input();
    return step && planner.add({ op: 'extend', edge: 'duplicate', box }, area, [step]);
  };
}

export function planSvgPrimitive(
  planner: GraphPlanner,
  node: SvgNode,
  index: number,
  scale: Point,
  area: Box,
): Build {
  const { primitive, inputs, linear = false } = node;
  const matrix = multiply(scaling(scale.x, scale.y), planner.matrix);
  const pixelsOf = (each: number): Box => wholePixels(transformBox(matrix, planner.regionOf(each)));
  if (primitive.type === 'image') {
    const bounds = intersect(area, roundOut(transformBox(matrix, boxOf(primitive))));
    return () => (isEmpty(bounds) ? undefined : planner.paint(primitive, scale, bounds));
  }
  if (primitive.type === 'tile') {
    const tile = pixelsOf(inputs[0]!);
    return isEmpty(tile)
      ? (): undefined => undefined
      : wrapped(planner, inputs[0]!, scale, tile, area);
  }

  const kernel = kernels.code!.KERNELS[primitive.type];
  const values = kernel.values(primitive, {
    matrix: multiply(translation(-area.minX, -area.minY), matrix),
    region: planner.regionOf(index),
    linear,
  });
  const { x = 0, y = 0, edge } = kernel.reach?.(values, primitive) ?? {};
  const [read, box] = [grow(area, x, y), pixelsOf(index)];
  const builds = inputs.map((input, place) => {
    if (place > 0) return planner.want(input, scale, area);
    if (!edge || encloses(box, read)) return planner.want(input, scale, read);
    return (edge === 'wrap' ? wrapped : duplicated)(planner, input, scale, box, read);
  });
  const cost = kernel.cost(values);
  const op: PixelOp = { op: 'kernel', name: primitive.type, values, reach: [x, y], cost };
  return () =>
    planner.add(
      op,
      area,
      builds.map((build) => build()),
      linear,
    );
}
