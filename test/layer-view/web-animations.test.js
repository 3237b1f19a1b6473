// `layer.animate` beside `element.animate`, on seeded keyframes, timing and calls.
import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { IS_WEBKIT } from '../../src/platform/engine.ts';
import { make, useStage } from '../support/page.js';
import { expectColor, pixel } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { makeView, rect } from '../support/views.js';

const EASINGS = [
  'linear',
  'ease',
  'ease-in-out',
  'cubic-bezier(0.3, -0.6, 0.6, 1.8)',
  'step-start',
  'step-end',
  'steps(340)',
  'steps(4, jump-both)',
  'steps(3, jump-none)',
  'linear(0, 0.8 20% 40%, 0.3, 1.2, 1)',
];

function generator(seed) {
  const random = randomSource(seed);
  const whole = (least, most) => least + Math.floor(random(most - least + 1));
  const pick = (...options) => options[whole(0, options.length - 1)];
  const sometimes = (fields) =>
    Object.fromEntries(Object.entries(fields).filter(() => random(1) < 0.5));
  const translate = () => `translate(${whole(-99, 200)}px, ${whole(-99, 200)}px)`;
  const transform = () =>
    pick(
      'none',
      translate(),
      `rotate(${whole(-400, 400)}deg)`,
      `${translate()} scale(${whole(5, 20) / 10})`,
    );
  // WebKit (2.50) caps a keyframe's sum at 1 before it mixes, where the others cap the result.
  const share = () => whole(0, IS_WEBKIT ? 30 : 100) / 100;
  const opacity = () => pick(share(), `${Math.round(share() * 100)}%`);
  const composite = () => pick('replace', 'add', 'accumulate');
  const keyframes = (values) =>
    Array.from({ length: whole(1, 4) }, () => pick(0, 0.1513, 0.5517, 0.8519, 1))
      .sort()
      .map((offset) => ({
        offset,
        ...values(),
        ...sometimes({ easing: pick(...EASINGS), composite: composite() }),
      }));
  // Engines disagree on endless iterations of no length, and WebKit (2.50) on unfinished ones too.
  const timing = (duration = pick(IS_WEBKIT ? 50 : 0, 400, 1000, 1000)) => ({
    duration,
    fill: pick('none', 'forwards', 'backwards', 'both', 'both'),
    ...sometimes({
      delay: pick(-150, 300),
      endDelay: pick(-250, 200),
      iterations: pick(0, 0.6071, 2, 2.5, duration ? Infinity : 3),
      iterationStart: pick(0.4137, 1),
      direction: pick('reverse', 'alternate', 'alternate-reverse'),
      easing: pick(...EASINGS),
      composite: composite(),
    }),
  });
  return { whole, pick, share, translate, transform, opacity, keyframes, timing };
}

/** WebKit (2.50) takes an absent keyframe from the style, not from the animations below, as CSS asks. */
function spelledOut(keyframes) {
  if (!Array.isArray(keyframes)) return keyframes;
  const neutral = 'opacity' in keyframes[0] ? { opacity: 0 } : { transform: 'none' };
  const at = (offset, given) =>
    (given.offset ?? offset) === offset ? [] : [{ ...neutral, offset, composite: 'add' }];
  return [...at(0, keyframes[0]), ...keyframes, ...at(1, keyframes.at(-1))];
}

