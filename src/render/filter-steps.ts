/** What the planner and both renderers must agree on about a filter's steps. */
import type { CompositeOperator } from '../display-list/filter-graph.js';
import { BLUR_REACH } from '../display-list/leaf-geometry.js';
import type { AxisOp, FilterStep } from './plan.js';

/** The furthest that a morphology, a displacement or a shader reads, in pixels of its pass. */
export const MAX_REACH = 1024;

/** How many pixels a pass reads to each side. */
export function passReach({ op, axis, size }: AxisOp): [x: number, y: number] {
  // Each of three box blurs may reach a pixel further than its share.
  const reach = op === 'blur' ? Math.ceil(size * BLUR_REACH) + 2 : size;
  return axis === 'x' ? [reach, 0] : [0, reach];
}

/**
 * Maps each step to the inputs that no later step reads, which can be released after it has run.
 */
export function withLastUses(steps: readonly FilterStep[]): Map<FilterStep, FilterStep[]> {
  const lastReader = new Map<FilterStep, FilterStep>();
  for (const step of steps) {
    if ('inputs' in step) for (const input of step.inputs) if (input) lastReader.set(input, step);
  }
  const finished = new Map(steps.map((step): [FilterStep, FilterStep[]] => [step, []]));
  for (const [input, reader] of lastReader) finished.get(reader)!.push(input);
  return finished;
}

/**
 * Returns the six coefficients that express a composite operator as
 * `k1·front·back + (k2 + k3·back's alpha)·front + (k4 + k5·front's alpha)·back + k6`.
 */
export function compositeTerms(operator: CompositeOperator, k: readonly number[] = []): number[] {
  const [k1 = 0, k2 = 0, k3 = 0, k4 = 0] = k;
  return {
    over: [0, 1, 0, 1, -1, 0],
    in: [0, 0, 1, 0, 0, 0],
    out: [0, 1, -1, 0, 0, 0],
    atop: [0, 0, 1, 1, -1, 0],
    xor: [0, 1, -1, 1, -1, 0],
    lighter: [0, 1, 0, 1, 0, 0],
    arithmetic: [k1, k2, 0, k3, 0, k4],
  }[operator];
}
