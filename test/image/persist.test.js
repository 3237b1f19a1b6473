import { expect } from '@open-wc/testing';
import { createStore, entries, set } from 'idb-keyval';
import '../../components/moz-img/define.ts';
import { freshness } from '../../src/image/net/cache-rules.ts';
import { make, pictureOf, show, tracker, useStage, visit } from '../support/page.js';
import { padded, solid, svg } from '../support/pictures.js';
import { GREEN, RED } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { outcome, until } from '../support/wait.js';

const records = createStore('moz-elements', 'images');
const stale = (etag) => ({ headers: { 'cache-control': 'max-age=0', etag } });
const pictureRecords = async () =>
  (await entries(records)).filter(([[, kind]]) => kind === 'entry' || kind === 'part');

function colorOf(element) {
  const context = new OffscreenCanvas(1, 1).getContext('2d');
  context.drawImage(pictureOf(element), 0, 0, 1, 1);
  return [...context.getImageData(0, 0, 1, 1).data];
}

/** The window of a fresh page, with the HTTP cache kept out of it. */
async function freshPage() {
  const page = (await visit()).contentWindow;
  const { fetch } = page;
  page.fetch = (input, init) => fetch(input, { ...init, cache: 'no-store' });
  return page;
}

/** A fresh page shows one image, and waits until it is stored. */
async function see(attributes, prepare) {
  const page = await freshPage();
  prepare?.(page);
  const element = make('moz-img', { persist: '', width: 50, ...attributes }, page.document.body);
  const { error } = await outcome(element);
  const result = {
    color: error?.code ?? colorOf(element),
    natural: element.naturalWidth,
    decodes: page.tracker.stats.decodes,
    usage: await page.tracker.persistentCache.usage(),
  };
  page.frameElement.remove();
  return result;
}

const as = (partition) => (page) => (page.tracker.persistentCache.partition = partition);
const requestsOf = async (file) => (await file.log()).requests;

