import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { avif, FORMATS, gif } from '../support/animations.js';
import { make, pictureOf, show, tracker, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import {
  BLUE,
  centre,
  expectColor,
  GREEN,
  RED,
  screenshot,
  screenshots,
} from '../support/pixels.js';
import { next, recordFrames, showFile, shownColor, step } from '../support/playing.js';
import { serve } from '../support/server.js';
import { useClock } from '../support/time.js';
import { frames, loaded, record, rejection, thrown, until } from '../support/wait.js';

const THREE = [RED, GREEN, BLUE];
const timed = (...delays) => delays.map((delay, at) => ({ color: THREE[at % 3], delay }));

describe('an animation', () => {
  useStage();
  const clock = useClock();

  /** Plays a loop of 100 ms frames, after which all of them are decoded and follow the clock at once. */
  async function warmed(file, count = 3) {
    const element = await showFile(file);
    for (let i = 0; i < count; i++) await step(clock, element, 100);
    return element;
  }

  for (const [name, write] of Object.entries(FORMATS)) {
    it(`${name}: shows each frame for its delay, and 10 ms or less for 100`, async () => {
      const element = await showFile(write(timed(50, 10, 0, 20, 300)));
      const seen = recordFrames(element);
      for (const [at, delay] of [50, 100, 100, 20, 300].entries()) {
        expect(shownColor(element)).to.eql(THREE[at % 3]);
        expect(await element.container.getFrameTimeout(at)).to.equal(delay);
        clock.advance(delay - 10);
        await frames(1);
        expect(seen.length, `before frame ${at} is over`).to.equal(at);
        await step(clock, element, 10);
      }
      expect(seen).to.eql([1, 2, 3, 4, 0]);
    });

    it(`${name}: repeats as often as it says, ends on its last frame, and can start again`, async () => {
      const element = await showFile(write(THREE, { repeats: 1 }));
      const seen = recordFrames(element);
      expect(element.container.loopCount).to.equal(1);
      for (let i = 0; i < 5; i++) await step(clock, element, 100);
      expect((await step(clock, element, 100, 'end')).error).to.equal(null);
      expect([seen, element.ended, clock.timers]).to.eql([[1, 2, 0, 1, 2], true, 0]);
      expect(centre(await screenshot(element))).to.eql(BLUE);
      element.play();
      expect([(await next(element, 'frame')).index, element.ended]).to.eql([0, false]);
      expect((await step(clock, element, 100)).index).to.equal(1);
    });

    it(`${name}: starts before its download ends, and waits for frames without racing after`, async () => {
      const file = await write([RED, GREEN, BLUE, RED]);
      const holdAt = (await write([RED, GREEN])).size + 2;
      const served = await serve(file, { holdAt });
      const element = make('moz-img', { src: served.url });
      const events = record(element);
      await until(() => clock.timers > 0);
      await step(clock, element, 100);
      clock.advance(5000);
      expect([shownColor(element), events, element.container.animated]).to.eql([GREEN, [], true]);
      const seen = recordFrames(element);
      await Promise.all([
        served.release(),
        loaded(element),
        until(() => clock.timers > 0 || seen.length),
      ]);
      clock.advance(0);
      await until(() => seen.length > 0);
      await frames(3);
      expect(seen).to.eql([2]);
    });
  }

  it('AVIF: has frames where the browser gives them, and else plays and says so', async () => {
    const element = await showFile(avif());
    expect([element.container.animated, element.seekable]).to.eql([true, 'ImageDecoder' in window]);
    if (!element.seekable) {
      expect(pictureOf(element).localName).to.equal('img');
      const error = await rejection(element.seek(1));
      expect([error.code, error.message.split(':')[0]]).to.eql([
        'NS_ERROR_NOT_AVAILABLE',
        'Frame control is unavailable',
      ]);
      while (centre(await screenshot(element))[1] < 250);
      return;
    }
    expect([element.container.numFrames, element.container.loopCount]).to.eql([3, -1]);
    for (const [at, delay] of [50, 200, 120].entries()) {
      expectColor(shownColor(element), THREE[at], 2);
      expect(await element.container.getFrameTimeout(at)).to.equal(delay);
      await step(clock, element, delay);
    }
    // Paused, it keeps no frame through a discard, so going back means decoding again.
    element.pause();
    for (const at of [2, 1, 2, 0]) {
      tracker.requestDiscardAll();
      await element.seek(at);
      expectColor(shownColor(element), THREE[at], 2);
    }
  });

  it('does not drift when its timers are late, however late', async () => {
    const element = await warmed(gif(THREE));
    for (let i = 0; i < 1000; i++) clock.jump(37);
    expect(element.container.currentFrameIndex).to.equal(370 % 3);
    const seen = recordFrames(element);
    clock.jump(3_600_000 + 100);
    expect([seen, shownColor(element)]).to.eql([[371 % 3], BLUE]);
  });

  it('keeps its speed through five calls of play(), and follows playbackRate', async () => {
    const element = await warmed(gif(THREE));
    const seen = recordFrames(element);
    for (let i = 0; i < 5; i++) element.play();
    clock.advance(1050);
    expect([seen.splice(0).length, clock.timers]).to.eql([10, 1]);
    element.playbackRate = 2;
    clock.advance(1000);
    expect(seen.splice(0).length).to.equal(20);
    element.playbackRate = 0.25;
    clock.advance(190);
    expect(seen.length, 'half a frame was left').to.equal(0);
    clock.advance(10);
    expect(seen.length).to.equal(1);
    for (const rate of [-1, NaN, Infinity, 'fast'])
      expect(thrown(() => (element.playbackRate = rate))).to.be.instanceOf(RangeError);
  });

  it('pauses in the middle of a frame, and says so', async () => {
    const element = await warmed(gif(THREE));
    const events = record(element, ['play', 'pause', 'frame']);
    clock.advance(60);
    element.pause();
    element.pause();
    expect([element.paused, element.matches('[paused]:state(paused)'), clock.timers]).to.eql([
      true,
      true,
      0,
    ]);
    clock.advance(1000);
    element.paused = false;
    clock.advance(30);
    await frames(1);
    expect(events).to.eql(['pause', 'play']);
    expect((await step(clock, element, 10)).index).to.equal(1);
  });

  it('goes on from a paused frame after a discard, while its twin never stops', async () => {
    const { url } = await serve(gif([RED, { color: GREEN, width: 12 }, BLUE]));
    const [paused, twin] = await Promise.all([show({ src: url }), show({ src: url })]);
    await until(() => paused.getVisibleCount() + twin.getVisibleCount() === 2);
    await Promise.all([next(twin, 'frame'), step(clock, paused, 100)]);
    paused.pause();
    const before = await screenshot(paused);
    paused.style.cssText = 'position: absolute; top: 9000px';
    await until(() => (tracker.requestDiscardAll(), !pictureOf(paused)));
    for (const index of [2, 0, 1, 2]) expect((await step(clock, twin, 100)).index).to.equal(index);
    paused.style.cssText = '';
    await until(() => pictureOf(paused) && paused.getVisibleCount() > 0);
    expect((await screenshot(paused)).data).to.eql(before.data);
    paused.play();
    const events = await Promise.all([next(twin, 'frame'), step(clock, paused, 100)]);
    expect(events.map(({ index }) => index)).to.eql([0, 2]);
  });

  it('keeps its place while it is out of the document', async () => {
    const element = await showFile(gif(THREE), { paused: '' });
    await element.seek(2);
    const { parentNode } = element;
    element.remove();
    await until(() => (tracker.requestDiscardAll(), tracker.stats.images === 0));
    parentNode.append(element);
    await until(() => pictureOf(element));
    expect(shownColor(element)).to.eql(BLUE);
  });

  it('seeks before it has loaded, lets the last seek win, and refuses a frame that is not there', async () => {
    const element = make('moz-img', { src: (await serve(gif(THREE))).url, paused: '' });
    await element.seek(1);
    expect(shownColor(element)).to.eql(GREEN);
    const seen = recordFrames(element);
    await Promise.all([element.seek(0), element.seek(2)]);
    expect([seen, shownColor(element)]).to.eql([[2], BLUE]);
    for (const index of [3, -1, 0.5, '1'])
      expect((await rejection(element.seek(index))).code).to.equal('NS_ERROR_INVALID_ARG');
  });

  it('gives a frame that it was sent to its whole time', async () => {
    const element = await warmed(gif(THREE));
    const seen = recordFrames(element);
    for (const index of [0, 2]) {
      clock.advance(70);
      await element.seek(index);
    }
    clock.advance(90);
    expect(seen).to.eql([2]);
    clock.advance(10);
    expect(seen).to.eql([2, 0]);
  });

  it('starts a new source from its first frame, paused if the old one was', async () => {
    const element = await showFile(gif(THREE), { paused: '' });
    await element.seek(2);
    element.src = (await serve(gif([GREEN, RED]))).url;
    await loaded(element);
    expect([shownColor(element), element.paused, clock.timers]).to.eql([GREEN, true, 0]);
  });

  it('may be given another source from its own event', async () => {
    const element = await showFile(gif(THREE));
    const { url } = await serve(await solid('blue'));
    element.addEventListener('frame', () => (element.src = url), { once: true });
    await step(clock, element, 100, 'load');
    expect([shownColor(element), element.seekable, clock.timers]).to.eql([BLUE, false, 0]);
  });

  it('follows its container’s animation mode and loop count', async () => {
    const element = await warmed(gif(THREE));
    const { container } = element;
    const seen = recordFrames(element);
    container.animationMode = container.kDontAnimMode;
    clock.advance(1000);
    container.animationMode = container.kLoopOnceAnimMode;
    clock.advance(1000);
    expect([seen.splice(0), element.ended]).to.eql([[1, 2], true]);
    container.animationMode = container.kNormalAnimMode;
    container.loopCount = 2;
    container.resetAnimation();
    await next(element, 'frame');
    clock.advance(5000);
    expect(seen.join('')).to.equal('012012012');
    container.stopAnimation();
    expect(element.paused).to.equal(true);
  });

  it('tells observers of each frame, with the area that changed', async () => {
    const patch = { x: 2, y: 4, width: 3, height: 5 };
    const other = { x: 8, y: 8, width: 2, height: 2 };
    const element = await showFile(
      gif([RED, { color: GREEN, ...patch, dispose: 'clear' }, { color: BLUE, ...other }]),
    );
    const calls = [];
    element.addObserver({ frameChanged: (...call) => calls.push(call) });
    for (let i = 0; i < 3; i++) await step(clock, element, 100);
    expect(calls.every(([container]) => container === element.container)).to.equal(true);
    expect(calls.map((call) => call.slice(1))).to.eql([
      [1, patch],
      [2, { x: 2, y: 4, width: 8, height: 6 }],
      [0, { x: 0, y: 0, width: 16, height: 16 }],
    ]);
  });

  it('stands still in the browser’s own image too', async () => {
    const { crossOriginUrl } = await serve(gif(timed(20, 20, 20)));
    const element = await show({ src: crossOriginUrl });
    expect((await rejection(element.seek(1))).code).to.equal('NS_ERROR_NOT_AVAILABLE');
    element.pause();
    await until(() => pictureOf(element).localName === 'canvas');
    expect(THREE).to.deep.include(centre(await screenshot(element)));
    element.play();
    await until(() => pictureOf(element).localName === 'img');
  });

  it('takes that still whenever in the loop it is paused', async () => {
    const elements = [];
    for (let n = 0; n < 40; n++) {
      const { crossOriginUrl } = await serve(gif(timed(20, 20)));
      elements.push(await show({ src: crossOriginUrl, width: 20, height: 20 }));
      elements[n].pause();
    }
    await until(() => elements.every((element) => pictureOf(element).localName === 'canvas'));
    for (const shot of await screenshots(...elements)) expect(THREE).to.deep.include(centre(shot));
  });
});
