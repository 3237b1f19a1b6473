// 200,000 dots in typed arrays, each with its own size and one of seven colours.
import { COLORS, VIEW } from '../cards.js';

const COUNT = 200_000;

let seed = 1;
const random = (limit) =>
  ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit;

const dots = {
  shape: new URLSearchParams(location.search).get('shape'),
  positions: new Float32Array(COUNT * 2).map((_, at) => random(at % 2 ? VIEW.height : VIEW.width)),
  sizes: new Float32Array(COUNT).map(() => 2 + random(3)),
  /** Indexes into `COLORS`. They come a series at a time, which is the order that a canvas draws fastest. */
  kinds: new Uint8Array(COUNT).map((_, at) => (at / COUNT) * COLORS.length),
};

/** A contender has `draw(dots)`, and `settled()`, which resolves when that is on the screen. */
export function offer({ draw, settled }) {
  window.scene = { settled, build: () => draw(dots) };
}
