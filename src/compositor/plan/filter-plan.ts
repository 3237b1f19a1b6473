/**
 * Turns a filter graph into passes for one box of pixels. It works back from that box to what each node
 * must give, so a blur is never cut at a tile's edge, and a wide one asks for its input small.
 */
import {
  areaOf,
  EMPTY,
  grow,
  intersect,
  isEmpty,
  overlaps,
  roundIn,
  roundOut,
  snap,
  translate,
  union,
  type Box,
  type Point,
} from '../../geometry/box.js';
import {
  invert,
  multiply,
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
import { cappedBlur, MAX_FILTER_DEVIATION } from '../../render/blur-limits.js';
import { passReach } from '../../render/filter-steps.js';
import { MAX_PASS_PIXELS, tooCostly } from '../../render/plan-cost.js';
import type { AxisOp, Content, Filtered, FilterStep, PixelOp } from '../../render/plan.js';
import { boundsOfAll } from './contents.js';
import { BLEED } from '../tiles/tile-grid.js';

/** A blur of more pixels than this is done at half the size, as often as it takes. */
const MAX_DEVIATION = 8;

/** Below this a blur changes no 8-bit value. */
const MIN_DEVIATION = 0.15;

/** Contents are painted at up to this many times the size that a blur wants, and then averaged down. */
const OVERSAMPLING = 4;

/** In pixels of the pass. */
const MAX_REACH = 1024;

/** A chain of offsets and merges can double the places that are wanted at every step. */
const MAX_DEMANDS = 2048;

const FULL: Point = { x: 1, y: 1 };

export type FilterSource =
  /** Plans the contents under `scale` times the filter's matrix. */
  | { readonly plan: (scale: Point, area: Box) => readonly Content[] }
  /** What is behind these pixels, continued past their edges by reflection. */
  | { readonly backdrop: Box };

/** Some pixels that are wanted of a node. `scale` is powers of two, 1 or less. */
interface Demand {
  readonly scale: Point;
  area: Box;
  /** Makes the steps that supply them, once the demands of earlier nodes have theirs. */
  build?: () => FilterStep | undefined;
  step?: FilterStep | undefined;
}

const scaled = (box: Box, { x, y }: Point): Box => transformBox(scaling(x, y), box);

class FilterPlanner {
  readonly steps: FilterStep[] = [];
  readonly #graph: FilterGraph;
  readonly #matrix: Matrix;
  readonly #source: FilterSource;
  readonly #bounds: Map<number, Box>;
  readonly #demands = new Map<number, Demand[]>();
  #demandCount = 0;

  constructor(graph: FilterGraph, matrix: Matrix, contents: Box, source: FilterSource) {
    this.#graph = graph;
    this.#matrix = matrix;
    this.#source = source;
    this.#bounds = new Map([
      [SOURCE, contents],
      ...nodeBounds(graph, contents, contents).entries(),
    ]);
  }

  plan(area: Box): FilterStep | undefined {
    const result = this.#demand(this.#graph.length - 1, FULL, area);
    const all: Demand[] = [];
    for (let index = this.#graph.length - 1; index >= SOURCE; index--) {
      for (const demand of this.#demands.get(index) ?? []) {
        const node = this.#graph[index];
        demand.build = node
          ? this.#expand(node, demand)
          : (): FilterStep | undefined => this.#supply(demand.scale, demand.area);
        all.push(demand);
      }
    }
    for (const demand of all.reverse()) demand.step = demand.build!();
    return result?.step;
  }

  /** Demands that overlap are met together. Far apart, as under a long offset, they are not. */
  #demand(index: number, scale: Point, wanted: Box): Demand | undefined {
    const pixels = (box: Box): Box => scaled(transformBox(this.#matrix, box), scale);
    const [node, bounds] = [this.#graph[index], this.#bounds.get(index)!];
    const region = node?.region ?? (node && floods(node) ? bounds : undefined);
    const area = region ? intersect(wanted, roundOut(snap(pixels(region)))) : wanted;
    // It is not cut to the bounds. Those move with far items, and a canvas's antialiasing with its edges.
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

  #add(op: PixelOp, bounds: Box, inputs: (FilterStep | undefined)[], linear?: boolean): FilterStep {
    const step = { ...op, bounds, inputs, linear };
    this.steps.push(step);
    return step;
  }

  /** `from` leads from `area` to the input's pixels. */
  #sample(input: FilterStep | undefined, from: Matrix, area: Box): FilterStep | undefined {
    const bounds =
      input && intersect(area, roundOut(transformBox(invert(from)!, grow(input.bounds, 0.5))));
    return !bounds || isEmpty(bounds)
      ? undefined
      : this.#add({ op: 'sample', from }, bounds, [input]);
  }

  #expand(node: FilterNode, { scale, area }: Demand): () => FilterStep | undefined {
    const matrix = multiply(scaling(scale.x, scale.y), this.#matrix);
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
      return () => this.#add({ ...node, matrix }, area, [from?.step]);
    }
    if (!('x' in node)) {
      const from = node.inputs.map((each) => this.#demand(each, scale, area));
      return () => {
        const inputs = from.map((each) => each?.step);
        const given = inputs.reduce((box, step) => union(box, step?.bounds ?? EMPTY), EMPTY);
        const bounds = floods(node) ? area : intersect(area, given);
        return isEmpty(bounds) ? undefined : this.#add(node, bounds, inputs, node.linear);
      };
    }

    const { op, linear } = node;
    const limit = op === 'blur' ? MAX_FILTER_DEVIATION : Infinity;
    const size = {
      x: cappedBlur(node.x, limit, this.#matrix[0]) * Math.abs(matrix[0]),
      y: cappedBlur(node.y, limit, this.#matrix[3]) * Math.abs(matrix[3]),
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
      // Averaging down and enlarging again blur a little themselves.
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
      for (const [index, pass] of passes.entries()) {
        const bounds = intersect(areas[index + 1]!, grow(step.bounds, ...passReach(pass)));
        if (isEmpty(bounds)) return undefined;
        step = this.#add(pass, bounds, [step], linear);
      }
      if (!shrunk && passes.length > 0) return step;
      return this.#sample(step, scaling(small.x, small.y), area);
    };
  }

  #supply(scale: Point, area: Box): FilterStep | undefined {
    const source = this.#source;
    if ('plan' in source) {
      const fine = {
        x: Math.min(1, scale.x * OVERSAMPLING),
        y: Math.min(1, scale.y * OVERSAMPLING),
      };
      return this.#averaged(fine, scale, area, (bounds) => {
        // Planning the contents paints their tiles, so this cannot wait until the plan is checked.
        const reach = scaled(transformBox(this.#matrix, this.#bounds.get(SOURCE)!), fine);
        if (areaOf(intersect(bounds, reach)) > MAX_PASS_PIXELS)
          throw tooCostly('filters', 'memory');
        const contents = source.plan(fine, bounds);
        const painted = intersect(bounds, boundsOfAll(contents));
        return isEmpty(painted)
          ? undefined
          : { op: 'paint', bounds: painted, scale: fine, contents };
      });
    }
    // Only pixels that lie wholly inside may be reflected, or the edge would fade.
    const box = roundIn(scaled(source.backdrop, scale));
    const whole = isEmpty(box) ? roundOut(scaled(source.backdrop, scale)) : box;
    const read = intersect(
      whole,
      grow(area, Math.max(area.maxX - area.minX, area.maxY - area.minY)),
    );
    const step = this.#averaged(FULL, scale, read, (bounds) => {
      const shown = intersect(bounds, source.backdrop);
      return isEmpty(shown) ? undefined : { op: 'backdrop', bounds: shown };
    });
    return step && this.#add({ op: 'mirror', box: read }, area, [step]);
  }

  /** `area` at `scale`, by halving what `make` gives at `fine`. */
  #averaged(
    fine: Point,
    scale: Point,
    area: Box,
    make: (bounds: Box) => FilterStep | undefined,
  ): FilterStep | undefined {
    const ratio = { x: scale.x < fine.x ? 2 : 1, y: scale.y < fine.y ? 2 : 1 };
    if (ratio.x * ratio.y === 1) {
      const step = make(area);
      if (step) this.steps.push(step);
      return step;
    }
    const larger = this.#averaged(
      fine,
      { x: scale.x * ratio.x, y: scale.y * ratio.y },
      scaled(area, ratio),
      make,
    );
    if (!larger) return undefined;
    const bounds = roundOut(scaled(larger.bounds, { x: 1 / ratio.x, y: 1 / ratio.y }));
    return this.#add({ op: 'sample', from: scaling(ratio.x, ratio.y) }, bounds, [larger]);
  }
}

/**
 * `matrix` leads from the filter's space to pixels, and must be upright unless the graph is pointwise.
 * `contents` holds the source, in the filter's space.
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
