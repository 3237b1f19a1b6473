import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { BufferPool } from '../../src/image/load/buffer-pool.ts';
import { readBody } from '../../src/image/load/read-body.ts';
import { growth, make, show, tracker, useStage } from '../support/page.js';
import { padded, solid } from '../support/pictures.js';
import { serve } from '../support/server.js';
import { loaded, until } from '../support/wait.js';

const serveMany = (count, picture, options) =>
  Promise.all(Array.from({ length: count }, () => serve(picture, options)));

describe('image scheduling', () => {
  useStage();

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
    expect(work).to.include({ downloads: 2, pending: 8 });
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
