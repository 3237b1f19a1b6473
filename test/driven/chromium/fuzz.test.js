// The first inputs of `npm run soak -- parsers`.
import { expect } from '@open-wc/testing';
import { fuzz, PARSERS } from '../../soak/fuzz/fuzz.js';

const INPUTS = 1000;

describe('mutated input', () => {
  for (const parser of PARSERS) {
    it(`breaks no promise of the parser of ${parser}`, () => {
      const { faults, taken } = fuzz(parser, 1, 0, INPUTS);
      expect(faults).to.eql([]);
      expect(taken, 'inputs that got to its end').to.be.above(INPUTS / 50);
    });
  }
});
