/** Runs a filter's steps as shader passes. */
import { invert, multiply, translation, type Matrix } from '../../../geometry/matrix.js';
import { projectionOf } from '../../../geometry/projection.js';
import { BLEND_MODES } from '../../../display-list/effects.js';
import { compositeTerms, passReach, withLastUses } from '../../filter-steps.js';
import { kernels } from '../../on-demand.js';
import type { FilterStep, PixelStep } from '../../plan.js';
import type { GlSurface } from './gl-surface.js';
import type { Program, UniformValues } from './program.js';
import { fragment, userFragment, type ProgramName } from './shaders.js';

function matrixUniforms(values: readonly number[]): UniformValues {
  return {
    weights: values.filter((_, index) => index % 5 < 4),
    offsets: values.filter((_, index) => index % 5 === 4),
  };
}

function run(step: PixelStep, target: GlSurface, inputs: (GlSurface | undefined)[]): void {
  const { device, host } = target.resources;
  const { bounds, linear = false } = step;
  const pass = (name: ProgramName, uniforms: UniformValues): void =>
    target.pass(device.programs[name], bounds, inputs, { linear, opacity: 1, ...uniforms });
  /** Runs a pass with a lookup table, in rows of 256 pixels, in place of the second input. */
  const withTable = (program: Program, table?: Uint8Array, uniforms?: UniformValues): void => {
    const texture = table && device.texture({ width: 256, height: table.length / 1024 }, table);
    const second = texture ? { texture, bounds } : inputs[1];
    target.pass(program, bounds, [inputs[0], second], { linear, ...uniforms });
    texture?.close();
  };
  switch (step.op) {
    case 'flood':
      return pass('matrix', { offsets: step.color });
    case 'matrix':
      return pass('matrix', matrixUniforms(step.values));
    case 'blend':
      return pass('blend', { mode: BLEND_MODES.indexOf(step.mode) });
    case 'composite':
      return pass('composite', { k: compositeTerms(step.operator, step.k) });
    case 'extend':
      return pass('extend', { box: target.local(step.box), [step.edge]: true });
    case 'kernel': {
      const kernel = kernels.code!.KERNELS[step.name];
      const program = device.compiled(fragment(kernel.glsl));
      return withTable(program, kernel.table?.(step.values), step.values);
    }
    case 'sample':
      return inputs[0] && target.drawSampled(inputs[0], projectionOf(step.from), bounds, 1);
    case 'transfer': {
      const bytes = Uint8Array.from(step.table, (value) => Math.round(value * 255));
      return withTable(device.programs.transfer, bytes);
    }
    case 'shader': {
      const program = device.compiled(userFragment(step.source));
      if (program.error !== null) {
        host.problem({
          name: 'SyntaxError',
          message: `A shader did not compile: ${program.error}`,
        });
        return pass('copy', {});
      }
      const toPixels = multiply(translation(-bounds.minX, -bounds.minY), step.matrix);
      const rows = (matrix: Matrix): number[] => projectionOf(matrix).flat();
      const places = { moz_toPixels: rows(toPixels), moz_fromPixels: rows(invert(toPixels)!) };
      return target.pass(program, bounds, inputs, { ...step.uniforms, ...places });
    }
    default:
      return pass(step.op === 'blur' ? 'blur' : 'morph', {
        axis: step.axis === 'x' ? [1, 0] : [0, 1],
        size: step.size,
        reach: Math.max(...passReach(step)),
        grows: step.op === 'dilate',
      });
  }
}

export function runGlFilter(
  maker: GlSurface,
  steps: readonly FilterStep[],
  source: (step: FilterStep) => GlSurface,
): GlSurface {
  const results = new Map<FilterStep | undefined, GlSurface>();
  for (const [step, finished] of withLastUses(steps)) {
    const target = 'inputs' in step ? maker.create(step.bounds) : source(step);
    if ('inputs' in step)
      run(
        step,
        target,
        step.inputs.map((input) => results.get(input)),
      );
    results.set(step, target);
    for (const input of finished) results.get(input)!.release();
  }
  return results.get(steps.at(-1))!;
}
