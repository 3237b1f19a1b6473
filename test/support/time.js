import { clockOf } from '../../src/image/container/clock.ts';

/**
 * Gives each test's animations and streams a clock that moves only when the test says so. Call it
 * after `useStage()`, whose clean-up must come first.
 */
export function useClock() {
  const clock = clockOf(document);
  const real = clock.time;
  const timers = new Set();
  let now = 0;
  beforeEach(() => {
    clock.time = {
      now: () => now,
      after(milliseconds, run) {
        const timer = { due: now + milliseconds, run };
        timers.add(timer);
        return () => timers.delete(timer);
      },
    };
  });
  afterEach(() => {
    clock.time = real;
    if (timers.size > 0) throw new Error('The clock was left running');
  });

  const due = (time) => [...timers].find((timer) => timer.due <= time);
  const fire = (timer) => (timers.delete(timer), timer.run());
  return {
    get now() {
      return now;
    },
    /** How many timers are set. */
    get timers() {
      return timers.size;
    },
    /** How long until the first of them. */
    get nextDue() {
      return Math.min(...[...timers].map((timer) => timer.due - now));
    },
    /** Moves on, firing each timer at its time. */
    advance(milliseconds) {
      const end = now + milliseconds;
      for (let timer; (timer = due(end)); fire(timer)) now = Math.max(now, timer.due);
      now = end;
    },
    /** Moves on, and only then fires what was due, as after a long task. */
    jump(milliseconds) {
      now += milliseconds;
      for (let timer; (timer = due(now));) fire(timer);
    },
  };
}
