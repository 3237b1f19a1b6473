import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { BufferPool } from '../../src/image/net/buffer-pool.ts';
import { readBody } from '../../src/image/net/read-body.ts';
import { growth, make, show, tracker, useStage } from '../support/page.js';
import { padded, solid } from '../support/pictures.js';
import { centre, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, until } from '../support/wait.js';

const serveMany = (count, picture, options) =>
  Promise.all(Array.from({ length: count }, () => serve(picture, options)));

describe('image scheduling', () => {
  useStage({ engine: 'managed' });

  it('starts with what is in view, and goes on outwards', async () => {
    const files = await serveMany(8, padded(await solid('red'), 1_100_000), { holdAt: 0 });
    const style = 'display: block; width: 100px; height: 1000px';
    const order = [];
    tracker.fetchHook = (request) => {
      order.push(files.findIndex(({ url }) => url === request.url));
      return fetch(request);
    };
    let elements;
    const work = await growth(tracker, async () => {
      elements = files.map(({ url }) => make('moz-img', { src: url, style }));
      scrollTo(0, 5990);
      await until(() => tracker.stats.pending > 0);
    });
    expect(work).to.include({ downloads: 4, pending: 8 });
    await Promise.all([...elements.map(loaded), ...files.map((file) => file.release())]);
    expect(order).to.eql([5, 6, 7, 4, 3, 2, 1, 0]);
  });

  it('puts a high fetchpriority before what is nearer', async () => {
    const files = await serveMany(2, await solid('red'));
    const order = [];
    tracker.fetchHook = (request) => (order.push(request.url), fetch(request));
    await Promise.all([
      show({ src: files[0].url, style: 'position: absolute; top: 2000px' }),
      show({ src: files[1].url, style: 'position: absolute; top: 9000px', fetchpriority: 'high' }),
    ]);
    expect(order).to.eql([files[1].url, files[0].url]);
  });

  it('downloads four at a time', async () => {
    const files = await serveMany(9, await solid('red'), { holdAt: 0 });
    const work = await growth(tracker, async () => {
      for (const { url } of files) make('moz-img', { src: url });
      await until(() => tracker.stats.pending > 0);
    });
    expect(work).to.include({ downloads: 4, pending: 9 });
  });

  it('downloads two at a time once the files prove large', async () => {
    const photo = padded(await solid('red'), 3_000_000);
    const files = [...(await serveMany(4, photo)), ...(await serveMany(5, photo, { holdAt: 0 }))];
    // No download counts as stalled, however slow the machine is.
    const original = window.setTimeout;
    window.setTimeout = (work, wait) => (wait === 1000 ? 0 : original(work, wait));
    const work = await growth(tracker, () => {
      const elements = files.map(({ url }) => make('moz-img', { src: url, width: 20 }));
      return Promise.all(elements.slice(0, 4).map(loaded));
    }).finally(() => (window.setTimeout = original));
    expect(work).to.include({ downloads: 4 + 2 });
  });

  it('shows the icons that have come while hundreds more never answer', async () => {
    const icon = await solid('red', 8);
    const { url } = await serve(icon);
    const rest = Promise.withResolvers();
    tracker.fetchHook = async (request) => {
      if (!request.url.includes('early')) await rest.promise;
      return new Response(icon);
    };
    const icons = (count, name) =>
      Array.from({ length: count }, (_, n) => make('moz-img', { src: `${url}?${name}${n}` }));
    const [early, late] = [icons(3, 'early'), icons(220, 'late')];
    await Promise.all(early.map(loaded));
    expect([centre(await screenshot(early[2])), tracker.stats.pending]).to.eql([RED, 220]);
    rest.resolve();
    await Promise.all(late.map(loaded));
    expect(centre(await screenshot(late.at(-1)))).to.eql(RED);
  });

  it('is not held up by downloads that have stalled', async () => {
    const picture = await solid('red');
    const stalled = await serveMany(4, picture, { holdAt: 0 });
    const { url } = await serve(picture);
    for (const file of stalled) make('moz-img', { src: file.url });
    await Promise.all(stalled.map((file) => file.log('requests')));
    expect((await show({ src: url })).naturalWidth).to.equal(100);
  });

  it('holds only a few photos’ bytes however many are loading', async () => {
    const photo = 2_000_000;
    const { url } = await serve(padded(await solid('red'), photo));
    tracker.budget = 4_000_000;
    let peak = 0;
    const sample = () => (peak = Math.max(peak, tracker.stats.compressedBytes));
    await Promise.all(
      Array.from({ length: 48 }, (_, n) => show({ src: `${url}?${n}`, width: 20 }).then(sample)),
    );
    // Four downloads, at most four decodes and four idle buffers, each rounded up to 2 MiB.
    expect(peak).to.be.within(photo, 12 * 2 ** 21);
  });
});

describe('pooled buffers', () => {
  const bytes = Uint8Array.from({ length: 300_000 }, (_, i) => i % 251);
  const { signal } = new AbortController();
  const streams = {
    'a byte stream': () => new Response(bytes).body,
    'a plain stream': () => new Response(bytes).body.pipeThrough(new TransformStream()),
  };

  for (const [name, stream] of Object.entries(streams)) {
    it(`read ${name} whole, whatever length was announced`, async () => {
      for (const announced of [0, 1000, bytes.length, 2 * bytes.length]) {
        const read = await readBody(stream(), announced, new BufferPool(), signal, () => {});
        expect([read.bytes.length, read.bytes.every((byte, i) => byte === bytes[i])]).to.eql([
          bytes.length,
          true,
        ]);
      }
    });

    it(`are reused for ${name}`, async () => {
      const pool = new BufferPool();
      pool.give(await readBody(stream(), bytes.length, pool, signal, () => {}));
      const { totalBytes } = pool;
      await readBody(stream(), bytes.length, pool, signal, () => {});
      expect(pool.totalBytes).to.equal(totalBytes);
    });
  }
});
