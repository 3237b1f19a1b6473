import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { pixel } from '../support/pixels.js';
import { group, makeView, rect } from '../support/views.js';
import { record } from '../support/wait.js';

const LOOKS = {
  plain: {},
  moved: { transform: 'translate(0.01px)' },
  clipped: { clip: { x: 0, y: 0, width: 15, height: 15 } },
  isolated: { isolation: 'isolate' },
  filtered: { filter: 'saturate(1.001)' },
  'in depth': { transformStyle: 'preserve-3d' },
  'in perspective': { perspective: 900, transform: 'translateZ(0.01px)' },
};

describe('255 layers around 255 groups', () => {
  useStage();

  for (const [name, look] of Object.entries(LOOKS)) {
    it(`are drawn in the worker, and hit: ${name}`, async () => {
      let item = rect(0, 0, 20, 20, '#f00', { id: 'core' });
      for (let depth = 0; depth < 255; depth++) item = group(look, rect(0, 0, 1, 1, '#000'), item);
      const core = new Layer({ ...look, items: [item] });
      let top = core;
      for (let depth = 1; depth < 255; depth++) {
        const inner = top;
        (top = new Layer(look)).append(inner);
      }
      const view = makeView({ width: 32, height: 32, thread: 'worker' }, top);
      const events = record(view, ['error', 'recover']);
      expect(pixel(await view.snapshot(), 10, 10)).to.eql([255, 0, 0, 255]);
      core.updateItem('core', { color: '#00f' });
      expect(pixel(await view.snapshot(), 10, 10)).to.eql([0, 0, 255, 255]);
      expect(view.hitTest(10, 10).map(({ id }) => id)).to.eql(['core']);
      expect([events, view.stats.thread]).to.eql([[], 'worker']);
    });
  }
});
