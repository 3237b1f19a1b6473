import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { growth, make, useStage } from '../support/page.js';
import { CLEAR, expectColor, pixel, RED } from '../support/pixels.js';
import { makeView, rect } from '../support/views.js';
import { frames, rejection, reported, thrown, until } from '../support/wait.js';

const SLIDE = [{ transform: 'none' }, { transform: 'translate(200px, 0)' }];

describe('layer.animate', () => {
  useStage();
  let view, layer;
  const left = () => view.boundsOf(layer).x;

  beforeEach(async () => {
    layer = new Layer({
      items: [rect(0, 0, 40, 40, 'red', { id: 'box' })],
      transformOrigin: [20, 20],
    });
    view = makeView({}, layer);
    await view.rendered();
  });

  it('is where a Web Animation is, at every time', () => {
    const element = make('div', {
      style: 'position: fixed; left: 0; top: 0; width: 40px; height: 40px',
    });
    const cases = [
      [SLIDE, { duration: 1000, delay: 200, easing: 'ease-in-out', fill: 'both' }],
      [
        { transform: ['rotate(0) scale(1)', 'rotate(1080deg) scale(3)'] },
        { duration: 700, iterations: 2.5, direction: 'alternate', fill: 'forwards' },
      ],
      [
        [{ transform: 'translate(90px, 9px)', offset: 0.3, easing: 'steps(3)' }],
        { duration: 900, iterations: Infinity, iterationStart: 0.4, direction: 'reverse' },
      ],
      [
        { transform: ['skewX(20deg)', 'perspective(200px) rotateY(50deg)'] },
        {
          duration: 500,
          iterations: 3,
          direction: 'alternate-reverse',
          easing: 'cubic-bezier(0.3, -0.6, 0.6, 1.8)',
        },
      ],
    ];
    for (const [keyframes, timing] of cases) {
      const both = [layer, element].map((each) => each.animate(keyframes, timing));
      for (let time = 3; time < 2200; time += 71) {
        for (const animation of both) Object.assign(animation, { currentTime: time }).pause();
        for (const animation of both) animation.currentTime = time;
        const [ours, theirs] = [view.boundsOf(layer), element.getBoundingClientRect()];
        for (const side of ['left', 'top', 'right', 'bottom'])
          expect(ours[side], `${side} at ${time}`).to.be.closeTo(theirs[side], 0.15);
      }
      for (const animation of both) animation.cancel();
    }
  });

  it('draws and is hit where it is paused, with no tile repainted', async () => {
    const work = await growth(view, async () => {
      const animation = layer.animate(
        {
          samples: [0, 100, 300].map((x, step) => ({
            transform: `translate(${x}px, 0)`,
            opacity: 1 - step * 0.4,
          })),
        },
        1000,
      );
      animation.pause();
      animation.currentTime = 750;
      const shot = await view.snapshot();
      expect([
        pixel(shot, 199, 9),
        view.hitTest(210, 9)[0].x,
        view.hitTest(9, 9),
        animation.playState,
      ]).to.eql([CLEAR, 10, [], 'paused']);
      expectColor(pixel(shot, 200, 9), [255, 0, 0, 102], 1);
      const cancelled = rejection(animation.finished);
      animation.cancel();
      expect([(await cancelled).name, pixel(await view.snapshot(), 9, 9)]).to.eql([
        'AbortError',
        RED,
      ]);
    });
    expect(work).to.include({ tilesRasterized: 0 });
  });

  it('runs by itself to its end, stays there if it fills, and then costs nothing', async () => {
    await layer.animate(SLIDE, 50).finished;
    expect([left(), layer.transform]).to.eql([0, 'none']);
    await layer.animate(SLIDE, { duration: 50, fill: 'forwards' }).finished;
    expect([left(), pixel(await view.snapshot(), 220, 9)]).to.eql([200, RED]);
    await frames(3);
    await view.rendered();
    expect(await growth(view, () => frames(5))).to.include({ frames: 0 });
  });

  it('does no work while the view is out of sight, and neither do animators or edits', async () => {
    layer.animate(SLIDE, { duration: 900, iterations: Infinity });
    const times = [];
    const stop = view.addAnimator((time, elapsed) => times.push([time, elapsed]));
    await until(() => times.length > 3 && view.stats.frames > 4);
    expect(times[2][0] - times[1][0])
      .to.be.at.least(times[2][1] - 1e-6)
      .and.above(0);
    make('div', { style: 'height: 9000px' });
    scrollTo(0, 5000);
    const rests = async () => {
      const [calls, { frames: drawn }] = [times.length, view.stats];
      layer.addItem(rect(0, 0, 9, 9, 'blue'));
      await frames(8);
      return times.length === calls && view.stats.frames === drawn;
    };
    while (!(await rests()));
    expect(await rests()).to.equal(true);
    scrollTo(0, 0);
    const calls = times.length;
    await until(() => times.length > calls);
    stop();
  });

  it('drops an animator that throws, and names what cannot be animated', async () => {
    const errors = await reported(async () => {
      view.addAnimator(() => layer.removeItem('nothing'));
      await view.rendered();
      await view.rendered();
    });
    expect(errors).to.have.length(1);
    for (const [keyframes, message, timing] of [
      [[{ left: '9px' }], 'left cannot be animated'],
      [
        { transform: ['none', 'translate(50%)'] },
        'transform must be a CSS transform in absolute units',
      ],
      [[{ opacity: 'half' }], 'opacity must be a number'],
      [{ samples: [{ opacity: 1 }, {}] }, 'samples must all have opacity'],
      [{ samples: [{ opacity: 1 }] }, 'samples must have 2 or more values'],
      [SLIDE, 'duration must be finite', Infinity],
      [null, 'keyframes must be'],
    ]) {
      expect(thrown(() => layer.animate(keyframes, timing)).message).to.contain(message);
    }
  });
});
