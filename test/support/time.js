import { manualClock } from '../../components/testing/api.ts';

/**
 * Gives each test a manual clock. Call it after `useStage()`, whose clean-up must come first. This
 * `advance` waits for no decode, so that a test can hold one back.
 */
export function useClock() {
  let clock;
  beforeEach(() => (clock = manualClock()));
  afterEach(() => {
    const { timers } = clock;
    clock.restore();
    if (timers > 0) throw new Error('The clock was left running');
  });

  return {
    get now() {
      return clock.elapsed;
    },
    get timers() {
      return clock.timers;
    },
    get nextDue() {
      return clock.nextDue;
    },
    /** Moves on, firing each timer at its time. */
    advance(milliseconds) {
      const end = clock.elapsed + milliseconds;
      while (clock.elapsed + clock.nextDue <= end) clock.jump(Math.max(0, clock.nextDue));
      clock.jump(end - clock.elapsed);
    },
    jump: (milliseconds) => clock.jump(milliseconds),
  };
}
