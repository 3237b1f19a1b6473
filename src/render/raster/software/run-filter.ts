/**
 * Runs filters in script. Not every browser's canvas has filters, and none can run an SVG filter
 * graph in a worker.
 */
import { grow } from '../../../geometry/box.js';
import { passReach, withLastUses } from '../../filter-steps.js';
import { kernels } from '../../on-demand.js';
import type { FilterStep, PixelStep } from '../../plan.js';
import type { RendererHost } from '../../renderer.js';
import { applyColorOp } from './color-ops.js';
import { Pixels, toLinear, toSrgb } from './pixels.js';
import { alongLines, blurLine, extend, morphLine, sample } from './spatial-ops.js';

function run(step: PixelStep, [first, second]: (Pixels | undefined)[], host: RendererHost): Pixels {
  const { bounds } = step;
  const read = (input: Pixels | undefined, box = bounds): Pixels =>
    step.linear ? toLinear(Pixels.copy(input, box)) : Pixels.copy(input, box);
  const written = (result: Pixels): Pixels => (step.linear ? toSrgb(result) : result);
  switch (step.op) {
    case 'sample':
      return sample(first, step.from, bounds);
    case 'extend':
      return extend(first, step, bounds);
    case 'kernel': {
      const kernel = kernels.code!.KERNELS[step.name];
      const around = grow(bounds, ...step.reach);
      const inputs = [
        kernel.moves ? Pixels.copy(first, around) : read(first, around),
        read(second),
      ] as const;
      const result = new Pixels(bounds);
      kernel.run(step.values, result, ...inputs);
      for (const input of inputs) input.release();
      return kernel.moves ? result : written(result);
    }
    case 'shader':
      host.problem({ name: 'NotSupportedError', message: 'A shader needs the WebGL2 renderer' });
      return Pixels.copy(first, bounds);
    case 'blur':
    case 'dilate':
    case 'erode': {
      const lines = read(first, grow(bounds, ...passReach(step)));
      const pick = step.op === 'dilate' ? Math.max : Math.min;
      alongLines(
        lines,
        step.axis,
        step.op === 'blur' ? blurLine(step.size) : morphLine(step.size, pick),
      );
      const result = Pixels.copy(lines, bounds);
      lines.release();
      return written(result);
    }
    default: {
      const result = read(first);
      const back = step.inputs.length > 1 ? read(second) : undefined;
      applyColorOp(step, result.data, (back ?? result).data);
      back?.release();
      return written(result);
    }
  }
}

export function runFilter(
  steps: readonly FilterStep[],
  host: RendererHost,
  source: (step: FilterStep) => ImageData | undefined,
): ImageData {
  const results = new Map<FilterStep | undefined, Pixels>();
  for (const [step, finished] of withLastUses(steps)) {
    if ('inputs' in step) {
      results.set(
        step,
        run(
          step,
          step.inputs.map((input) => results.get(input)),
          host,
        ),
      );
    } else {
      const image = source(step);
      results.set(step, image ? Pixels.from(image, step.bounds) : new Pixels(step.bounds));
    }
    for (const input of finished) results.get(input)!.release();
  }
  const last = results.get(steps.at(-1))!;
  const image = last.toImageData();
  last.release();
  return image;
}
