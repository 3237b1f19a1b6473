import { expect } from '@open-wc/testing';
import { cards, editor } from '../../editor/support.js';
import { input } from '../../support/input.js';
import { useStage } from '../../support/page.js';
import { timersOf } from '../../support/timers.js';

const stroke = (from, to) => input(['touch', 0, ...from], ['slide', 0, ...to], ['lift', 0]);
const attributes = { 'pan-zoom': '' };

describe('a Transformer under fingers', () => {
  useStage();

  it('moves an item, and resizes it by a handle that a finger can hit', async () => {
    const { boxOf, changes } = await editor({ attributes });
    await stroke([150, 130], [150, 230]);
    await stroke([215, 275], [245, 305]);
    expect([boxOf('a'), changes.length]).to.eql([[100, 200, 130, 90], 2]);
  });

  it('gives a pinch that begins on an item to the camera, and leaves the item where it was', async () => {
    const { view, layer, ids, changes } = await editor({ attributes });
    await input(['touch', 0, 150, 130], ['slide', 0, 150, 160], ['touch', 1, 250, 160]);
    await input(['slide', 0, 100, 160], ['slide', 1, 300, 160], ['lift', 0], ['lift', 1]);
    expect([layer.items, ids(), changes]).to.eql([cards(), [], []]);
    expect(view.zoom).to.be.closeTo(2, 0.01);
  });

  it('takes a long press for Shift, and otherwise pans on empty space', async () => {
    const { view, ids } = await editor({ attributes });
    async function longPress(from, ...steps) {
      const timers = timersOf(500);
      await input(['touch', 0, ...from]);
      timers.fire();
      timers.stop();
      await input(...steps, ['lift', 0]);
    }
    await longPress([20, 300], ['slide', 0, 150, 130]);
    await longPress([450, 130]);
    expect([ids(), view.camera.x]).to.eql([['a', 'c'], 300]);
    await input(['touch', 0, 300, 350], ['slide', 0, 250, 350]);
    expect([ids(), view.camera.x]).to.eql([['a', 'c'], 350]);
    await input(['lift', 0]);
  });
});
