/**
 * Estimates the cost of painting a plan, so that a plan over the limits is refused before it
 * starts.
 */
import { areaOf, grow, type Box } from '../geometry/box.js';
import { passReach, withLastUses } from './filter-steps.js';
import type { Content, FilterStep } from './plan.js';

/** A scene asks for more work or memory than is allowed. */
export class LimitError extends RangeError {}

/** Work counts the pixels of filter passes. A plan may take this much, and more for each of its pixels. */
const MAX_WORK = 2 ** 25;
const WORK_PER_PIXEL = 128;

/** A canvas copies or blends this many pixels in the time that a pass takes for one. */
const COPIES_PER_PASS = 16;

/**
 * The limit on the memory of the surfaces and passes alive at once, and the extra for each pixel.
 */
const MAX_BYTES = 2 ** 28;
const BYTES_PER_PIXEL = 128;

/** A surface has a byte for each channel, and a pass in software has four. */
const SURFACE_BYTES = 4;
const PASS_BYTES = 16;

/** No pass can have more pixels than this in a tile. */
export const MAX_PASS_PIXELS = MAX_BYTES / PASS_BYTES;

type Cause = 'filters' | 'planes in perspective' | 'overlapping layers and groups';

export function tooCostly(cause: Cause, need: 'work' | 'memory'): LimitError {
  return new LimitError(`The scene's ${cause} need more ${need} than a frame is allowed`);
}

function passArea(step: FilterStep): number {
  if (step.op === 'kernel') return areaOf(grow(step.bounds, ...step.reach));
  return areaOf('axis' in step ? grow(step.bounds, ...passReach(step)) : step.bounds);
}

/** Throws a `LimitError` if painting `contents` over `bounds` would pass a limit. */
export function checkCost(contents: readonly Content[], bounds: Box): void {
  const maxWork = MAX_WORK + WORK_PER_PIXEL * areaOf(bounds);
  const maxBytes = MAX_BYTES + BYTES_PER_PIXEL * areaOf(bounds);
  let work = 0;

  /**
   * Adds `pixels` to the work, checks the work and `bytes` against the limits, and returns `bytes`.
   */
  function spend(cause: Cause, pixels: number, bytes: number): number {
    if ((work += pixels) > maxWork) throw tooCostly(cause, 'work');
    if (bytes > maxBytes) throw tooCostly(cause, 'memory');
    return bytes;
  }

  function filter(steps: readonly FilterStep[], bytes: number): void {
    for (const [step, finished] of withLastUses(steps)) {
      // A dilation or an erosion goes over its pixels once for each doubling of its radius.
      const rounds = step.op === 'dilate' || step.op === 'erode' ? Math.log2(2 * step.size) : 1;
      bytes += areaOf(step.bounds) * PASS_BYTES;
      const formula = step.op === 'kernel' ? areaOf(step.bounds) * step.cost : 0;
      spend('filters', passArea(step) * rounds + formula, bytes + passArea(step) * PASS_BYTES);
      if (step.op === 'paint') walk(step.contents, bytes);
      for (const input of finished) bytes -= areaOf(input.bounds) * PASS_BYTES;
    }
  }

  function walk(contents: readonly Content[], bytes: number): void {
    for (const content of contents) {
      if (content.type === 'filter') {
        filter(content.steps, bytes);
      } else if (content.type === 'warp') {
        const held = bytes + areaOf(content.source) * SURFACE_BYTES;
        walk(content.contents, spend('planes in perspective', areaOf(content.bounds), held));
      } else if (content.type === 'stack') {
        const soft = content.clips?.some((clip) => 'shape' in clip);
        const area = content.surface ? areaOf(content.surface) : soft ? areaOf(content.bounds) : 0;
        const held = bytes + area * SURFACE_BYTES;
        spend('overlapping layers and groups', area / COPIES_PER_PASS, held);
        if (content.backdrop) filter(content.backdrop.steps, held);
        walk(content.contents, held);
      }
    }
  }

  walk(contents, 0);
}
