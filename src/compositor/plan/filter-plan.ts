/**
 * Turns a filter graph into passes for one box of pixels. It works back from that box to the pixels
 * that each node must produce, so a blur is never cut off at a tile's edge, and a wide blur can ask
 * for its input at a lower resolution.
 */
import {
  areaOf,
  EMPTY,
  encloses,
  grow,
  intersect,
  isEmpty,
  overlaps,
  roundOut,
  snap,
  translate,
  union,
  type Box,
  type Point,
} from '../../geometry/box.js';
import {
  IDENTITY,
  invert,
  multiply,
  sameMatrix,
  scaling,
  transformBox,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import {
  floods,
  nodeBounds,
  SOURCE,
  type FilterGraph,
  type FilterNode,
} from '../../display-list/filter-graph.js';
import type { ImagePrimitive } from '../../display-list/primitives.js';
import { cappedBlur, MAX_FILTER_DEVIATION } from '../../render/blur-limits.js';
import { MAX_REACH, passReach } from '../../render/filter-steps.js';
import { MAX_PASS_PIXELS, tooCostly } from '../../render/plan-cost.js';
import type { AxisOp, Content, Filtered, FilterStep, PixelOp } from '../../render/plan.js';
import { boundsOfAll } from './contents.js';
import type { PlanContext } from './context.js';
import { noteImage } from './leaves.js';
import type { Scope } from './scope.js';
import {
  needsFullSize,
  planSvgPrimitive,
  wholePixels,
  type Build,
  type GraphPlanner,
} from './svg-primitive-plan.js';
import { BLEED } from '../tiles/tile-grid.js';

/** A blur's resolution is halved until its standard deviation is at most this many pixels. */
const MAX_DEVIATION = 8;

/** Below this a blur changes no 8-bit value. */
const MIN_DEVIATION = 0.15;

/** Contents are painted at up to this multiple of a blur's resolution, and then downsampled. */
const OVERSAMPLING = 4;

/** Limits the demands in one plan. A chain of offsets and merges can double them at every step. */
const MAX_DEMANDS = 2048;

const FULL: Point = { x: 1, y: 1 };

export type FilterSource = {
  /** Where an image step finds its picture, and records its dependency on that picture. */
  readonly images?: { readonly context: PlanContext; readonly scope: Scope } | undefined;
} &
  /** Plans the contents under `scale` times the filter's matrix. */
  (
    | { readonly plan: (scale: Point, area: Box) => readonly Content[] }
    /** The input is the backdrop in this box, extended past its edges by reflection. */
    | { readonly backdrop: Box }
  );

/** A request for an area of a node's output. Each part of `scale` is a power of two, 1 or less. */
interface Demand {
  readonly scale: Point;
  area: Box;
  /** Creates the steps that produce the area. Earlier nodes' demands must be built first. */
  build?: Build;
  step?: FilterStep | undefined;
}

const scaled = (box: Box, { x, y }: Point): Box => transformBox(scaling(x, y), box);

/** Returns the scale at which to paint contents that will be downsampled to `scale`. */
const oversampled = ({ x, y }: Point): Point => ({
  x: Math.min(1, x * OVERSAMPLING),
  y: Math.min(1, y * OVERSAMPLING),
});

class FilterPlanner implements GraphPlanner {
  readonly steps: FilterStep[] = [];
  readonly #graph: FilterGraph;
  readonly matrix: Matrix;
  readonly #source: FilterSource;
  readonly #bounds: Map<number, Box>;
  readonly #demands = new Map<number, Demand[]>();
  #demandCount = 0;
  #area = EMPTY;

  constructor(graph: FilterGraph, matrix: Matrix, contents: Box, source: FilterSource) {
    this.#graph = graph;
    this.matrix = matrix;
    this.#source = source;
    this.#bounds = new Map([
      [SOURCE, contents],
      ...nodeBounds(graph, contents, contents).entries(),
    ]);
  }

  plan(area: Box): FilterStep | undefined {
    this.#area = area;
    const result = this.#demand(this.#graph.length - 1, FULL, area);
    const all: Demand[] = [];
    for (let index = this.#graph.length - 1; index >= SOURCE; index--) {
      for (const demand of this.#demands.get(index) ?? []) {
        const node = this.#graph[index];
        demand.build = node
          ? this.#expand(node, index, demand)
          : (): FilterStep | undefined => this.#supply(demand.scale, demand.area);
        all.push(demand);
      }
    }
    for (const demand of all.reverse()) demand.step = demand.build!();
    return result?.step;
  }

  want(index: number, scale: Point, area: Box): Build {
    const demand = this.#demand(index, scale, area);
    return () => demand?.step;
  }

  regionOf(index: number): Box {
    return this.#graph[index]?.region ?? this.#bounds.get(index)!;
  }

  paint(image: ImagePrimitive, scale: Point, bounds: Box): FilterStep {
    const { images } = this.#source;
    const matrix = multiply(scaling(scale.x, scale.y), this.matrix);
    if (images) noteImage(images.context, image, matrix, this.#area, images.scope);
    const picture = images?.context.pictures.get(image.src);
    const contents: Content[] = [{ type: 'run', bounds, matrix, leaves: [image] }];
    const version = `${picture?.version} ${picture?.bitmap.width}`;
    const step: FilterStep = { op: 'paint', bounds, scale, contents, version };
    this.steps.push(step);
    return step;
  }

  /**
   * Requests an area of a node's output. Nearby requests are merged into one demand. Distant ones,
   * as under a long offset, are kept separate.
   */
  #demand(index: number, scale: Point, wanted: Box): Demand | undefined {
    const pixels = (box: Box): Box => scaled(transformBox(this.matrix, box), scale);
    const [node, bounds] = [this.#graph[index], this.#bounds.get(index)!];
    let area = wanted;
    // As in browsers, a region includes every pixel that it touches. The contents' edges are
    // snapped.
    if (node?.region) area = intersect(wanted, roundOut(grow(pixels(node.region), -1e-6)));
    else if (node && floods(node)) area = intersect(wanted, roundOut(snap(pixels(bounds))));
    // The area is not clipped to the bounds. Distant items change the bounds, and a canvas's
    // antialiasing depends on where its edges are.
    const reaches = 'backdrop' in this.#source || overlaps(area, roundOut(pixels(bounds), BLEED));
    if (isEmpty(area) || !reaches) return undefined;
    const demands = this.#demands.get(index) ?? [];
    this.#demands.set(index, demands);
    let demand = demands.find(
      (other) =>
        other.scale.x === scale.x &&
        other.scale.y === scale.y &&
        areaOf(union(other.area, area)) <= 1.5 * (areaOf(other.area) + areaOf(area)),
    );
    if (demand) demand.area = union(demand.area, area);
    else if (++this.#demandCount > MAX_DEMANDS) throw tooCostly('filters', 'work');
    else demands.push((demand = { scale, area }));
    return demand;
  }

  add(op: PixelOp, bounds: Box, inputs: (FilterStep | undefined)[], linear?: boolean): FilterStep {
    const step = { ...op, bounds, inputs, linear };
    this.steps.push(step);
    return step;
  }

  /** Adds a resampling step, if one is needed. `from` maps `area` to the input's pixels. */
  #sample(input: FilterStep | undefined, from: Matrix, area: Box): FilterStep | undefined {
    if (input && sameMatrix(from, IDENTITY) && encloses(area, input.bounds)) return input;
    const bounds =
      input && intersect(area, roundOut(transformBox(invert(from)!, grow(input.bounds, 0.5))));
    return !bounds || isEmpty(bounds)
      ? undefined
      : this.add({ op: 'sample', from }, bounds, [input]);
  }

  #expand(node: FilterNode, index: number, { scale, area }: Demand): Build {
    if (node.op === 'svg') {
      const fine = needsFullSize(node) ? FULL : oversampled(scale);
      const wanted = scaled(area, { x: fine.x / scale.x, y: fine.y / scale.y });
      const build = planSvgPrimitive(this, node, index, fine, wanted);
      return () => this.#averaged(build(), fine, scale);
    }
    const matrix = multiply(scaling(scale.x, scale.y), this.matrix);
    const [input = SOURCE] = node.inputs;
    if (node.op === 'offset') {
      const [x, y] = [node.x * matrix[0], node.y * matrix[3]];
      const from = this.#demand(input, scale, roundOut(translate(area, -x, -y)));
      return () => this.#sample(from?.step, translation(-x, -y), area);
    }
    if (node.op === 'shader') {
      const reach = Math.min(
        MAX_REACH,
        Math.ceil(node.reach * Math.max(Math.abs(matrix[0]), Math.abs(matrix[3]))),
      );
      const from = this.#demand(input, scale, grow(area, reach + 1));
      return () => this.add({ ...node, matrix }, area, [from?.step]);
    }
    if (!('x' in node)) {
      const from = node.inputs.map((each) => this.#demand(each, scale, area));
      return () => {
        const inputs = from.map((each) => each?.step);
        const given = inputs.reduce((box, step) => union(box, step?.bounds ?? EMPTY), EMPTY);
        const bounds = floods(node) ? area : intersect(area, given);
        return isEmpty(bounds) ? undefined : this.add(node, bounds, inputs, node.linear);
      };
    }

    const { op, linear } = node;
    const limit = op === 'blur' ? MAX_FILTER_DEVIATION : Infinity;
    const size = {
      x: cappedBlur(node.x, limit, this.matrix[0]) * Math.abs(matrix[0]),
      y: cappedBlur(node.y, limit, this.matrix[3]) * Math.abs(matrix[3]),
    };
    const shrink = (length: number): number =>
      op === 'blur' && length > MAX_DEVIATION
        ? 2 ** Math.floor(Math.log2(MAX_DEVIATION / length))
        : 1;
    const small = { x: shrink(size.x), y: shrink(size.y) };
    const passes = (['x', 'y'] as const).flatMap((axis): AxisOp[] => {
      const length = size[axis] * small[axis];
      if (op !== 'blur')
        return length < 0.5 ? [] : [{ op, axis, size: Math.min(MAX_REACH, Math.round(length)) }];
      // Downsampling and upsampling add a little blur of their own.
      return length < MIN_DEVIATION
        ? []
        : [{ op, axis, size: small[axis] < 1 ? Math.sqrt(length ** 2 - 0.25) : length }];
    });
    const shrunk = small.x * small.y < 1;
    const areas = [shrunk ? roundOut(scaled(area, small), 1) : area];
    for (const pass of passes.toReversed()) areas.unshift(grow(areas[0]!, ...passReach(pass)));
    const from = this.#demand(input, { x: scale.x * small.x, y: scale.y * small.y }, areas[0]!);
    return () => {
      let step = from?.step;
      if (!step) return undefined;
      for (const [order, pass] of passes.entries()) {
        const bounds = intersect(areas[order + 1]!, grow(step.bounds, ...passReach(pass)));
        if (isEmpty(bounds)) return undefined;
        step = this.add(pass, bounds, [step], linear);
      }
      if (!shrunk && passes.length > 0) return step;
      return this.#sample(step, scaling(small.x, small.y), area);
    };
  }

  #supply(scale: Point, area: Box): FilterStep | undefined {
    const source = this.#source;
    if ('plan' in source) {
      const fine = oversampled(scale);
      const bounds = scaled(area, { x: fine.x / scale.x, y: fine.y / scale.y });
      // Planning the contents paints their tiles, so this check cannot be left to `checkCost`.
      const reach = scaled(transformBox(this.matrix, this.#bounds.get(SOURCE)!), fine);
      if (areaOf(intersect(bounds, reach)) > MAX_PASS_PIXELS) throw tooCostly('filters', 'memory');
      const contents = source.plan(fine, bounds);
      const painted = intersect(bounds, boundsOfAll(contents));
      if (isEmpty(painted)) return undefined;
      this.steps.push({ op: 'paint', bounds: painted, scale: fine, contents });
      return this.#averaged(this.steps.at(-1), fine, scale);
    }
    const read = intersect(
      wholePixels(scaled(source.backdrop, scale)),
      grow(area, Math.max(area.maxX - area.minX, area.maxY - area.minY)),
    );
    const shown = intersect(scaled(read, { x: 1 / scale.x, y: 1 / scale.y }), source.backdrop);
    if (isEmpty(read) || isEmpty(shown)) return undefined;
    this.steps.push({ op: 'backdrop', bounds: shown });
    const step = this.#averaged(this.steps.at(-1), FULL, scale);
    return this.add({ op: 'extend', edge: 'mirror', box: read }, area, [step]);
  }

  /** Halves the resolution of a step that was made at the scale `fine`, until it is at `scale`. */
  #averaged(step: FilterStep | undefined, fine: Point, scale: Point): FilterStep | undefined {
    const ratio = { x: scale.x < fine.x ? 2 : 1, y: scale.y < fine.y ? 2 : 1 };
    if (!step || ratio.x * ratio.y === 1) return step;
    const larger = this.#averaged(step, fine, { x: scale.x * ratio.x, y: scale.y * ratio.y })!;
    const bounds = roundOut(scaled(larger.bounds, { x: 1 / ratio.x, y: 1 / ratio.y }));
    return this.add({ op: 'sample', from: scaling(ratio.x, ratio.y) }, bounds, [larger]);
  }
}

/**
 * Plans a filter for `area`. `matrix` maps the filter's space to pixels, and must be upright unless
 * the graph is pointwise. `contents` is the source's bounding box, in the filter's space.
 */
export function planFilter(
  graph: FilterGraph,
  matrix: Matrix,
  area: Box,
  contents: Box,
  source: FilterSource,
): Filtered | undefined {
  const planner = new FilterPlanner(graph, matrix, contents, source);
  const result = planner.plan(area);
  if (!result) return undefined;
  const used = new Set<FilterStep | undefined>([result]);
  for (const step of used)
    if (step && 'inputs' in step) for (const input of step.inputs) used.add(input);
  return {
    type: 'filter',
    bounds: result.bounds,
    steps: planner.steps.filter((step) => used.has(step)),
  };
}
