import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { settled } from '../../components/testing/api.ts';
import { IS_WEBKIT } from '../../src/platform/engine.ts';
import { redirectTo } from '../support/accounts.js';
import { gif } from '../support/animations.js';
import { camera } from '../support/camera.js';
import { make, pictureOf, pictureSize, show, tracker, useStage } from '../support/page.js';
import { padded, solid, stripes } from '../support/pictures.js';
import { centre, GREEN, RED, screenshot, screenshots } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { frame, loaded, outcome, record, until } from '../support/wait.js';

const NO_STORE = { headers: { 'cache-control': 'no-store' } };
const destinations = async (file) =>
  (await file.log()).headers.map((each) => each['sec-fetch-dest']);
const colorOf = async (element) => centre(await screenshot(element));

let small, large;
before(
  async () => ([small, large] = await Promise.all([solid('red', 100), solid('red', 1600, 1200)])),
);

describe('the choice of engine', () => {
  useStage();

  it('is the browser’s own image, with no fetch, for a file about the size of its box', async () => {
    const file = await serve(small, NO_STORE);
    const element = make('moz-img', { src: file.url, width: 80 });
    expect(element.currentEngine).to.equal(null);
    await loaded(element);
    expect([element.currentEngine, pictureOf(element).src, await destinations(file)]).to.eql([
      'browser',
      file.url,
      ['image'],
    ]);
    expect(tracker.stats).to.include({ images: 1, totalBytes: 0 });
  });

  it('learns from a large file, and then chooses before the request', async () => {
    const [first, next] = await Promise.all([serve(large), serve(large)]);
    const elements = [
      await show({ src: first.url, width: 100 }),
      await show({ src: next.url, width: 100 }),
    ];
    expect(elements.map((each) => [each.currentEngine, pictureSize(each)])).to.eql(
      Array(2).fill(['managed', [100, 75]]),
    );
    expect([(await destinations(first))[0], await destinations(next)]).to.eql(['image', ['empty']]);
  });

  it('goes by the widths in srcset', async () => {
    const file = await serve(large);
    const element = await show({ srcset: `${file.url} 1600w`, sizes: '100px' });
    expect([element.currentEngine, await destinations(file)]).to.eql(['managed', ['empty']]);
  });

  it('is right for each of a mix of thumbnails and originals', async () => {
    const files = await Promise.all(
      [small, large, large, small, small, large].map((each) => serve(each)),
    );
    const elements = [];
    for (const { url } of files) elements.push(await show({ src: url, width: 100 }));
    expect(elements.map((each) => each.currentEngine[0]).join('')).to.equal('bmmbbm');
  });

  for (const [need, ask] of Object.entries({
    persist: (element) => (element.persist = true),
    'a progress listener': (element) => record(element, ['progress']),
    'a pause': (element) => element.pause(),
    'a hook': () => (tracker.fetchHook = (request) => fetch(request)),
  }))
    it(`is our path for ${need}`, async () => {
      const file = await serve(small);
      const element = make('moz-img', { src: file.url });
      ask(element);
      await loaded(element);
      expect([element.currentEngine, await destinations(file)]).to.eql(['managed', ['empty']]);
      await tracker.persistentCache.clear();
    });

  it('can be forced, and changed with no blank frame and no event', async () => {
    const element = await show({ src: (await serve(large)).url, width: 100, engine: 'browser' });
    await element.decode();
    const events = record(element);
    for (const [engine, tag] of [
      ['browser', 'img'],
      ['managed', 'canvas'],
      ['browser', 'img'],
    ]) {
      element.engine = engine;
      do {
        await frame();
        expect(pictureOf(element)).not.to.equal(null);
      } while (pictureOf(element).localName !== tag);
      expect([element.currentEngine, await colorOf(element)]).to.eql([engine, RED]);
    }
    expect(events).to.eql([]);
  });

  it('changes when the box shrinks', async () => {
    const element = await show({ src: (await serve(large)).url });
    expect(element.currentEngine).to.equal('browser');
    element.width = 100;
    await until(() => element.currentEngine === 'managed');
  });

  it('is the browser’s for an HDR photo on an HDR screen', async () => {
    const bytes = new Uint8Array(await large.arrayBuffer());
    // A cICP chunk of BT.2020 with PQ, and its CRC, after IHDR.
    const cicp = Uint8Array.of(0, 0, 0, 4, 99, 73, 67, 80, 9, 16, 0, 1, 0x4d, 0x23, 0x23, 0xfe);
    const { url } = await serve(new Blob([bytes.subarray(0, 33), cicp, bytes.subarray(33)], large));
    const { matchMedia } = window;
    window.matchMedia = (query) => matchMedia(query === '(dynamic-range: high)' ? 'all' : query);
    const element = await show({ src: url, width: 100 }).finally(
      () => (window.matchMedia = matchMedia),
    );
    expect([element.currentEngine, pictureOf(element).localName]).to.eql(['browser', 'img']);
  });
});

