import { expect } from '@open-wc/testing';
import { imageTracker } from '../../components/moz-img/define.ts';
import { growth, make, pictureOf, pictureSize, show, tracker, useStage } from '../support/page.js';
import { padded, solid } from '../support/pictures.js';
import { centre, GREEN, RED, screenshot, screenshots } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { frames, outcome, record, thrown, until } from '../support/wait.js';

const SURFACE = 100 * 100 * 4;

/** Lazy images so far apart that only one is ever near the viewport. */
function column(urls) {
  const style = 'display: block; margin-bottom: 5000px';
  return urls.map((src) =>
    make('moz-img', { src, loading: 'lazy', width: 100, height: 100, style }),
  );
}

async function visit(element) {
  element.scrollIntoView();
  await until(() => element.getVisibleCount() === 1 && pictureOf(element) && element.complete);
}

async function leaveAndDiscard(element) {
  scrollBy(0, 3000);
  await until(() => element.getVisibleCount() === 0);
  tracker.requestDiscardAll();
  await until(() => !pictureOf(element));
}

describe('the image tracker', () => {
  useStage({ engine: 'managed' });

  it('is one for each document', () => {
    expect(imageTracker(document)).to.equal(tracker);
    expect(imageTracker(make('iframe').contentDocument)).not.to.equal(tracker);
    expect(thrown(() => imageTracker(window))).to.be.instanceOf(TypeError);
  });

  it('fetches and decodes once for many elements, of any sizes', async () => {
    const file = await serve(await solid('red', 800), { headers: { 'cache-control': 'no-store' } });
    const widths = [20, 20, 50, 160, 160, 160];
    let elements;
    const work = await growth(tracker, async () => {
      elements = await Promise.all(widths.map((width) => show({ src: file.url, width })));
    });
    expect(work).to.include({ downloads: 1, decodes: 1, images: 1 });
    expect((await file.log()).requests).to.equal(1);
    expect((await screenshots(...elements)).map(centre)).to.eql(widths.map(() => RED));
    const onScreen = elements.map(pictureSize).reduce((sum, [w, h]) => sum + w * h * 4, 0);
    expect(tracker.stats.decodedBytes, 'every copy is counted').to.equal(onScreen);
  });

  it('keeps the others’ picture when the first element goes', async () => {
    const { url } = await serve(await solid('red'));
    const [first, second] = await Promise.all([show({ src: url }), show({ src: url })]);
    first.removeAttribute('src');
    const third = await show({ src: url });
    expect((await screenshots(second, third)).map(centre)).to.eql([RED, RED]);
    expect(tracker.stats.decodedBytes).to.equal(2 * SURFACE);
  });

  it('discards the least recently seen, and decodes it again on return with no second event', async () => {
    const file = await serve(await solid('red'));
    const [a, b, c, d] = column([1, 2, 3, 4].map((n) => `${file.url}?${n}`));
    const events = record(b);
    tracker.budget = 3.5 * SURFACE;
    for (const element of [a, b, c, a, d]) await visit(element);
    expect([a, b, c, d].map((element) => pictureOf(element) !== null)).to.eql([
      true,
      false,
      true,
      true,
    ]);
    expect(tracker.stats.totalBytes).to.be.at.most(tracker.budget);
    expect([b.complete, b.naturalWidth, b.imageState]).to.eql([true, 100, 0]);

    expect(await growth(tracker, () => visit(b))).to.include({ decodes: 1 });
    expect([centre(await screenshot(b)), events]).to.eql([RED, ['load']]);
  });

  it('never discards what is visible, and does not churn on what is near', async () => {
    const file = await serve(await solid('red'));
    tracker.budget = 0;
    const visible = await show({ src: file.url });
    await show({ src: `${file.url}?near`, style: 'position: absolute; top: 120vh' });
    await frames(5);
    await until(() => tracker.stats.pending === 0);
    expect(await growth(tracker, () => frames(10))).to.include({ decodes: 0, discards: 0 });
    expect(tracker.stats).to.include({ totalBytes: SURFACE, lockedBytes: SURFACE, locked: 1 });
    expect(centre(await screenshot(visible))).to.eql(RED);
  });

  it('counts compressed bytes, and lets them go before any surface', async () => {
    const file = await serve(padded(await solid('red'), 1_000_000));
    tracker.budget = 10_000_000;
    await show({ src: file.url });
    expect(tracker.stats.compressedBytes).to.be.within(1_000_000, 1_200_000);
    await Promise.all([1, 2, 3, 4, 5].map((n) => show({ src: `${file.url}?${n}` })));
    expect(tracker.stats.compressedBytes).to.be.within(1_000_000, 2_500_000);
    expect(tracker.stats.decodedBytes).to.equal(6 * SURFACE);
  });

  it('brings back a no-store reply without asking again', async () => {
    const file = await serve(await solid('red'), { headers: { 'cache-control': 'no-store' } });
    const [element] = column([file.url]);
    await visit(element);
    await file.replace(await solid('lime'));
    await leaveAndDiscard(element);
    expect(tracker.stats.keptBytes).to.be.above(0);
    await visit(element);
    expect([centre(await screenshot(element)), (await file.log()).requests]).to.eql([RED, 1]);
  });

  it('keeps a reply that promises nothing about the next one', async () => {
    const file = await serve(await solid('red'), { headers: { 'cache-control': 'no-cache' } });
    await show({ src: file.url });
    expect(tracker.stats.keptBytes).to.be.above(0);
  });

  it('asks again for a no-store reply that nothing shows any more', async () => {
    const file = await serve(await solid('red'), { headers: { 'cache-control': 'no-store' } });
    (await show({ src: file.url })).removeAttribute('src');
    await file.replace(await solid('lime'));
    expect(centre(await screenshot(await show({ src: file.url })))).to.eql(GREEN);
  });

  it('brings back a revoked blob: URL, even after the element was out of the document', async () => {
    const url = URL.createObjectURL(await solid('red'));
    const [element] = column([url]);
    await visit(element);
    URL.revokeObjectURL(url);
    element.remove();
    await until(() => (tracker.requestDiscardAll(), tracker.stats.images === 0));
    make('div').append(element);
    await visit(element);
    expect(centre(await screenshot(element))).to.eql(RED);
  });

  describe('when the HTTP cache has no copy to return to', () => {
    const uncached = { headers: { etag: '"1"' } };
    const changed = { headers: { etag: '"2"' } };
    beforeEach(() => (tracker.fetchHook = (request) => fetch(request, { cache: 'no-store' })));

    it('shows the file as it now is', async () => {
      const file = await serve(await solid('red'), uncached);
      const [element] = column([file.url]);
      await visit(element);
      await leaveAndDiscard(element);
      await file.replace(await solid('lime', 300, 150), changed);
      await visit(element);
      expect([centre(await screenshot(element)), element.naturalWidth]).to.eql([GREEN, 300]);
    });

    it('reports a file that is gone', async () => {
      const file = await serve(await solid('red'), uncached);
      const [element] = column([file.url]);
      await visit(element);
      await leaveAndDiscard(element);
      await file.replace(new Blob([]), { ...changed, status: 404 });
      element.scrollIntoView();
      expect((await outcome(element)).error.code).to.equal('NS_ERROR_FILE_NOT_FOUND');
    });

    it('keeps a picture that it could not sharpen', async () => {
      const file = await serve(await solid('red', 400), uncached);
      const element = await show({ src: file.url, width: 50 });
      await until(() => element.getVisibleCount() === 1);
      tracker.requestDiscardAll();
      await file.replace(new Blob([]), { ...changed, status: 404 });
      element.width = 200;
      await element.decode();
      expect((await file.log()).requests).to.equal(2);
      expect([centre(await screenshot(element)), element.imageState]).to.eql([RED, 0]);
    });
  });

  it('refuses a budget that is not a number of bytes', () => {
    const { budget } = tracker;
    for (const bad of [-1, NaN, '10MB']) {
      expect(thrown(() => (tracker.budget = bad)).message).to.contain(`not ${bad}`);
    }
    expect(tracker.budget).to.equal(budget);
  });
});
