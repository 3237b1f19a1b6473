import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import '../../components/moz-img/define.ts';
import { apng, expectedFrames, FORMATS, gif } from '../support/animations.js';
import { make, pictureSize, show, useStage } from '../support/page.js';
import { BLUE, CLEAR, expectAlike, GREEN, RED, screenshots, WHITE } from '../support/pixels.js';
import {
  canvasPixels,
  countDecodes,
  recordFrames,
  showFile,
  shownColor,
  step,
} from '../support/playing.js';
import { serve } from '../support/server.js';
import { useClock } from '../support/time.js';
import { loaded, until } from '../support/wait.js';

const SIZE = { width: 8 };

/** Any animation that the format can hold. */
function animations(format) {
  const part = fc.record({
    x: fc.constantFrom(0, 2, 4),
    y: fc.constantFrom(0, 2, 4),
    width: fc.integer({ min: 1, max: 4 }),
    height: fc.integer({ min: 1, max: 4 }),
  });
  const look = fc.record({
    color: fc.constantFrom(RED, GREEN, BLUE, WHITE, ...(format === 'GIF' ? [] : [CLEAR])),
    dispose: fc.constantFrom('keep', 'clear', ...(format === 'WebP' ? [] : ['previous'])),
    [format === 'GIF' ? 'hole' : 'replaces']: fc.boolean(),
  });
  const frame = fc.tuple(look, fc.option(part, { freq: 3 })).map(([a, b]) => ({ ...a, ...b }));
  return fc
    .tuple(look, fc.array(frame, { minLength: 1, maxLength: 7 }))
    .map(([first, rest]) => [first, ...rest]);
}

describe('an animation’s pictures', () => {
  useStage();
  const clock = useClock();

  for (const [name, write] of Object.entries(FORMATS)) {
    it(`${name}: are the same played, sought in any order, and copied`, async () => {
      const element = await showFile(write([RED, GREEN]));
      const agree = async (frames, seeks) => {
        const expected = expectedFrames(frames, SIZE);
        const url = URL.createObjectURL(await write(frames, SIZE));
        element.src = url;
        await loaded(element);
        URL.revokeObjectURL(url);
        for (let at = 0; at <= frames.length; at++) {
          expectAlike(canvasPixels(element), expected[at % frames.length], {}, `played ${at}`);
          await step(clock, element, 100);
        }
        for (const at of seeks.map((seek) => seek % frames.length)) {
          await element.seek(at);
          expectAlike(canvasPixels(element), expected[at], {}, `sought ${at}`);
          const other = frames.length - 1 - at;
          expectAlike(
            await element.container.copyFrameAt(other),
            expected[other],
            {},
            `copied ${other}`,
          );
        }
      };
      const seeks = fc.array(fc.nat(7), { minLength: 6, maxLength: 6 });
      await fc.assert(fc.asyncProperty(animations(name), seeks, agree), { seed: 4, numRuns: 15 });
    });

    it(`${name}: end as the browser’s own do, translucent ones too`, async () => {
      const alpha = name === 'GIF' ? 255 : 128;
      const frames = [
        { color: RED, delay: 20 },
        { color: [0, 255, 0, alpha], x: 2, y: 2, width: 8, height: 8, delay: 20, hole: true },
        { color: WHITE, x: 8, y: 8, width: 6, height: 6, delay: 20, dispose: 'clear' },
        { color: [0, 0, 255, alpha], x: 6, y: 0, width: 4, height: 12, delay: 20 },
      ];
      const { url } = await serve(await write(frames, { repeats: 0 }));
      const [ours, native] = await Promise.all([
        show({ src: url }),
        loaded(make('img', { src: url })),
      ]);
      await ours.seek(3);
      let shots;
      do shots = await screenshots(ours, native);
      while (shots[1].data[6 * 4 + 2] === 0);
      expectAlike(...shots, { max: 2 });
    });
  }

  for (const name of ['GIF', 'APNG']) {
    it(`${name}: restore the previous one at every frame, backwards too, and need few decodes`, async () => {
      const dot = (x) => ({ color: GREEN, x, y: x, width: 4, height: 4, dispose: 'previous' });
      for (const first of [RED, { color: RED, dispose: 'previous' }]) {
        const frames = [first, ...[0, 2, 4, 6, 8, 10].map(dot)];
        const element = await showFile(FORMATS[name](frames), { paused: '' });
        const expected = expectedFrames(frames);
        expect(await countDecodes(() => element.seek(6))).to.equal(1);
        for (const at of [5, 4, 3, 2, 1, 0, 3, 4]) {
          await element.seek(at);
          expectAlike(canvasPixels(element), expected[at], {}, `frame ${at}`);
        }
      }
    });
  }

  it('never show the frames on the way to one that is sought', async () => {
    const rows = Array.from({ length: 15 }, (_, y) => ({ color: BLUE, y: y + 1, height: 1 }));
    const element = await showFile(gif([RED, ...rows]), { paused: '' });
    const [seen, colors] = [recordFrames(element), new Set()];
    let done = false;
    element.seek(15).then(() => (done = true));
    await until(() => done || void colors.add(`${canvasPixels(element).data.slice(64, 68)}`));
    expect([seen, [...colors], shownColor(element)]).to.eql([[15], [`${RED}`], BLUE]);
  });

  it('leave out an APNG’s default image, unless the file breaks the rules', async () => {
    const [one, many, broken] = await Promise.all([
      showFile(apng([GREEN], { cover: RED })),
      showFile(apng([GREEN, BLUE], { cover: RED })),
      showFile(apng([GREEN, BLUE], { cover: RED, stated: 3 })),
    ]);
    expect([one, many, broken].map(shownColor)).to.eql([GREEN, GREEN, RED]);
    expect([one, many, broken].map(({ container }) => container.animated)).to.eql([
      false,
      true,
      false,
    ]);
  });

  it('are scaled to a small box, and follow it as it grows', async () => {
    const lines = Array.from({ length: 16 }, (_, x) => ({ color: WHITE, x: x * 8, width: 2 }));
    const element = await showFile(gif([[0, 0, 0, 255], ...lines], { width: 128 }), {
      width: 16,
      paused: '',
    });
    await element.seek(16);
    expect(pictureSize(element)).to.eql([16, 16]);
    expect(shownColor(element)[0], 'a quarter white').to.be.within(56, 72);
    element.width = 128;
    await until(() => pictureSize(element)[0] === 128);
    expect([shownColor(element), element.container.currentFrameIndex]).to.eql([WHITE, 16]);
  });
});
