// What a release stored must open in every later one. The fixtures are never edited.
import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { pixelsOf } from '../../components/testing/api.ts';
import { make, useStage, visit } from '../support/page.js';
import { BLUE, centre, crop, GREEN, pixel, RED } from '../support/pixels.js';
import { makeView, THREADS } from '../support/views.js';
import { loaded } from '../support/wait.js';

const textAt = async (url) => (await fetch(url)).text();

/** Whether pure blue is the commonest of the solid colours in a cell. */
function isBlue(picture, column, row) {
  const cell = crop(picture, { x: column * 40, y: row * 40, width: 40, height: 40 });
  const colors = Array.from({ length: 1600 }, (_, at) => pixel(cell, at % 40, (at / 40) | 0));
  const solid = colors.filter(([, , , alpha]) => alpha === 255);
  const blue = solid.filter(([r, g, b]) => r < 8 && g < 8 && b > 247);
  return blue.length > 20 && blue.length > solid.length / 2;
}

function keepsScene(url) {
  it('is written again as it was read', async () => {
    const text = await textAt(url);
    expect(JSON.parse(JSON.stringify(Layer.fromJSON(text)))).to.eql(JSON.parse(text));
  });
}

function opensScene2(url) {
  useStage();
  keepsScene(url);

  it('is drawn whole and can be hit', async () => {
    const view = await loaded(makeView({ src: url }));
    const picture = await view.snapshot({ scale: 1 });
    const missing = view.scene.items.filter((_, at) => !isBlue(picture, at % 10, (at / 10) | 0));
    expect([missing.map(({ id }) => id), view.scene.items.length]).to.eql([[], 11]);
    expect([isBlue(picture, 0, 3), view.hitTest(20, 140)]).to.eql([true, []]);
    expect(view.hitTest(20, 20).map(({ id }) => id)).to.eql(['0 rect']);
  });
}

function opensScene(url) {
  useStage();

  keepsScene(url);

  for (const thread of THREADS) {
    it(`is drawn whole and can be hit, on the ${thread} thread`, async () => {
      const view = await loaded(makeView({ thread, src: url }));
      await view.rendered();
      const picture = await view.snapshot({ scale: 1 });
      const missing = view.scene.items.filter((_, at) => !isBlue(picture, at % 10, (at / 10) | 0));
      expect(missing.map(({ id }) => id)).to.eql([]);
      expect(view.scene.items).to.have.length(23);
      expect([isBlue(picture, 0, 3), isBlue(picture, 1, 3)], 'layers').to.eql([true, true]);
      expect(pixel(picture, 20, 127), 'the sticky layer').to.eql(RED);
      expect([view.hitTest(20, 20)[0].id, view.hitTest(340, 60)[0].id]).to.eql(['rect', 7]);
    });
  }
}

function opensCache(url) {
  useStage();

  const done = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = request.oncomplete = () => resolve(request.result);
      request.onerror = reject;
    });

  /** Makes the database as that release left it, and gives the bytes of the pictures in it. */
  async function restore() {
    const text = (await textAt(url)).replaceAll('{origin}', location.origin);
    const records = JSON.parse(text).map(([key, value]) => [
      key,
      key[1] === 'part' ? Uint8Array.from(atob(value), (each) => each.charCodeAt(0)).buffer : value,
    ]);
    await done(indexedDB.deleteDatabase('moz-elements'));
    const opening = indexedDB.open('moz-elements');
    opening.onupgradeneeded = () => opening.result.createObjectStore('images');
    const database = await done(opening);
    const transaction = database.transaction('images', 'readwrite');
    for (const [key, value] of records) transaction.objectStore('images').put(value, key);
    await done(transaction);
    database.close();
    return records.reduce((sum, [, value]) => sum + (value.byteLength ?? 0), 0);
  }

  // The server has none of these pictures, so they can come only from the cache.
  it('shows every picture, in its own partition', async () => {
    const bytes = await restore();
    const page = (await visit()).contentWindow;
    const cache = page.tracker.persistentCache;
    expect(await cache.usage()).to.equal(bytes);
    const colorOf = async (partition, attributes) => {
      cache.partition = partition;
      const image = make('moz-img', { persist: '', width: 50, ...attributes }, page.document.body);
      return centre(await pixelsOf(await loaded(image)));
    };
    expect(await colorOf('', { src: '/ff0000.png' })).to.eql(RED);
    expect(page.tracker.stats.decodes, 'decodes, with a rendition').to.equal(0);
    expect(await colorOf('', { src: '/ff0000.png', width: 200 })).to.eql(RED);
    expect(await colorOf('', { src: '/0000ff.svg' })).to.eql(BLUE);
    const signed = { srcset: '/ffff00.png?signature=2 2x', 'cache-key': 'dog' };
    expect(await colorOf('', signed)).to.eql([255, 255, 0, 255]);
    const avatar = { src: '/avatar.png', 'cache-key': 'avatar' };
    expect(await colorOf('ann', avatar)).to.eql(GREEN);
    expect(await colorOf('bob', avatar)).to.eql([0, 255, 255, 255]);
    await cache.clear();
  });
}

for (const version of ['0.1.4', '0.2.0', '0.3.0']) {
  const folder = `/test/released/${version}`;
  describe(`a scene file of ${version}`, () => opensScene(`${folder}/scene.json`));
  describe(`a persistent cache of ${version}`, () => opensCache(`${folder}/cache.json`));
}

describe('a scene file of version 2', () => opensScene2('/test/released/0.3.0/scene-2.json'));
