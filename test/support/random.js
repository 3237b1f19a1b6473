/** Returns a seeded function that gives a number from 0 up to its argument. */
export function randomSource(seed) {
  return (limit) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit;
}
