// Small changes to valid samples, so that most of an input still parses and the fault lies deep.
import { randomSource } from '../../support/random.js';

/** A repeated piece makes an input this long at most. Work that is quadratic shows by then. */
const LONGEST = 100_000;

const BYTES = [[0], [1], [0x7f], [0x80], [0xff], [0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 8]];
BYTES.push([0xff, 0xff], [0x7f, 0xff, 0xff, 0xff], [0xff, 0xff, 0xff, 0xff]);

const NUMBERS = [0, -1, 0.5, 1e-9, 5e-324, 255, 4096, 65536, 1e6, 2 ** 31, 2 ** 53, 1e308, -1e308];

const WORDS = [
  ...' \t\n\r\f\0,;:=()[]{}"\'\\/*%#.-+e\u00a0\ufeff\ud800😀',
  ...['/*', '*/', '--', '1e999', '9'.repeat(400), 'NaN', 'calc(', 'calc(infinity)', 'none'],
  ...['__proto__', 'constructor', '!important', ...NUMBERS.map(String)],
];

/** What CSS takes in place of a number, or of one with its unit. */
const COMPUTED = ['none', 'calc(NaN)', 'calc(1px / 0)', 'sibling-index()', 'calc(sign(1em) * 1px)'];
COMPUTED.push('calc(1deg * sibling-count())', 'sign(1vw - 1px)', 'calc(1px + 1%)', 'env(x, 1px)');

const VALUES = [null, true, '', 'none', [], {}, [[]], [null], ...NUMBERS];

export class Mutator {
  /** The same seed and index give the same choices. */
  constructor(seed, index = 0) {
    // Neighbouring seeds of a linear generator stay in step, so they are scattered first.
    let state = Math.imul(seed, 0x9e3779b1) ^ index;
    for (const factor of [0x85ebca6b, 0xc2b2ae35])
      state = Math.imul(state ^ (state >>> 15), factor);
    this.random = randomSource(state ^ (state >>> 16));
  }

  below(limit) {
    return Math.floor(this.random(limit));
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  bytes(samples) {
    const word = () => (this.below(2) ? this.pick(BYTES) : [this.below(256)]);
    return Uint8Array.from(this.#edit(samples, word, true));
  }

  text(samples) {
    let text = this.#edit(samples, () => this.pick(WORDS), false);
    // A number that is changed in place leaves the syntax whole.
    if (this.below(3) === 0)
      text = this.pick(samples).replace(/[\d.]+/g, (n) => (this.below(4) ? n : this.pick(NUMBERS)));
    else if (this.below(10) === 0)
      text = this.pick(samples).replace(/\b[\d.]+[a-z%]*/g, (n) =>
        this.below(4) ? n : this.pick(COMPUTED),
      );
    return text;
  }

  json(samples) {
    const root = structuredClone(this.pick(samples));
    for (let edits = 1 + this.below(3); edits > 0; edits--) {
      const [owner, key] = this.pick(placesIn(root)) ?? [root, 0];
      const [donor, donated] = this.pick(placesIn(this.pick(samples)));
      const [old, way] = [owner[key], this.below(10)];
      if (way === 0) delete owner[key];
      else if (way === 1) owner[key] = structuredClone(this.pick(VALUES));
      else if (way === 2) owner[this.pick([key, donated])] = structuredClone(donor[donated]);
      else if (typeof old === 'number') owner[key] = this.pick([...NUMBERS, -old, old * 1000]);
      else if (typeof old === 'string') owner[key] = this.text([old]);
      else if (Array.isArray(old)) old.push(...structuredClone(old));
    }
    return root;
  }

  /** For strings and arrays alike. In a binary file most edits keep the offsets. */
  #edit(samples, word, inPlace) {
    let input = this.pick(samples);
    const piece = (from) => {
      const start = this.below(from.length);
      return from.slice(start, start + 1 + this.below(this.pick([2, 8, 64])));
    };
    for (let edits = 1 + this.below(3); edits > 0; edits--) {
      const at = this.below(input.length + 1);
      const way = this.below(inPlace ? 12 : 6);
      let added = way === 0 ? piece(this.pick(samples)) : way === 1 ? input.slice(0, 0) : word();
      let removed = way === 1 ? this.pick([1, 4, 16, Infinity]) : way < 4 ? 0 : added.length;
      if (this.below(500) === 0) {
        added = this.below(2)
          ? word()
          : input.slice(at, at + 1 + this.below(this.pick([1, 8, 64])));
        while (added.length > 0 && added.length * 2 < LONGEST) added = added.concat(added);
        removed = 0;
      }
      input = input.slice(0, at).concat(added, input.slice(at + removed));
    }
    return input;
  }
}

function placesIn(value, places = []) {
  if (typeof value !== 'object' || value === null) return places;
  for (const key of Object.keys(value)) {
    places.push([value, key]);
    placesIn(value[key], places);
  }
  return places;
}