describe('a change of engine', () => {
  useStage();

  for (const [name, source] of Object.entries({
    'is one-off': () => serve(large, NO_STORE),
    'was redirected': async () => redirectTo((await serve(large)).url),
    'has gone': () => serve(large, NO_STORE),
  }))
    it(`keeps the picture of a URL that ${name}, to show and to read`, async () => {
      const file = await source();
      const element = await show({ src: file.url, width: 100 });
      await element.decode();
      const other = await solid('lime', 1600, 1200);
      const location = (await serve(other)).url;
      await file.replace(other, {
        headers: { ...NO_STORE.headers, location },
        ...(name === 'has gone' && { status: 404 }),
      });
      element.engine = 'managed';
      expect(centre(await element.container.copyFrameAt(0))).to.eql(RED);
      element.pause();
      await settled();
      expect(await colorOf(element)).to.eql(RED);
    });

  it('lets an animation that the browser plays be paused and sought', async () => {
    const { url } = await serve(gif([RED, GREEN], { width: 100 }));
    const element = await show({ src: url, engine: 'browser' });
    element.pause();
    await element.seek(1);
    expect([await colorOf(element), element.container.numFrames]).to.eql([GREEN, 2]);
  });

  // WebKit's own image does not tell that it is a stream.
  if (!IS_WEBKIT)
    it('takes on a camera that was not declared', async () => {
      const source = await camera();
      const element = await show({ src: source.url });
      while (element.currentEngine !== 'managed') await source.send('lime');
      while ((await colorOf(element))[1] < 200) await source.send('lime');
      await source.log('aborted');
    });
});

