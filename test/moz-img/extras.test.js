import { expect } from '@open-wc/testing';
import { ImageState } from '../../components/moz-img/define.ts';
import { IS_WEBKIT } from '../../src/platform/engine.ts';
import { make, pictureOf, show, tracker, useStage } from '../support/page.js';
import { bytesOf, padded, solid } from '../support/pictures.js';
import { BLUE, centre, expectColor, GREEN, pixel, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, outcome, record, until } from '../support/wait.js';

describe('<moz-img> beyond <img>', () => {
  useStage();

  it('reports progress up to the whole, before load', async () => {
    const picture = padded(await solid('red'), 50_000);
    const file = await serve(picture, { holdAt: 20_000 });
    const element = make('moz-img', { src: file.url });
    const events = [];
    element.addEventListener('progress', ({ loaded, total, lengthComputable }) =>
      events.push([loaded, total, lengthComputable]),
    );
    await until(() => events.at(-1)?.[0] === 20_000);
    await Promise.all([loaded(element), file.release()]);
    expect(events.at(-1)).to.eql([picture.size, picture.size, true]);
  });

  it('reports progress once for chunks that come together', async () => {
    const bytes = await bytesOf(padded(await solid('red'), 50_000));
    const element = make('moz-img');
    const writer = element.loadImageWithChannel(new Response()).getWriter();
    const counts = [];
    element.addEventListener('progress', (event) => counts.push(event.loaded));
    // A channel's bytes come in microtasks alone, so no time passes between them.
    for (let at = 0; at < 50_000; at += 1000) await writer.write(bytes.subarray(at, at + 1000));
    await until(() => counts.at(-1) === 50_000);
    await Promise.all([loaded(element), writer.write(bytes.subarray(50_000)), writer.close()]);
    expect(counts.slice(1)).to.eql([50_000, bytes.length]);
  });

  it('shows the top of a large image while the rest is on its way', async () => {
    const picture = await solid('red', 2000, 2000, 'image/jpeg');
    const file = await serve(picture, { holdAt: picture.size >> 1 });
    const element = make('moz-img', { src: file.url, width: 200, engine: 'managed' });
    await until(() => pictureOf(element));
    const partial = await screenshot(element);
    expectColor(pixel(partial, 100, 20), RED, 2);
    expect([pixel(partial, 100, 190)[1] > 100, element.complete]).to.eql([true, false]);
    await Promise.all([loaded(element), file.release()]);
    expectColor(pixel(await screenshot(element), 100, 190), RED, 2);
    expect(element.shadowRoot.querySelector('img')).to.equal(null);
  });

  it('shows its placeholder, then its picture, then its error slot', async () => {
    const file = await serve(await solid('transparent'), { holdAt: 0 });
    const element = make('moz-img', {
      src: file.url,
      width: 50,
      height: 50,
      alt: 'Text',
      style: 'background: lime',
    });
    make('div', { slot: 'placeholder', style: 'background: blue' }, element);
    make('div', { slot: 'error', style: 'background: red; height: 100%' }, element);
    const colors = [centre(await screenshot(element))];
    await Promise.all([loaded(element), file.release()]);
    colors.push(centre(await screenshot(element)));
    element.src = '';
    await outcome(element);
    expect([...colors, centre(await screenshot(element))]).to.eql([BLUE, GREEN, RED]);
  });

  it('cross-fades with no dip, and then lets the old picture go', async () => {
    const element = await show({ src: (await serve(await solid('red'))).url });
    await until(() => element.getVisibleCount() === 1);
    element.fade = 1e6;
    element.src = (await serve(await solid('blue'))).url;
    await loaded(element);
    const fades = element.shadowRoot.getAnimations();
    for (const fade of fades) fade.currentTime = 5e5;
    expectColor(centre(await screenshot(element)), [128, 0, 128, 255], 2);
    for (const fade of fades) fade.finish();
    await until(() => tracker.stats.locked === 1);
    expect(centre(await screenshot(element))).to.eql(BLUE);
  });

  describe('the fetch hook', () => {
    it('adds request headers', async () => {
      const { url } = await serve(await solid('red'), { needs: { authorization: 'Bearer 7' } });
      tracker.fetchHook = (request) => {
        request.headers.set('authorization', 'Bearer 7');
        return fetch(request);
      };
      expect(centre(await screenshot(await show({ src: url })))).to.eql(RED);
    });

    it('is named when it fails, and is not bypassed', async () => {
      const file = await serve(await solid('red'));
      tracker.fetchHook = () => Promise.reject(new Error('no token'));
      expect((await outcome(make('moz-img', { src: file.url }))).message).to.match(
        /fetch hook failed.*no token/,
      );
      expect((await file.log()).requests).to.equal(0);
    });
  });

  describe('retry', () => {
    it('tries again, waiting twice as long each time, with no error on the way', async () => {
      const file = await serve(await solid('red'), { failures: 3 });
      const original = window.setTimeout;
      const waits = [];
      window.setTimeout = (work, wait, ...rest) =>
        wait >= 5000 && wait < 30_000
          ? (waits.push(wait), original(work))
          : original(work, wait, ...rest);
      const element = make('moz-img', { src: file.url, retry: 3, 'retry-delay': 5000 });
      const events = record(element);
      await outcome(element).finally(() => (window.setTimeout = original));
      expect(events).to.eql(['load']);
      expect(waits.map((wait, n) => Math.floor(wait / 5000 / 2 ** n))).to.eql([1, 1, 1]);
    });

    it('gives up after its attempts, and at once on a missing file', async () => {
      const [down, missing] = await Promise.all([
        serve(new Blob([]), { failures: 9 }),
        serve(new Blob([]), { status: 404 }),
      ]);
      for (const [file, requests] of [
        [down, 3],
        // WebKit's own image does not tell the status, so it takes a fetch to learn it.
        [missing, IS_WEBKIT ? 2 : 1],
      ]) {
        const element = make('moz-img', { src: file.url, retry: 2, 'retry-delay': 0 });
        await outcome(element);
        expect([element.imageState, (await file.log()).requests]).to.eql([
          ImageState.BROKEN,
          requests,
        ]);
      }
    });
  });
});
