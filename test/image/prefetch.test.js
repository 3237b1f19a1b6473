import { expect } from '@open-wc/testing';
import { ContentPolicy } from '../../components/moz-img/define.ts';
import { growth, pictureSize, show, tracker, useStage } from '../support/page.js';
import { solid, svg } from '../support/pictures.js';
import { centre, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { rejection } from '../support/wait.js';

describe('prefetch', () => {
  useStage();
  let photo, thumbnail;
  before(
    async () =>
      ([photo, thumbnail] = await Promise.all([solid('red', 1600, 1200), solid('red', 100, 75)])),
  );

  for (const caching of ['max-age=3600', 'no-cache', 'no-store']) {
    const options = { headers: { 'cache-control': caching } };

    it(`spares the element a request and a decode of a photo that says ${caching}`, async () => {
      const file = await serve(photo, options);
      await tracker.prefetch(file.url, { width: 100 });
      let element;
      const { decodes } = await growth(
        tracker,
        async () => (element = await show({ src: file.url, width: 100 })),
      );
      expect([decodes, (await file.log()).requests, pictureSize(element)]).to.eql([
        0,
        1,
        [100, 75],
      ]);
    });

    for (const engine of ['auto', 'browser', 'managed'])
      it(`spares the ${engine} engine a request for a small file that says ${caching}`, async () => {
        for (const picture of [thumbnail, svg('<rect width="40" height="20" fill="red"/>')]) {
          const file = await serve(picture, options);
          await tracker.prefetch(file.url);
          const element = await show({ src: file.url, engine });
          expect([centre(await screenshot(element)), (await file.log()).requests]).to.eql([RED, 1]);
        }
      });
  }

  it('serves another origin’s image, with CORS and without', async () => {
    for (const crossOrigin of [null, 'anonymous']) {
      const file = await serve(photo, { headers: { 'access-control-allow-origin': '*' } });
      await tracker.prefetch(file.crossOriginUrl, { width: 100, crossOrigin });
      await show({
        src: file.crossOriginUrl,
        width: 100,
        ...(crossOrigin && { crossorigin: crossOrigin }),
      });
      expect((await file.log()).requests).to.equal(1);
    }
  });

  it('waits behind an image that is in view', async () => {
    const ahead = await Promise.all(
      Array.from({ length: 12 }, () => serve(photo, { silent: true })),
    );
    const seen = await serve(photo);
    const all = Promise.all(ahead.map(({ url }) => tracker.prefetch(url)));
    await ahead[0].log('requests');
    const showing = show({ src: seen.url, width: 100, engine: 'managed' });
    await ahead[0].release();
    await showing;
    expect((await ahead.at(-1).log()).requests).to.equal(0);
    await Promise.all([all, ...ahead.map(({ release }) => release())]);
  });

  it('decodes nothing that would pass the budget', async () => {
    tracker.budget = 500_000;
    const { url } = await serve(photo);
    const { decodes } = await growth(tracker, () => tracker.prefetch(url, { width: 600 }));
    expect([decodes, tracker.stats.totalBytes <= 500_000]).to.eql([0, true]);
  });

  it('closes its connection when it is aborted', async () => {
    const file = await serve(photo, { holdAt: 100 });
    const controller = new AbortController();
    const prefetching = tracker.prefetch(file.url, { signal: controller.signal });
    await file.log('requests');
    controller.abort();
    expect((await rejection(prefetching)).name).to.equal('AbortError');
    await file.log('aborted');
  });

  it('rejects with the cause: a status, a policy, a bad size', async () => {
    const [missing, sound] = await Promise.all([
      serve(new Blob([]), { status: 404 }),
      serve(photo),
    ]);
    expect((await rejection(tracker.prefetch(missing.url))).code).to.equal(
      'NS_ERROR_FILE_NOT_FOUND',
    );
    expect((await rejection(tracker.prefetch(sound.url, { width: -1 }))).message).to.contain(
      'width',
    );
    const refuse = () => ContentPolicy.REJECT_SERVER;
    tracker.addContentPolicy(refuse);
    const error = await rejection(tracker.prefetch(sound.url));
    tracker.removeContentPolicy(refuse);
    expect([error.code, (await sound.log()).requests]).to.eql(['NS_ERROR_CONTENT_BLOCKED', 0]);
  });
});
