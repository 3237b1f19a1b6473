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
    let elements;
    const work = await growth(tracker, async () => {
      elements = files.map(({ url }) => make('moz-img', { src: url, style }));
      scrollTo(0, 5900);
      await until(() => tracker.stats.pending > 0);
    });
    expect(work).to.include({ downloads: 2, pending: 8 });
    await Promise.all([...elements.map(loaded), ...files.map((file) => file.release())]);
    const orders = (await Promise.all(files.map((file) => file.log()))).map(({ order }) => order);
    const arrival = [...files.keys()].sort((a, b) => orders[a] - orders[b]);
    expect(arrival.slice(0, 2)).to.have.members([5, 6]);
    expect(arrival.slice(2, 6)).to.have.members([7, 4, 3, 2]);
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
  const streams = {
    'a byte stream': () => new Response(bytes).body,
    'a plain stream': () => new Response(bytes).body.pipeThrough(new TransformStream()),
  };

  for (const [name, stream] of Object.entries(streams)) {
    it(`read ${name} whole, whatever length was announced`, async () => {
      for (const announced of [0, 1000, bytes.length, 2 * bytes.length]) {
        const read = await readBody(stream(), announced, new BufferPool(), () => {});
        expect([read.bytes.length, read.bytes.every((byte, i) => byte === bytes[i])]).to.eql([
          bytes.length,
          true,
        ]);
      }
    });

    it(`are reused for ${name}`, async () => {
      const pool = new BufferPool();
      pool.give(await readBody(stream(), bytes.length, pool, () => {}));
      const { totalBytes } = pool;
      await readBody(stream(), bytes.length, pool, () => {});
      expect([pool.totalBytes, pool.loanedBytes]).to.eql([totalBytes, totalBytes]);
    });
  }
});
