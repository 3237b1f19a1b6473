import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { expectAlikeButForEdges, pixel } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { makeView } from '../support/views.js';

/** Closed and open subpaths of every command, which cross themselves and the view's edges. */
function scribble(random) {
  const point = () => `${(random(800) - 100).toFixed(1)} ${(random(600) - 100).toFixed(1)}`;
  const curves = () =>
    `M${point()}L${point()}C${point()} ${point()} ${point()}S${point()} ${point()}` +
    `Q${point()} ${point()}T${point()}A90 60 30 ${random(2) | 0} ${random(2) | 0} ${point()}h40v9`;
  return `${curves()}z${curves()}M30 30h500v300H30z`;
}

/** A dot out of sight, written at such length that the path is taken in parts. */
const PADDING = `M-999 -999${'h0'.repeat(60_000)}`;

const viewOf = (item, transform) =>
  makeView({}, new Layer({ items: [{ type: 'path', id: 'p', ...item }], transform }));

describe('a path that is long', () => {
  useStage();

  for (const fillRule of ['nonzero', 'evenodd']) {
    it(`is drawn and hit as a short one is (${fillRule})`, async () => {
      const random = randomSource(fillRule.charCodeAt(0));
      const look = { fill: '#08f8', fillRule, stroke: '#f008', strokeWidth: 9 };
      const d = scribble(random);
      const [short, long] = [d, d + PADDING].map((d) => viewOf({ ...look, d }));
      const [ours, oracle] = [await long.snapshot(), await short.snapshot()];
      // A nearly clear pixel's colour means nothing.
      for (const { data } of [ours, oracle])
        for (let at = 0; at < data.length; at++) if (at % 4 < 3) data[at] *= data[at | 3] / 255;
      let off = 0;
      ours.data.forEach((value, at) => (off += Math.abs(value - oracle.data[at]) > 64));
      // An engine only approximates the inside of a bend that is tighter than the stroke is wide.
      expect(off, 'values that differ by more than antialiasing').to.be.below(10);

      const isClear = (x, y) => pixel(oracle, x, y)[3] === 0;
      for (let probe = 0; probe < 500; probe++) {
        const [x, y] = [2 + (random(596) | 0), 2 + (random(396) | 0)];
        const around = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => isClear(x + dx, y + dy)));
        if (new Set(around).size === 1)
          expect(long.hitTest(x + 0.5, y + 0.5).length, `${x}, ${y}`).to.equal(Number(!around[0]));
      }
    });
  }

  it('has its dashes in step after millions that are out of sight', async () => {
    const look = { fill: 'none', stroke: '#000', strokeWidth: 6, strokeDasharray: [12, 8] };
    const radius = 1e8 / Math.PI + 7 / Math.PI;
    // Half a circle of 100,000,007 pixels, and then a line.
    const far = viewOf({
      ...look,
      d: `M20 ${50 + 2 * radius}A${radius} ${radius} 0 0 1 20 50H590`,
    });
    const near = viewOf({ ...look, d: 'M-7 50H590', strokeDashoffset: -20 });
    expectAlikeButForEdges(await far.snapshot(), await near.snapshot(), 0.7);
  });
});
