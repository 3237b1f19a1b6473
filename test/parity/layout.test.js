import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import '../../components/moz-img/define.ts';
import { IS_WEBKIT } from '../../src/platform/engine.ts';
import { make, pictureOf, show, useStage, visit } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { centre, pixel, RED, screenshot, WHITE } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, until } from '../support/wait.js';
import { boxes, build, CONTAINERS, DISPLAYS, SIZINGS } from './layout-cases.js';

/** The rows of the table in docs/differences.md. */
function differs({ container, sizing, display, large }) {
  if (container.startsWith('stretching')) return true;
  if (sizing === 'height and reset' || (sizing === 'fill' && container === 'centring grid'))
    return true;
  if (container === 'flex row') return large || /^(width|reset with|max-height)/.test(sizing);
  if (container === 'beside a float') return large && display === 'block';
  const centresOverflow = container === 'centring grid' && large && sizing === 'natural';
  return IS_WEBKIT && (/max-height|both maxima|fill/.test(sizing) || centresOverflow);
}

const anyCase = fc
  .record({
    container: fc.constantFrom(...Object.keys(CONTAINERS)),
    sizing: fc.constantFrom(...Object.keys(SIZINGS)),
    display: fc.constantFrom(...DISPLAYS),
    large: fc.boolean(),
  })
  .filter((each) => !differs(each));

const SHRINK_TO_FIT = ['table cell', 'flex child', 'float', 'link', 'button', '1fr track'];
const RESET = SHRINK_TO_FIT.flatMap((container) =>
  ['reset', 'reset with attributes'].map((sizing) => ({
    container,
    sizing,
    display: 'block',
    large: true,
  })),
);

for (const [engine, seed] of [
  ['browser', 4021],
  ['managed', 977],
])
  describe(`<moz-img> lays out as <img> does, on the ${engine} engine`, () => {
    useStage({ engine });

    it('in generated containers, with generated sizing', async () => {
      const [small, large] = await Promise.all([
        solid('red', 120, 60).then(serve),
        solid('red', 1600, 800).then(serve),
      ]);
      const { body } = (await visit('', {}, { width: 700, height: 500 })).contentDocument;
      const cases = [...RESET, ...fc.sample(fc.noBias(anyCase), { seed, numRuns: 50 })];
      const pairs = cases.map((each) =>
        ['moz-img', 'img'].map((tag) =>
          build(tag, each, { src: (each.large ? large : small).url }, body),
        ),
      );
      await Promise.all(pairs.flat().map(loaded));
      const unlike = cases.filter((_, at) => {
        const [ours, theirs] = pairs[at].map(boxes);
        return ours.some((length, n) => Math.abs(length - theirs[n]) > 1);
      });
      expect(unlike).to.eql([]);
    });

    it('with display: inline', async () => {
      const { url } = await serve(await solid('red', 200, 100));
      const style = 'display: inline; height: 20px; vertical-align: top';
      const parent = make('div', { style: 'width: 200px; height: 100px; font-size: 0' });
      const element = await show({ src: url, style }, parent);
      const after = make('i', { style: 'display: inline-block' }, parent);
      await until(() => after.offsetLeft === 40);
      const shot = await screenshot(parent);
      expect([pixel(shot, 20, 10), pixel(shot, 45, 10), centre(shot)]).to.eql([RED, WHITE, WHITE]);
      element.style.cssText = 'display: block; width: 100%';
      await until(() => pictureOf(element).offsetWidth === 200);
    });

    it('in a box of another shape, with a tall picture', async () => {
      const { url } = await serve(await solid('red', 100, 400));
      const element = await show({
        src: url,
        style: 'width: 80px; aspect-ratio: 2; object-fit: cover',
      });
      expect([element.offsetHeight, pictureOf(element).offsetHeight]).to.eql([40, 40]);
    });
  });