describe('the persistent cache', () => {
  useStage({ engine: 'managed' });
  let red, lime;
  before(async () => ([red, lime] = await Promise.all([solid('red', 400), solid('lime', 400)])));
  beforeEach(() => tracker.persistentCache.clear());

  it('paints a second visit with no download and no decode of the original', async () => {
    const file = await serve(red);
    await see({ src: file.url });
    expect(await see({ src: file.url })).to.deep.include({ color: RED, natural: 400, decodes: 0 });
    expect(await see({ src: file.url, width: 200 }), 'larger, from the source').to.deep.include({
      color: RED,
      decodes: 1,
    });
    expect(await requestsOf(file)).to.equal(1);
  });

  for (const failing of [false, true]) {
    it(`finds each of many images at once${failing ? ', though one cannot be read' : ''}`, async () => {
      const files = await Promise.all([red, lime, red].map((picture) => serve(picture)));
      for (const { url } of files) await see({ src: url });
      const page = await freshPage();
      const { get } = page.IDBObjectStore.prototype;
      const transactions = new Set();
      page.IDBObjectStore.prototype.get = function (key) {
        if (key[1] === 'entry' && this.transaction.mode === 'readonly')
          transactions.add(this.transaction);
        if (failing && key[3] === files[2].url) throw new DOMException('Bad', 'UnknownError');
        return get.call(this, key);
      };
      const elements = files.map(({ url }) =>
        make('moz-img', { src: url, persist: '', width: 50 }, page.document.body),
      );
      await Promise.all(elements.map(outcome));
      expect(elements.map(colorOf)).to.eql([RED, GREEN, RED]);
      expect(await Promise.all(files.map(requestsOf))).to.eql([1, 1, failing ? 2 : 1]);
      if (!failing) expect(transactions.size).to.equal(1);
      await page.tracker.persistentCache.usage();
    });
  }

  it('shows a rendition with alpha as the first visit did, at its size and smaller', async () => {
    const file = await serve(await solid('#ff000080', 2400));
    const { color } = await see({ src: file.url, width: 600 });
    for (const width of [600, 100])
      expect(await see({ src: file.url, width })).to.deep.include({ color, decodes: 0 });
  });

  it('gives the stored file to the browser’s menu', async () => {
    const file = await serve(red);
    await see({ src: file.url });
    const element = await show({ src: file.url, persist: '', width: 50 });
    element.dispatchEvent(new PointerEvent('pointerenter'));
    await until(() => element.shadowRoot.querySelector('img')?.naturalWidth === 400);
    expect(await requestsOf(file)).to.equal(1);
  });

  it('stores nothing unless asked', async () => {
    const element = make('moz-img', { src: (await serve(red)).url });
    await outcome(element);
    expect(await tracker.persistentCache.usage()).to.equal(0);
  });

  it('finds a signed URL by its cache-key, and each candidate apart', async () => {
    const [first, second] = await Promise.all([serve(red), serve(lime)]);
    await see({ src: first.url, 'cache-key': 'dog' });
    expect((await see({ src: second.url, 'cache-key': 'dog' })).color).to.eql(RED);
    expect((await see({ srcset: `${second.url} 2x`, 'cache-key': 'dog' })).color).to.eql(GREEN);
  });

  it('revalidates: keeps on 304, replaces on a change, and forgets on 404', async () => {
    const file = await serve(red, stale('"1"'));
    await see({ src: file.url });
    expect(await see({ src: file.url })).to.deep.include({ color: RED, decodes: 0 });
    await file.replace(lime, stale('"2"'));
    expect((await see({ src: file.url })).color).to.eql(GREEN);
    await file.replace(new Blob([]), { status: 404, headers: {} });
    expect(await see({ src: file.url })).to.include({ color: 'NS_ERROR_FILE_NOT_FOUND', usage: 0 });
    expect((await file.log()).statuses).to.eql([200, 304, 200, 404]);
  });

  for (const [name, trouble] of Object.entries({
    offline: { offline: true },
    'with the server down': { failures: 9 },
  })) {
    it(`shows stale photos and SVGs ${name}`, async () => {
      for (const picture of [red, svg('<rect width="40" height="20" fill="red"/>')]) {
        const file = await serve(picture, stale('"1"'));
        await see({ src: file.url });
        await file.configure(trouble);
        expect((await see({ src: file.url })).color).to.eql(RED);
      }
    });
  }

  it('honours no-store', async () => {
    const { url } = await serve(red, { headers: { 'cache-control': 'max-age=99, no-store' } });
    expect(await see({ src: url })).to.deep.include({ color: RED, usage: 0 });
  });

  it('keeps one account’s pictures from another, and clears them apart', async () => {
    const file = await serve(red);
    await see({ src: file.url }, as('ann'));
    await file.replace(lime);
    expect((await see({ src: file.url }, as('bob'))).color).to.eql(GREEN);
    expect((await see({ src: file.url }, as('ann'))).color).to.eql(RED);
    await tracker.persistentCache.clear('ann');
    expect((await see({ src: file.url }, as('bob'))).decodes).to.equal(0);
    expect((await see({ src: file.url }, as('ann'))).color).to.eql(GREEN);
  });

  it('keeps them apart within one page, and past the HTTP cache', async () => {
    const file = await serve(await solid('red', 10));
    const widthFor = async (partition) => {
      tracker.persistentCache.partition = partition;
      const element = make('moz-img', { src: file.url, persist: '' });
      await outcome(element);
      return element.naturalWidth;
    };
    await widthFor('ann');
    await file.replace(await solid('lime', 20));
    expect(await widthFor('bob')).to.equal(20);
    tracker.persistentCache.partition = '';
  });

  it('stores a personal picture only in a named partition', async () => {
    const { url } = await serve(red, { headers: { 'cache-control': 'private, max-age=99' } });
    expect((await see({ src: url })).usage).to.equal(0);
    expect((await see({ src: url }, as('ann'))).usage).to.be.above(0);
  });

  it('evicts the least recently used past its cap', async () => {
    const [a, b, c] = await Promise.all([0, 1, 2].map(() => serve(padded(red, 100_000))));
    const capped = (page) => (page.tracker.persistentCache.maxBytes = 250_000);
    for (const file of [a, b, a, c, a, b]) {
      expect((await see({ src: file.url }, capped)).usage).to.be.within(100_000, 250_000);
    }
    expect(await Promise.all([a, b, c].map(requestsOf))).to.eql([1, 2, 1]);
  });

  it('is bypassed and renewed by forceReload', async () => {
    const file = await serve(red);
    const element = make('moz-img', { src: file.url, persist: '' });
    await outcome(element);
    await tracker.persistentCache.usage();
    await file.replace(lime);
    element.forceReload();
    await outcome(element);
    await tracker.persistentCache.usage();
    expect([(await see({ src: file.url })).color, await requestsOf(file)]).to.eql([GREEN, 2]);
  });

  for (const [name, kind, damage] of [
    ['a damaged entry', 'entry', () => ({ parts: 'many' })],
    ['a changed byte', 'part', (buffer) => (new Uint8Array(buffer).fill(7, 60, 61), buffer)],
    ['a part of the wrong kind', 'part', () => 'text'],
  ]) {
    it(`shows the image despite ${name}, and mends itself`, async () => {
      const file = await serve(red);
      await see({ src: file.url });
      for (const [key, value] of await entries(records))
        if (key[1] === kind) await set(key, damage(value), records);
      expect((await see({ src: file.url })).color).to.eql(RED);
      expect(await see({ src: file.url })).to.deep.include({ color: RED, decodes: 0 });
      expect([await requestsOf(file), (await pictureRecords()).length]).to.eql([2, 3]);
    });
  }

  for (const [name, sabotage] of Object.entries({
    'no IndexedDB': (page) => Object.defineProperty(page, 'indexedDB', { value: undefined }),
    'a full quota': (page) => {
      page.IDBObjectStore.prototype.put = () => {
        throw new DOMException('Full', 'QuotaExceededError');
      };
    },
  })) {
    it(`shows the image with ${name}`, async () => {
      expect(await see({ src: (await serve(red)).url }, sabotage)).to.deep.include({
        color: RED,
        usage: 0,
      });
    });
  }

  it('stays whole when two tabs store the same image at once', async () => {
    const { url } = await serve(red);
    const results = await Promise.all([see({ src: url }), see({ src: url })]);
    expect([...results, await see({ src: url })].map(({ color }) => color)).to.eql([RED, RED, RED]);
    expect((await pictureRecords()).length).to.equal(3);
  });

  it('opens a record of format 1', async () => {
    const file = await serve(lime);
    const buffer = Uint8Array.from(
      atob(
        'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP4z8DwHwAFAAH/VscvDQAAAABJRU5ErkJggg==',
      ),
      (character) => character.charCodeAt(0),
    ).buffer;
    const entry = {
      ...{
        partition: '',
        key: file.url,
        stamp: 's',
        type: 'image/png',
        etag: null,
        lastModified: null,
      },
      ...{ freshUntil: 4e12, usedAt: 0 },
      parts: [{ name: 'source', width: 0, height: 0, bytes: 70, checksum: 1554225369 }],
    };
    await set([1, 'entry', '', file.url], entry, records);
    await set([1, 'part', 's', 'source'], buffer, records);
    expect([(await see({ src: file.url })).color, await requestsOf(file)]).to.eql([RED, 0]);
  });

  it('takes a max-age that overflows for 2³¹ seconds', () => {
    const headers = { 'cache-control': `max-age=${'9'.repeat(400)}`, date: '1 Jan 9999' };
    expect(freshness(new Headers(headers))).to.equal(2 ** 31 * 1000);
  });
});
