import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { gif } from '../support/animations.js';
import { make, pictureOf, pictureSize, show, tracker, useStage } from '../support/page.js';
import { BLUE, GREEN, RED } from '../support/pixels.js';
import { countDecodes, recordFrames, showFile, shownColor, step } from '../support/playing.js';
import { serve } from '../support/server.js';
import { useClock } from '../support/time.js';
import { frames, loaded, until } from '../support/wait.js';

const MB = 1024 * 1024;
const THREE = [RED, GREEN, BLUE];
const shades = (count) => Array.from({ length: count }, (_, at) => [at & 255, at >> 8, 0, 255]);

describe('the cost of animations', () => {
  useStage();
  const clock = useClock();

  it('is one timer for all, and one download and decode for those of one URL', async () => {
    const files = await Promise.all([serve(gif(THREE)), serve(gif([BLUE, RED]))]);
    // The first request of a page decodes a sample, to learn which formats to accept.
    (await showFile(gif([RED]))).remove();
    const decodes = await countDecodes(async () => {
      const elements = await Promise.all([0, 0, 0, 1].map((at) => show({ src: files[at].url })));
      await until(() => elements.every((element) => element.getVisibleCount() > 0));
      const seen = elements.map(recordFrames);
      for (let count = 1; count <= 7; count++) {
        expect(clock.timers).to.equal(1);
        clock.advance(100);
        await until(() => seen.every(({ length }) => length === count));
      }
    });
    expect([decodes, (await files[0].log()).requests]).to.eql([5, 1]);
  });

  it('is one repaint for those that nobody controls, whenever each began', async () => {
    const { url } = await serve(gif(THREE));
    const elements = [];
    for (const wait of [30, 0]) {
      elements.push(await show({ src: url }));
      await until(() => elements.at(-1).getVisibleCount() > 0);
      clock.advance(wait);
    }
    const shown = () => elements.map(shownColor);
    clock.advance(70);
    await until(() => `${shown()}` === `${[GREEN, RED]}`);
    clock.advance(80);
    await frames(2);
    expect(shown()).to.eql([GREEN, RED]);
    clock.advance(20);
    await until(() => `${shown()}` === `${[BLUE, GREEN]}`);
  });

  const ways = {
    'scrolled away': 'position: absolute; top: 150vh',
    'not displayed': 'display: none',
    invisible: 'visibility: hidden',
  };
  for (const [way, style] of Object.entries(ways)) {
    it(`is nothing while ${way}, and it goes on from where it was`, async () => {
      const box = make('div');
      const element = await show({ src: (await serve(gif(THREE))).url }, box);
      await until(() => clock.timers === 1);
      await step(clock, element, 100);
      box.style.cssText = style;
      await until(() => clock.timers === 0);
      const seen = recordFrames(element);
      expect(await countDecodes(() => (clock.advance(1050), frames(2)))).to.equal(0);
      box.style.cssText = '';
      await until(() => clock.timers === 1);
      await step(clock, element, 100);
      expect(seen).to.eql([2]);
    });
  }

  it('does not take an element for invisible because an earlier animation was', async () => {
    const [moving, still] = await Promise.all([serve(gif(THREE)), serve(gif([RED]))]);
    const element = await show({ src: moving.url, style: 'visibility: hidden' });
    await frames(2);
    await loaded(Object.assign(element, { src: still.url }));
    element.style.cssText = '';
    await frames(2);
    await loaded(Object.assign(element, { src: moving.url }));
    expect((await step(clock, element, 100)).index).to.equal(1);
  });

  it('is nothing while the tracker has animation off', async () => {
    const element = await showFile(gif(THREE));
    await step(clock, element, 100);
    tracker.setImagesNeedAnimating(false);
    await frames(2);
    expect([clock.timers, shownColor(element)]).to.eql([0, GREEN]);
    tracker.setImagesNeedAnimating(true);
    expect((await step(clock, element, 100)).index).to.equal(2);
  });

  it('stays within 32 MB for 500 frames of 800×600, which are decoded again at each loop', async () => {
    const colors = shades(500);
    const file = gif(colors, { width: 800, height: 600 });
    const element = await showFile(file);
    await element.seek(470);
    let peak = 0;
    for (let at = 471; at < 510; at++) {
      await step(clock, element, 100);
      peak = Math.max(peak, tracker.stats.decodedBytes);
    }
    expect([pictureSize(element), shownColor(element)]).to.eql([[800, 600], colors[9]]);
    expect(peak).to.be.at.most(10 * MB);
    expect(tracker.stats.compressedBytes).to.equal(0);
    expect(tracker.stats.keptBytes).to.be.within(file.size, file.size * 1.05);
    element.pause();
    await frames(1);
    expect(tracker.stats.decodedBytes).to.equal(800 * 600 * 4);
    expect(await countDecodes(() => element.seek(8))).to.equal(1);
  });

  it('keeps 20 MB of frames, and no more than that past the budget for all together', async () => {
    const size = { width: 512 };
    const loopTwice = async (elements) => {
      const seen = elements.map(recordFrames);
      for (let count = 1; count <= 40; count++) {
        clock.advance(100);
        while (seen.some(({ length }) => length < count))
          await new Promise((resolve) => setTimeout(resolve));
      }
    };
    const first = await showFile(gif(shades(20), size), { width: 300 });
    await loopTwice([first]);
    expect(await countDecodes(() => loopTwice([first]))).to.equal(0);
    // Past the budget it could be discarded before it is known to be in view, and so start late.
    const second = await showFile(gif(shades(19), size), { width: 300 });
    tracker.budget = 4 * MB;
    await loopTwice([first, second]);
    expect(tracker.stats.decodedBytes).to.be.within(20 * MB, 30 * MB);
  });
});

describe('the cost of animated icons', () => {
  useStage();

  it('is the browser’s own, until an element’s frames are wanted', async () => {
    const { url } = await serve(gif(THREE));
    const icons = await Promise.all([0, 1, 2, 3].map(() => show({ src: `${url}?icon.gif` })));
    const shownBy = () => icons.map((element) => pictureOf(element).localName);
    expect(shownBy()).to.eql(Array(4).fill('img'));
    expect([icons[0].seekable, icons[0].container.numFrames]).to.eql([true, 3]);
    icons[0].pause();
    await icons[0].seek(2);
    await icons[0].updateComplete;
    expect(shownColor(icons[0])).to.eql(BLUE);
    icons[1].pause();
    const seen = recordFrames(icons[2]);
    await until(() => `${shownBy()}` === 'canvas,canvas,canvas,img' && seen.length > 0);
  });
});
