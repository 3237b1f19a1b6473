import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { settled } from '../../components/testing/api.ts';
import { REST_MS } from '../../src/image/request/resizing.ts';
import { growth, pictureSize, show, tracker, useStage } from '../support/page.js';
import { quadrants } from '../support/pictures.js';
import { serve } from '../support/server.js';
import { frames, until } from '../support/wait.js';

describe('<moz-img> in a box that keeps growing', () => {
  const { setTimeout, clearTimeout } = window;
  /** The timers that would tell of a rest. They run when the test says. */
  const held = new Set();
  let element;

  function rest() {
    Object.assign(window, { setTimeout, clearTimeout });
    for (const run of held) run();
    held.clear();
  }

  async function growTo(...widths) {
    for (const width of widths) {
      element.style.width = `${width}px`;
      await frames(3);
      await until(() => tracker.stats.pending === 0);
    }
  }

  useStage({ engine: 'managed' });

  beforeEach(async () => {
    element = await show({ src: (await serve(await quadrants(800, 400))).url, width: 100 });
    window.setTimeout = (run, delay) =>
      delay === REST_MS ? held.add(run) && run : setTimeout(run, delay);
    window.clearTimeout = (timer) => held.delete(timer) || clearTimeout(timer);
    await growTo(110);
  });

  afterEach(rest);

  it('decodes for the first change, and then exactly for the size at rest', async () => {
    await until(() => pictureSize(element)[0] === 110);
    const work = await growth(tracker, async () => {
      await growTo(120, 130, 140, 150, 160);
      expect(pictureSize(element)).to.eql([110, 55]);
      rest();
      await settled(element.parentNode);
    });
    expect([work.decodes, pictureSize(element)]).to.eql([1, [160, 80]]);
  });

  it('does not stretch a picture to more than twice its size', async () => {
    await growTo(200, 230);
    await until(() => pictureSize(element)[0] === 230);
    expect(held.size).to.equal(1);
  });

  it('does not keep decode() waiting', async () => {
    await growTo(120, 130);
    await element.decode();
    expect(pictureSize(element)).to.eql([130, 65]);
  });
});
