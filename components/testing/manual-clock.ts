import { clockOf, type TimeSource } from '../../src/image/core/clock.js';
import { MANUAL_TIME, manualTime, type ManualTime } from '../../src/platform/manual-time.js';
import type { LayerAnimation } from '../../src/scene/model/animation/layer-animation.js';
import { SteppedAnimation } from './stepped-animation.js';

/**
 * A fake clock for all of a document's animations and streams. It moves only when it is advanced.
 */
export interface ManualClock {
  /** The milliseconds by which the clock has been advanced. */
  readonly elapsed: number;
  /** The number of pending timers. It is 0 while no image plays and no stream is watched. */
  readonly timers: number;
  /** The milliseconds until an image or a stream next has something to do, or `Infinity`. */
  readonly nextDue: number;
  /** Advances the clock, and waits for each frame on the way to be decoded and drawn. */
  advance(milliseconds: number): Promise<void>;
  /** Advances the clock at once, as a long task would. It skips frames and waits for no decode. */
  jump(milliseconds: number): void;
  /** Returns to real time. Everything continues from where it is. */
  restore(): void;
}

/**
 * Installs a manual clock for a document's animated images, streams and animators, and for new
 * layer animations.
 *
 * @example
 * const clock = manualClock();
 * await clock.advance(500);
 * clock.restore();
 */
export function manualClock(document: Document = globalThis.document): ManualClock {
  if (manualTime(document)) throw new Error('The document has a manual clock: restore() it first');
  const clock = clockOf(document);
  const real = clock.time;
  // The start is a whole number, so that sums of delays are exact.
  const start = Math.ceil(real.now());
  const pageStart = Math.ceil(performance.now());
  const timers = new Set<{ readonly due: number; readonly run: () => void }>();
  const decodes = new Set<Promise<unknown>>();
  const animations: SteppedAnimation[] = [];
  let elapsed = 0;

  const forImages: TimeSource = {
    now: () => start + elapsed,
    after(milliseconds, run) {
      const timer = { due: elapsed + milliseconds, run };
      timers.add(timer);
      return () => void timers.delete(timer);
    },
    late(frame) {
      decodes.add(frame);
      void frame.finally(() => decodes.delete(frame));
    },
  };
  const forLayers: ManualTime = {
    now: () => pageStart + elapsed,
    adopt(animation, endTime) {
      animations.push(new SteppedAnimation(animation as LayerAnimation, endTime));
      return animations.at(-1) as typeof animation;
    },
  };

  const nextDue = (): number => Math.min(...Array.from(timers, ({ due }) => due - elapsed));

  function check(milliseconds: number): void {
    if (manualTime(document) !== forLayers) throw new Error('The clock has been restored');
    if (!(Number.isFinite(milliseconds) && milliseconds >= 0))
      throw new RangeError(`A clock moves by a finite number, 0 or more, not ${milliseconds}`);
  }

  function jump(milliseconds: number): void {
    check(milliseconds);
    elapsed += milliseconds;
    for (const animation of animations) animation.step(milliseconds);
    // A set's iterator also visits the timers that are added on the way.
    for (const timer of timers) if (timer.due <= elapsed && timers.delete(timer)) timer.run();
  }

  clock.time = forImages;
  Object.defineProperty(document, MANUAL_TIME, { value: forLayers, configurable: true });
  return {
    get elapsed() {
      return elapsed;
    },
    get timers() {
      return timers.size;
    },
    get nextDue() {
      return nextDue();
    },
    jump,
    async advance(milliseconds) {
      check(milliseconds);
      let left = milliseconds;
      do {
        const step = decodes.size > 0 ? 0 : Math.max(0, Math.min(left, nextDue()));
        jump(step);
        left -= step;
        await Promise.all(decodes);
      } while (left > 0 || decodes.size > 0 || nextDue() <= 0);
    },
    restore() {
      if (manualTime(document) !== forLayers) return;
      Reflect.deleteProperty(document, MANUAL_TIME);
      const lead = start + elapsed - real.now();
      clock.time = { ...real, now: () => real.now() + lead };
      for (const animation of animations.splice(0)) animation.release();
    },
  };
}
