/** Writes a group's shadows, filter, shader and tint as one filter graph. */
import { boxOf, type Box } from '../../geometry/box.js';
import { rgbaOf } from '../../display-list/color.js';
import { SOURCE, type FilterGraph, type FilterNode } from '../../display-list/filter-graph.js';
import { pairOf } from '../../display-list/svg-primitives.js';
import type { Pair } from '../../display-list/primitives.js';
import { multiplyBy, parseCssFilter } from '../validate/css-filter.js';
import type {
  Filter,
  FilterPrimitive,
  GroupProperties,
  TransferFunction,
} from '../display-item.js';

const SAME_COLORS = [1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0];

function transferred(curve: TransferFunction | undefined, value: number): number {
  if (!curve) return value;
  if (curve.type === 'linear') return (curve.slope ?? 1) * value + (curve.intercept ?? 0);
  if (curve.type === 'gamma')
    return (curve.amplitude ?? 1) * value ** (curve.exponent ?? 1) + (curve.offset ?? 0);
  const { values } = curve;
  if (values.length === 0) return value;
  if (curve.type === 'discrete')
    return values[Math.min(values.length - 1, Math.floor(value * values.length))]!;
  const place = value * (values.length - 1);
  const [low, high] = [values[Math.floor(place)]!, values[Math.ceil(place)]!];
  return low + (high - low) * (place % 1);
}

function changesNothing(node: FilterNode): boolean {
  if (node.op === 'matrix')
    return node.values.every((value, at) => Math.abs(value - SAME_COLORS[at]!) < 1e-9);
  if (node.op === 'transfer')
    return node.table.every((value, at) => Math.abs(value - (at >> 2) / 255) < 1e-9);
  return 'x' in node && node.x === 0 && node.y === 0;
}

class GraphBuilder {
  /** The index of the node that gives the result so far. */
  last = SOURCE;
  readonly #nodes: FilterNode[] = [];
  readonly #results = new Map<string, number>();

  /**
   * Returns the graph, or `undefined` if it changes nothing, so that such a filter does not isolate
   * its group.
   */
  finish(): FilterGraph | undefined {
    return this.last === SOURCE ? undefined : this.#nodes.slice(0, this.last + 1);
  }

  add(node: FilterNode): number {
    return !node.region && changesNothing(node) ? node.inputs[0]! : this.#nodes.push(node) - 1;
  }

  over(front: number, back: number, linear?: boolean): number {
    return this.add({ op: 'composite', operator: 'over', inputs: [front, back], linear });
  }

  /**
   * Adds the nodes for a shadow without its source. A shadow has one colour, so it blurs the same
   * in any colour space.
   */
  shadow(of: number, [x, y]: Pair, deviation: Pair, color = '#000'): number {
    const [red, green, blue, alpha] = rgbaOf(color);
    const values = [0, 0, 0, 0, red, 0, 0, 0, 0, green, 0, 0, 0, 0, blue, 0, 0, 0, alpha, 0];
    const colored = this.add({ op: 'matrix', values, inputs: [of] });
    const blurred = this.add({ op: 'blur', x: deviation[0], y: deviation[1], inputs: [colored] });
    return this.add({ op: 'offset', x, y, inputs: [blurred] });
  }

  filter(filter: Filter = []): void {
    const source = this.last;
    const steps = [filter]
      .flat()
      .flatMap((step) => (typeof step === 'string' ? parseCssFilter(step) : step));
    for (const step of steps) {
      const find = (name: string | undefined): number => {
        if (name === undefined) return this.last;
        return (
          this.#results.get(name) ??
          (name === 'SourceAlpha' ? this.shadow(source, [0, 0], [0, 0]) : source)
        );
      };
      const first = this.#nodes.length;
      this.last = this.#primitive(step, find);
      if (step.region) this.#cut(boxOf(step.region), first);
      if (step.result !== undefined) this.#results.set(step.result, this.last);
    }
  }

  /**
   * Clips the result to a region. Nodes before `first` belong to other steps, and must not change.
   */
  #cut(region: Box, first: number): void {
    if (this.last >= first && this.last === this.#nodes.length - 1)
      this.#nodes[this.last] = { ...this.#nodes[this.last]!, region };
    else this.last = this.add({ op: 'offset', x: 0, y: 0, inputs: [this.last], region });
  }

  #primitive(step: FilterPrimitive, find: (name: string | undefined) => number): number {
    const input = find(step.in);
    const linear = step.colorInterpolation === 'linearRGB';
    const common = { inputs: [input], linear };
    switch (step.type) {
      case 'flood':
        return this.add({
          ...common,
          op: 'flood',
          color: rgbaOf(step.color),
          inputs: [],
          linear: false,
        });
      case 'color-matrix':
        return this.add({ ...common, op: 'matrix', values: step.values });
      case 'component-transfer': {
        const curves = [step.red, step.green, step.blue, step.alpha];
        const table = Array.from({ length: 1024 }, (_, at) =>
          Math.max(0, Math.min(1, transferred(curves[at % 4], (at >> 2) / 255) || 0)),
        );
        return this.add({ ...common, op: 'transfer', table });
      }
      case 'blend':
        return this.add({
          op: 'blend',
          mode: step.mode ?? 'normal',
          inputs: [input, find(step.in2)],
          linear,
        });
      case 'composite': {
        const { operator = 'over' } = step;
        const k = operator === 'arithmetic' ? step.k : undefined;
        return this.add({
          ...common,
          op: 'composite',
          operator,
          k,
          inputs: [input, find(step.in2)],
        });
      }
      case 'merge':
        return step.inputs.map(find).reduce((back, front) => this.over(front, back, linear));
      case 'offset':
        return this.add({ op: 'offset', x: step.dx ?? 0, y: step.dy ?? 0, inputs: [input] });
      case 'drop-shadow': {
        const { dx = 0, dy = 0, stdDeviation = 0, color } = step;
        return this.over(input, this.shadow(input, [dx, dy], pairOf(stdDeviation), color), linear);
      }
      case 'blur':
      case 'morphology': {
        const [x, y] = pairOf(step.type === 'blur' ? step.stdDeviation : step.radius);
        const op = step.type === 'blur' ? 'blur' : (step.operator ?? 'erode');
        return this.add({ op, x, y, inputs: [input], linear });
      }
      default: {
        const inputs = step.type === 'turbulence' || step.type === 'image' ? [] : [input];
        if ('in2' in step) inputs.push(find(step.in2));
        return this.add({ ...common, op: 'svg', primitive: step, inputs });
      }
    }
  }
}

export function buildFilter({
  shadows = [],
  filter,
  shader,
  tint,
}: GroupProperties): FilterGraph | undefined {
  if (shadows.length === 0 && !filter && !shader && !tint) return undefined;
  const graph = new GraphBuilder();
  for (const { offsetX = 0, offsetY = 0, blur = 0, color } of shadows) {
    graph.last = graph.over(
      graph.last,
      graph.shadow(SOURCE, [offsetX, offsetY], [blur / 2, blur / 2], color),
    );
  }
  graph.filter(filter);
  if (shader) {
    const { source, uniforms = {}, reach = 0 } = shader;
    graph.last = graph.add({ op: 'shader', source, uniforms, reach, inputs: [graph.last] });
  }
  if (tint) graph.filter([multiplyBy(rgbaOf(tint))]);
  return graph.finish();
}