describe('layer.animate beside element.animate', () => {
  useStage();
  let view, layer, element;

  beforeEach(() => {
    layer = new Layer({ items: [rect(0, 0, 40, 40, 'red')], transformOrigin: [20, 20] });
    view = makeView({}, layer);
    element = make('div', { style: 'position: fixed; left: 0; top: 0; width: 40px; height: 40px' });
  });

  function setStyle(style) {
    Object.assign(layer, style);
    Object.assign(element.style, style);
  }

  /** Starts both, and gives the pair paused. */
  function animate(keyframes, timing) {
    const pair = [layer.animate(keyframes, timing), element.animate(spelledOut(keyframes), timing)];
    for (const animation of pair) {
      animation.finished.catch(() => undefined);
      animation.pause();
    }
    return pair;
  }

  /** A new element each time, since Firefox and WebKit keep a value that was built on an old style. */
  function showStack(style, given, animations, times) {
    element.replaceWith((element = element.cloneNode()));
    setStyle(style);
    given.forEach(([keyframes, timing], index) => {
      const theirs = element.animate(spelledOut(keyframes), timing);
      theirs.pause();
      seek([animations[index], theirs], times[index]);
    });
  }

  const paused = ([keyframes, timing]) => {
    const animation = layer.animate(keyframes, timing);
    animation.pause();
    return animation;
  };
  const seek = (pair, currentTime) => pair.forEach((each) => Object.assign(each, { currentTime }));
  const cancel = (pair) => pair.forEach((each) => each.cancel());

  function expectSamePlace(what) {
    const [ours, theirs] = [view.boundsOf(layer), element.getBoundingClientRect()];
    for (const side of ['left', 'top', 'right', 'bottom'])
      expect(ours[side], `${side} ${what}`).to.be.closeTo(theirs[side], 0.15);
  }

  it('has the same transform at every time', () => {
    for (let seed = 1; seed <= 100; seed++) {
      const { whole, pick, transform, keyframes, timing } = generator(seed);
      setStyle({ transform: transform() });
      const given = [keyframes(() => ({ transform: transform() })), timing()];
      const pair = animate(...given);
      const playbackRate = pick(1, 1, -1);
      for (const animation of pair) animation.playbackRate = playbackRate;
      for (let step = 0; step < 12; step++) {
        const time = whole(-100, 2200) + 0.38;
        seek(pair, time);
        expectSamePlace(`at ${time}, seed ${seed}: ${layer.transform} ${JSON.stringify(given)}`);
      }
      cancel(pair);
    }
  });

  it('has the same opacity under a stack of animations, and commits it', () => {
    for (let seed = 1; seed <= 100; seed++) {
      const { whole, share, opacity, keyframes, timing } = generator(seed);
      const given = [0, 1].map(() => [keyframes(() => ({ opacity: opacity() })), timing()]);
      const stack = given.map(paused);
      for (let step = 0; step < 12; step++) {
        const times = stack.map(() => whole(-100, 2200) + 0.38);
        showStack({ opacity: share() }, given, stack, times);
        stack[1].commitStyles();
        expect(layer.opacity, `at ${times}, seed ${seed}: ${JSON.stringify(given)}`).to.be.closeTo(
          Number(getComputedStyle(element).opacity),
          0.002,
        );
      }
      cancel(stack);
    }
  });

  it('builds on earlier animations, and on a transform that is set later', () => {
    for (let seed = 1; seed <= 50; seed++) {
      const { whole, translate, keyframes, timing } = generator(seed);
      const given = [0, 1, 2].map(() => [keyframes(() => ({ transform: translate() })), timing()]);
      const stack = given.map(paused);
      for (let step = 0; step < 12; step++) {
        const times = stack.map(() => whole(-100, 1200) + 0.38);
        showStack({ transform: translate() }, given, stack, times);
        expectSamePlace(`in step ${step}, seed ${seed}: ${JSON.stringify(given)}`);
      }
      cancel(stack);
    }
  });

  it('unwinds the turns that an earlier animation left, and stays above it when that is replayed', () => {
    const turn = animate({ transform: 'rotate(720deg)' }, { duration: 100, fill: 'both' });
    seek(turn, 100);
    const back = animate([{ transform: 'rotate(0deg)', offset: 1 }], 1000);
    seek(back, 310);
    expectSamePlace('on the way back');
    cancel(turn);
    seek(turn, 20);
    seek(back, 999.9);
    expectSamePlace('at the end');
  });

  it('jumps at the very time of a step', () => {
    for (const easing of ['step-start', 'steps(4)', 'steps(4, jump-both)']) {
      const slide = [{ transform: 'none' }, { transform: 'translate(200px)' }];
      const pair = animate(slide, { duration: 1000, delay: 250, fill: 'both', easing });
      for (const time of [0, 249.9, 250, 499.9, 500, 1249.9, 1250]) {
        seek(pair, time);
        expectSamePlace(`at ${time} by ${easing}`);
      }
      cancel(pair);
    }
  });

  it('answers calls in the same way', () => {
    const outcome = (animation, call) => {
      try {
        call(animation);
        animation.finished.catch(() => undefined);
      } catch (error) {
        return error.name;
      }
      const { playState, currentTime } = animation;
      return `${playState} at ${currentTime === null ? null : Math.round(currentTime) + 0}`;
    };
    for (let seed = 1; seed <= 100; seed++) {
      const { whole, pick } = generator(seed);
      const pair = animate({ opacity: [0, 1] }, { duration: 1e6, iterations: pick(1, Infinity) });
      const calls = [];
      for (let step = 0; step < 8; step++) {
        const fields = pick({ currentTime: whole(0, 4) * 25e4 }, { playbackRate: pick(-2, 1, 4) });
        const name = pick('play', 'pause', 'reverse', 'finish', 'cancel', '', '');
        calls.push(name || JSON.stringify(fields));
        const call = (animation) => (name ? animation[name]() : Object.assign(animation, fields));
        const [ours, theirs] = pair.map((animation) => outcome(animation, call));
        expect(ours, `seed ${seed}: ${calls}`).to.equal(theirs);
      }
      cancel(pair);
    }
  });

  it('plays backwards in the compositor, and keeps what was committed', async () => {
    const slide = { transform: ['translate(100px)', 'translate(300px)'], opacity: ['60%', 1] };
    const animation = layer.animate(slide, 4000);
    animation.playbackRate = 80;
    animation.reverse();
    expect(animation).to.include({ playbackRate: -80, currentTime: 4000, playState: 'running' });
    await animation.finished;
    expect([animation.currentTime, view.boundsOf(layer).x]).to.eql([0, 0]);
    animation.commitStyles();
    expect(layer).to.include({ transform: 'matrix(1, 0, 0, 1, 100, 0)', opacity: 0.6 });
    expectColor(pixel(await view.snapshot(), 120, 9), [255, 0, 0, 153], 1);
  });
});