for (const engine of ['browser', 'managed'])
  describe(`on the ${engine} engine`, () => {
    useStage({ engine });
    const held = () => serve(padded(small, 50_000), { holdAt: 0 });

    it('swap="clear" shows the placeholder between sources', async () => {
      const [first, next] = await Promise.all([serve(small), held()]);
      const element = await show({ src: first.url, swap: 'clear', width: 50, height: 50 });
      make('div', { slot: 'placeholder', style: 'background: lime' }, element);
      element.src = next.url;
      expect(await colorOf(element)).to.eql(GREEN);
      await Promise.all([loaded(element), next.release()]);
      expect(await colorOf(element)).to.eql(RED);
    });

    it('an empty src drops the picture, though a slow one follows in the same task', async () => {
      const [first, next] = await Promise.all([serve(small), held()]);
      const element = await show({ src: first.url });
      element.src = '';
      element.src = next.url;
      await next.log('requests');
      expect([element.naturalWidth, element.complete]).to.eql([0, false]);
    });

    it('decode() outlasts setting the same src', async () => {
      const element = make('moz-img', { src: (await serve(small)).url });
      const decoded = element.decode();
      element.src = element.getAttribute('src');
      await decoded;
      expect(element.naturalWidth).to.equal(100);
    });

    it('an image that is in memory has its size at once', async () => {
      const { url } = await serve(small);
      await show({ src: url });
      expect(make('moz-img', { src: url }).naturalWidth).to.equal(100);
    });

    it('image-rendering: pixelated holds when shrinking', async () => {
      const { url } = await serve(await stripes(1600, 400, 3));
      const attributes = {
        src: url,
        width: 188,
        style: 'display: block; image-rendering: pixelated',
      };
      const pair = await Promise.all([
        show(attributes),
        loaded(make('img', { ...attributes, decoding: 'sync' })),
      ]);
      await pair[0].decode();
      // CSS does not say which of the file's pixels are picked, only that none are mixed.
      for (const { data } of await screenshots(...pair))
        expect([...new Set(data)]).to.have.members([0, 255]);
    });

    it('the tracker locks, discards and restores it', async () => {
      const file = await serve(small, NO_STORE);
      const element = await show({ src: file.url });
      await until(() => tracker.stats.locked === 1);
      element.hidden = true;
      await until(() => (tracker.requestDiscardAll(), !pictureOf(element)));
      element.hidden = false;
      await until(() => pictureOf(element));
      expect([await colorOf(element), (await file.log()).requests]).to.eql([RED, 1]);
    });

    it('a move to a frame that is then closed leaves other elements whole', async () => {
      const { url } = await serve(small);
      const other = await loaded(make('iframe', { srcdoc: '<body>' }));
      const element = await show({ src: url });
      other.contentDocument.body.append(element);
      other.remove();
      make('div').append(element);
      const next = await show({ src: url });
      await element.decode();
      expect((await screenshots(next, element)).map(centre)).to.eql([RED, RED]);
    });

    it('the window’s load waits for an eager image', async () => {
      const file = await held();
      const html = `<!doctype html><script type="module" src="/test/support/visitor.js"></script>
        <moz-img engine="${engine}" src="${file.url}"></moz-img>
        <script>onload = () => (window.wasComplete = document.querySelector('moz-img').complete)</script>`;
      const page = make('iframe', {
        src: (await serve(new Blob([html], { type: 'text/html' }))).url,
      });
      const done = outcome(page);
      await file.log('requests');
      await Promise.all([done, file.release()]);
      expect(page.contentWindow.wasComplete).to.equal(true);
    });
  });

describe('on our path', () => {
  useStage({ engine: 'managed' });

  it('a picture that a transform has enlarged sharpens at rest', async () => {
    const parent = make('div', { style: 'transform-origin: 0 0' });
    const element = await show({ src: (await serve(large)).url, width: 100 }, parent);
    await settled();
    parent.style.transform = 'scale(4)';
    await until(() => pictureSize(element)[0] === 400);
  });

  it('decode() does not resolve on a stretched thumbnail of a picture too tall for a canvas', async () => {
    const element = await show({
      src: (await serve(await solid('red', 1080, 20_000))).url,
      width: 20,
    });
    element.width = 1080;
    await element.decode();
    await element.updateComplete;
    expect(pictureOf(element).naturalWidth).to.equal(1080);
  });

  it('a silent host holds up no other', async () => {
    const headers = { 'access-control-allow-origin': '*' };
    const [silent, healthy] = await Promise.all([
      serve(small, { holdAt: 0, headers }),
      serve(small),
    ]);
    // No download counts as stalled, which would free its slot.
    const { setTimeout } = window;
    window.setTimeout = (work, wait) => (wait === 1000 ? 0 : setTimeout(work, wait));
    for (let n = 0; n < 12; n++)
      make('moz-img', { src: `${silent.crossOriginUrl}?${n}`, crossorigin: '' });
    await silent.log('requests');
    const far = show({ src: healthy.url, style: 'position: absolute; top: 150vh' });
    expect((await far.finally(() => (window.setTimeout = setTimeout))).naturalWidth).to.equal(100);
  });
});
