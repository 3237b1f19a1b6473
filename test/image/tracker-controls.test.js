import { expect } from '@open-wc/testing';
import { imageTracker } from '../../components/moz-img/define.ts';
import { growth, make, pictureOf, show, tracker, useStage } from '../support/page.js';
import { blinkingGif, padded, solid } from '../support/pictures.js';
import { centre, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { image, makeView } from '../support/views.js';
import { frames, loaded, outcome, thrown, until } from '../support/wait.js';

const SURFACE = 100 * 100 * 4;
const far = { style: 'position: absolute; top: 9000px' };

describe('the image tracker’s controls', () => {
  useStage({ engine: 'managed' });
  let url;
  beforeEach(async () => ({ url } = await serve(await solid('red'))));

  it('addImage keeps an image until as many removeImage calls', async () => {
    const element = await show({ src: url, ...far });
    const request = element.getRequest(0);
    tracker.addImage(request);
    tracker.addImage(request);
    element.removeAttribute('src');
    tracker.removeImage(request, tracker.REQUEST_DISCARD);
    expect(tracker.stats).to.include({ decodedBytes: SURFACE, lockedBytes: SURFACE });
    tracker.removeImage(request, tracker.REQUEST_DISCARD);
    expect(tracker.stats).to.include({ decodedBytes: 0, locked: 0 });
    expect(thrown(() => tracker.removeImage(request)).code).to.equal('NS_ERROR_UNEXPECTED');
    expect(thrown(() => tracker.addImage(null)).code).to.equal('NS_ERROR_NULL_POINTER');
    expect(thrown(() => tracker.addImage({ URI: url })).code).to.equal('NS_ERROR_UNEXPECTED');
  });

  it('addImage loads and decodes what has not been', async () => {
    const request = make('moz-img', { src: url, loading: 'lazy', ...far }).getRequest(0);
    tracker.addImage(request);
    await until(() => tracker.stats.lockedBytes > 0);
    expect(tracker.stats.lockedBytes).to.equal(SURFACE);
    tracker.removeImage(request);
  });

  it('with locking off, discards what is visible, and brings it back with locking on', async () => {
    const element = await show({ src: url });
    const view = makeView();
    view.root.items = [image(0, 0, 600, 400, url)];
    await view.rendered();
    tracker.setImageLockingState(false);
    await frames(1);
    tracker.budget = 0;
    expect(await growth(tracker, () => frames(5))).to.include({ decodes: 0 });
    expect([pictureOf(element), element.getVisibleCount(), tracker.stats.decodedBytes]).to.eql([
      null,
      1,
      0,
    ]);
    tracker.setImageLockingState(true);
    await until(() => pictureOf(element));
    expect([centre(await screenshot(element)), centre(await view.snapshot())]).to.eql([RED, RED]);
  });

  it('stills animations, and lets them go on', async () => {
    const element = await show({ src: (await serve(blinkingGif())).url, width: 20 });
    tracker.setImagesNeedAnimating(false);
    await until(() => pictureOf(element).localName === 'canvas');
    expect(centre(await screenshot(element)).slice(2)).to.eql([0, 255]);
    tracker.setImagesNeedAnimating(true);
    const seen = new Set();
    while (seen.size < 2) seen.add(`${centre(await screenshot(element))}`);
  });

  it('decodes far images on load only below the limit', async () => {
    tracker.onloadDecodeLimit = 3;
    const decoded = [];
    for (const n of [1, 2, 3, 4])
      decoded.push(pictureOf(await show({ src: `${url}?${n}`, ...far })) !== null);
    expect(decoded).to.eql([true, true, false, false]);
  });

  it('expires what nothing shows, and keeps a small page whole', async () => {
    const [kept, dropped] = await Promise.all(
      [1, 2].map((n) => show({ src: `${url}?${n}`, ...far })),
    );
    dropped.removeAttribute('src');
    tracker.expiry = 0;
    await until(() => tracker.stats.totalBytes === SURFACE);
    expect(pictureOf(kept)).not.to.equal(null);
  });

  it('expires the far images of a large page, and not the visible or the near', async () => {
    const places = [{}, { style: 'position: absolute; top: 120vh' }, far];
    const elements = await Promise.all(
      places.map((place, n) => show({ src: `${url}?${n}`, ...place })),
    );
    tracker.budget = 4 * SURFACE;
    tracker.expiry = 0;
    await until(() => !pictureOf(elements[2]));
    expect(elements.map((element) => pictureOf(element) !== null)).to.eql([true, true, false]);
  });

  it('has limits that can be set', async () => {
    tracker.maxPixels = 9999;
    expect((await outcome(make('moz-img', { src: url }))).message).to.match(
      /100×100 .* 9999 pixels/,
    );
    const foreign = (await serve(await solid('red'))).crossOriginUrl;
    expect((await outcome(make('moz-img', { src: foreign }))).error.code).to.equal(
      'NS_ERROR_FILE_TOO_BIG',
    );
    tracker.maxSourceBytes = 10_000;
    const endless = await serve(padded(await solid('red', 9), 90_000), {
      chunked: true,
      holdAt: 50_000,
    });
    expect((await outcome(make('moz-img', { src: endless.url }))).message).to.contain(
      '10000 bytes',
    );
    await endless.log('aborted');
  });

  it('hands an adopted element to its new document’s tracker', async () => {
    const frame = make('iframe', {
      srcdoc: '<body style="margin: 0">',
      style: 'border: 0',
      width: 100,
      height: 100,
    });
    const [element] = await Promise.all([show({ src: url, width: 100 }), loaded(frame)]);
    frame.contentDocument.body.append(element);
    await loaded(element);
    const theirs = imageTracker(frame.contentDocument);
    await until(() => theirs.stats.locked === 1);
    expect([tracker.stats.locked, theirs.stats.decodedBytes, element.offsetHeight]).to.eql([
      0,
      SURFACE,
      100,
    ]);
    expect(centre(await screenshot(frame))).to.eql(RED);
    element.remove();
  });
});
