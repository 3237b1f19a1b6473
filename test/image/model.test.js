// Any mix of changes must leave each element on its last source, and nothing behind once all are gone.
import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { ImageState } from '../../components/moz-img/define.ts';
import { ABORTING_ENGINE, make, pictureOf, tracker, useStage } from '../support/page.js';
import { impossiblePng, padded, solid, svg } from '../support/pictures.js';
import { serve } from '../support/server.js';
import { frame, until } from '../support/wait.js';

const ELEMENTS = 3;

/** Each source is known by its width. 0 fails. */
let sources, stalled;

/** `model[n]` is what element n should end on: its expected width, and its callers' visible count. */
const actions = {
  src(element, state, n) {
    element.src = sources[n % sources.length].url;
    state.width = sources[n % sources.length].width;
  },
  stall(element, state, n) {
    element.src = stalled.url;
    state.width = 'stalled';
    return n % 2 && frame();
  },
  clear(element, state) {
    element.removeAttribute('src');
    state.width = 0;
  },
  reload(element, state) {
    if (element.hasAttribute('src') && !element.getRequest(1)) element.forceReload();
    return state.width === 'stalled' && frame();
  },
  increment: (element, state) => (element.incrementVisibleCount(), state.count++),
  decrement: (element, state) =>
    state.count > 0 && (element.decrementVisibleCount(), state.count--),
  hide: (element) => element.toggleAttribute('hidden'),
  lazy: (element, state, n) => (element.loading = n % 2 ? 'lazy' : 'eager'),
  resize: (element, state, n) => (element.width = 5 + n * 9),
  remove: (element) => element.remove(),
  insert: (element) => make('span').append(element),
  budget: (element, state, n) => (tracker.budget = n * 4000),
  discard: () => tracker.requestDiscardAll(),
  frame,
  settle: (element, state) => state.width === 'stalled' || element.decode().catch(() => {}),
};

const command = fc
  .tuple(fc.constantFrom('src', 'src', ...Object.keys(actions)), fc.nat(ELEMENTS - 1), fc.nat(20))
  .map(([name, index, n]) => ({
    check: () => true,
    async run(model, elements) {
      await actions[name](elements[index], model[index], n);
      expect(elements[index].getVisibleCount() - model[index].count).to.be.within(0, 1);
    },
    toString: () => `${name}(${index}, ${n})`,
  }));

async function expectLastSource(element, { width }) {
  if (width === 'stalled') return expect(element.complete).to.equal(false);
  element.incrementVisibleCount();
  await element.decode().catch(() => {});
  await element.updateComplete;
  expect([
    element.naturalWidth,
    element.imageState,
    element.complete,
    element.getRequest(1),
  ]).to.eql([...[width, width ? 0 : ImageState.BROKEN, true, null]]);
  expect(pictureOf(element) !== null, 'has a picture').to.equal(width > 0);
  element.decrementVisibleCount();
}

describe('<moz-img> under a random mix of changes', () => {
  useStage({ engine: ABORTING_ENGINE });

  before(async () => {
    const served = async (width, picture, options) => ({
      width,
      url: (await serve(await picture, options)).url,
    });
    sources = await Promise.all([
      served(60, solid('red', 60)),
      served(700, solid('lime', 700, 700, 'image/jpeg')),
      served(80, padded(await solid('blue', 80), 400_000), {
        headers: { 'cache-control': 'no-store' },
      }),
      served(40, svg('<g/>')),
      served(0, new Blob([]), { status: 404 }),
      served(0, impossiblePng(9, 9)),
      served(0, padded(await solid('red'), 9000), { cutAt: 12 }),
    ]);
    stalled = await serve(padded(await solid('red'), 9000), {
      holdAt: 5000,
      headers: { 'cache-control': 'no-store' },
    });
  });

  it('ends on the last source, with no lock, byte or request left over', async () => {
    const property = fc.asyncProperty(
      fc.commands([command], { maxCommands: 40, size: 'max' }),
      async (commands) => {
        const real = Array.from({ length: ELEMENTS }, () => make('moz-img', { width: 30 }));
        const model = real.map(() => ({ width: 0, count: 0 }));
        await fc.asyncModelRun(() => ({ model, real }), commands);
        await Promise.all(real.map((element, index) => expectLastSource(element, model[index])));

        for (const [index, element] of real.entries()) {
          while (model[index].count-- > 0) element.decrementVisibleCount();
          make('span').append(element);
          element.parentElement.remove();
        }
        await until(() => (tracker.requestDiscardAll(), tracker.stats.images === 0));
        expect(tracker.stats).to.include({ locked: 0, pending: 0, totalBytes: 0, keptBytes: 0 });
        await stalled.log('aborted', (await stalled.log()).requests);
      },
    );
    await fc.assert(property, { seed: 847221, numRuns: 30, endOnFailure: true });
  });
});
