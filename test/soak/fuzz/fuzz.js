import { Mutator } from './mutate.js';
import { TARGETS } from './targets.js';

export const PARSERS = Object.keys(TARGETS);

export function shown(input) {
  const text = JSON.stringify(input, (_, part) =>
    part instanceof Uint8Array ? String.fromCharCode(...part.subarray(0, 2000)) : part,
  );
  // What was repeated is shown once.
  return text
    .slice(0, 4000)
    .replace(/(.{1,24}?)\1{20,}/g, '$1$1…')
    .slice(0, 700);
}

function time(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** Gives a parser the inputs from `start` up to `end`. Each depends only on the seed and its index. */
export function fuzz(parser, seed, start, end) {
  const { make, check } = TARGETS[parser];
  const faults = new Map();
  let taken = 0;
  let slowest = { ms: 0 };
  for (let index = start; index < end; index++) {
    const input = make(new Mutator(seed, index));
    try {
      let ms = time(() => (taken += check(input)));
      // Once more, in case the machine was busy.
      if (ms > slowest.ms)
        ms = Math.min(
          ms,
          time(() => check(input)),
        );
      if (ms > slowest.ms) slowest = { ms, index, input };
    } catch (error) {
      const fault = `${error}`.slice(0, 200);
      if (!faults.has(fault)) faults.set(fault, `${fault}, for input ${index}: ${shown(input)}`);
    }
  }
  return { taken, faults: [...faults], slowest: { ...slowest, input: shown(slowest.input ?? '') } };
}
