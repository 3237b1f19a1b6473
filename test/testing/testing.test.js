import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import '../../components/moz-img/define.ts';
import {
  difference,
  expectAlike,
  forceState,
  forceVisible,
  manualClock,
  pixelsOf,
  settled,
} from '../../components/testing/api.ts';
import { gif } from '../support/animations.js';
import { make, pictureSize, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, centre, CLEAR, GREEN, pixel, RED } from '../support/pixels.js';
import { next, recordFrames, shownColor } from '../support/playing.js';
import { serve } from '../support/server.js';
import { image, makeView, rect } from '../support/views.js';
import { record, rejection, thrown } from '../support/wait.js';

const urlOf = async (file, options) => (await serve(await file, options)).url;

describe('moz-elements/testing', () => {
  useStage();

  describe('settled', () => {
    it('waits through shadow roots, for what a load leads to, and for fades and sharper decodes', async () => {
      const [red, blue] = await Promise.all(['red', 'blue'].map((c) => urlOf(solid(c, 200))));
      const root = make('div').attachShadow({ mode: 'open' });
      const inner = make('div', {}, root).attachShadow({ mode: 'open' });
      const img = make('moz-img', { src: red, width: 20, fade: 150, engine: 'managed' }, inner);
      const broken = make('moz-img', { src: await urlOf(new Blob(), { status: 404 }) }, inner);
      const view = make('layer-view', { style: 'width: 20px; height: 20px' }, inner);
      const events = record(broken);
      next(img, 'load').then(() => {
        Object.assign(img, { src: blue });
        view.root.addItem(image(0, 0, 20, 20, blue));
      });
      await settled();
      expect([shownColor(img), img.shadowRoot.getAnimations(), events]).to.eql([
        BLUE,
        [],
        ['error'],
      ]);
      expect(view.stats.itemsPainted).to.be.above(0);
      img.style.width = '160px';
      await settled(img);
      expect(pictureSize(img)).to.eql([160, 160]);
    });

    it('names what is not ready when the time is up', async () => {
      const src = await urlOf(solid('red'), { holdAt: 10 });
      const img = make('moz-img', { id: 'slow', src });
      const { message } = await rejection(settled(img, { timeout: 0 }));
      expect(message).to.equal(
        `Not settled after 0 ms: <moz-img id="slow" src="${src}"> is loading`,
      );
      const inert = Object.assign(document.createElement('template'), {
        innerHTML: '<layer-view>',
      });
      const error = await rejection(settled(inert.content, { timeout: 0 }));
      expect(error.message).to.contain('<layer-view> is not defined');
      expect(await rejection(settled(null))).to.be.instanceOf(TypeError);
    });
  });

  it('leaves a far lazy image alone until it is forced visible', async () => {
    const file = await serve(await solid('red'));
    const style = 'position: absolute; top: 9000px';
    const img = make('moz-img', { loading: 'lazy', style, src: file.url });
    await settled();
    expect((await file.log()).requests).to.equal(0);
    const undo = forceVisible();
    expect(centre(await pixelsOf(img))).to.eql(RED);
    undo();
    undo();
    expect(img.getVisibleCount()).to.equal(0);
  });

  it('forces each state by its CSS name', async () => {
    const img = make('moz-img', { src: await urlOf(solid('red')) });
    await settled();
    for (const state of ['broken', 'user-disabled', 'suppressed', 'loading']) {
      const undo = forceState(img, state);
      expect(img.matches(`:state(${state})`), state).to.equal(true);
      undo();
      expect(img.imageState).to.equal(0);
    }
    expect(thrown(() => forceState(img, 'pending')).message).to.contain('one of broken');
    expect(thrown(() => forceState(make('p'), 'broken')).message).to.contain('no defined');
  });

  describe('manualClock', () => {
    let clock;
    afterEach(() => clock.restore());

    it('shows every frame on the way, however far ahead of the decoder', async () => {
      clock = manualClock();
      const colors = Array.from({ length: 40 }, (_, n) => [n * 6, 0, 0, 255]);
      const img = make('moz-img', { src: await urlOf(gif(colors)) });
      const seen = recordFrames(img);
      await settled();
      await clock.advance(3550);
      expect([seen, shownColor(img)]).to.eql([[...Array(36).keys()].slice(1), colors[35]]);
      expect([clock.elapsed, clock.nextDue]).to.eql([3550, 50]);
    });

    it('takes over an image that plays, and hands it back', async () => {
      const img = make('moz-img', { src: await urlOf(gif([RED, GREEN, BLUE])) });
      await next(img, 'frame');
      clock = manualClock();
      await img.seek(0);
      await clock.advance(30_100);
      expect(shownColor(img)).to.eql(GREEN);
      expect(thrown(manualClock).message).to.contain('restore() it first');
      expect(thrown(() => clock.jump(-1))).to.be.instanceOf(RangeError);
      clock.restore();
      await next(img, 'frame');
      expect((await rejection(clock.advance(1))).message).to.contain('restored');
    });

    it('steps layer animations and animators', async () => {
      clock = manualClock();
      const layer = new Layer({ items: [rect(0, 0, 10, 10, 'red')] });
      const view = makeView({ width: 120, height: 10 }, layer);
      const slide = layer.animate({ transform: ['none', 'translate(100px)'] }, 1000);
      const steps = [];
      view.addAnimator((time, elapsed) => elapsed && steps.push(elapsed));
      const state = () => [slide.playState, Math.round(view.boundsOf(layer).x)];
      await settled();
      await clock.advance(50);
      await settled();
      expect([state(), steps]).to.eql([['running', 5], [50]]);
      await clock.advance(450);
      const shot = await pixelsOf(view);
      expect([49, 50, 59, 60].map((x) => pixel(shot, x, 5))).to.eql([CLEAR, RED, RED, CLEAR]);
      slide.pause();
      await clock.advance(100);
      expect(state()).to.eql(['paused', 50]);
      slide.play();
      await clock.advance(500);
      await slide.finished;
      expect(state()).to.eql(['finished', 0]);
      slide.play();
      await clock.advance(990);
      expect(state()).to.eql(['running', 99]);
      clock.restore();
      await slide.finished;
    });
  });

  describe('expectAlike', () => {
    const [black, spotted] = [new ImageData(10, 4), new ImageData(10, 4)];
    spotted.data.set([4, 0, 0, 0], (1 * 10 + 2) * 4);
    spotted.data.set([0, 0, 12, 0], (2 * 10 + 6) * 4);
    const failure = (...rest) => thrown(() => expectAlike(spotted, ...rest)).message;

    it('passes at each limit, and says what is past it', () => {
      expect(difference(spotted, black)).to.eql({ max: 12, mean: 0.1 });
      for (const limit of [{ max: 12 }, { pixels: 2 }, { max: 4, pixels: 1, mean: 0.1 }])
        expectAlike(spotted, black, limit);
      expect(failure(black)).to.equal(
        'The pictures differ: 2 of 40 pixels are off by more than 0, within 5×2 at 2, 1. ' +
          'The worst, at 6, 2, is [0 0 12 0] where [0 0 0 0] was expected.',
      );
      expect(failure(black, { max: 11 }, 'Frames')).to.match(/^Frames differ: 1 of 40/);
      expect(failure(black, { max: 3, pixels: 1 })).to.contain('2 of 40');
      expect(failure(black, { max: 12, mean: 0.09 })).to.contain('is 0.100, above 0.09');
      expect(failure(new ImageData(4, 10))).to.contain('10×4 against 4×10');
      for (const bad of [2, { max: NaN }]) expect(failure(black, bad)).to.contain('A tolerance is');
    });

    it('finds a view equal to the file that it was saved as', async () => {
      const items = [rect(1, 1, 30, 30, '#3a7c', { radius: 12 })];
      const view = makeView({ width: 32, height: 32 }, new Layer({ items }));
      expectAlike(await pixelsOf(view), await pixelsOf(await urlOf(view.toBlob())));
      const missing = await urlOf(new Blob(), { status: 404 });
      expect((await rejection(pixelsOf(missing))).message).to.equal(`${missing} answered 404`);
    });
  });
});
