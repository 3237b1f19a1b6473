import { expect } from '@open-wc/testing';
import { encode } from 'blurhash';
import { rgbaToThumbHash } from 'thumbhash';
import { ContentPolicy } from '../../components/moz-img/define.ts';
import { make, show, tracker, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { centre, GREEN, pixel, RED, screenshot, WHITE } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { frames, loaded, outcome, record, until } from '../support/wait.js';

/** Red on the left and blue on the right, twice as wide as it is high. */
const halves = Uint8ClampedArray.from({ length: 32 * 16 * 4 }, (_, at) =>
  at % 4 === 3 || at % 4 === ((at >> 2) % 32 < 16 ? 0 : 2) ? 255 : 0,
);
const THUMBHASH = `thumbhash:${btoa(String.fromCharCode(...rgbaToThumbHash(32, 16, halves)))}`;
const BLURHASH = `blurhash:${encode(halves, 32, 16, 4, 3)}`;
const hue = ([red, green, blue]) => (green > 200 ? 'none' : red > blue ? 'red' : 'blue');

async function waiting(attributes) {
  const file = await serve(await solid('lime', 80, 80), { silent: true });
  return [make('moz-img', { src: file.url, width: 80, height: 80, ...attributes }), file];
}

/** The hues at the left, the right and the top of the box, once there are any. */
async function huesOf(element) {
  for (;;) {
    const shot = await screenshot(element);
    const hues = [pixel(shot, 10, 40), pixel(shot, 70, 40), pixel(shot, 10, 4)].map(hue);
    if (hues[0] !== 'none') return hues;
  }
}

describe('placeholder', () => {
  useStage();

  for (const engine of ['browser', 'managed'])
    for (const [name, placeholder] of Object.entries({ THUMBHASH, BLURHASH }))
      it(`shows a ${name} until the picture comes, on the ${engine} engine`, async () => {
        const [element, file] = await waiting({ placeholder, engine });
        expect(await huesOf(element)).to.eql(['red', 'blue', 'red']);
        const [bare] = await waiting({ engine });
        const tagsOf = ({ shadowRoot }) => [...shadowRoot.children].map((each) => each.localName);
        await frames(2);
        expect(tagsOf(element), 'it adds no element').to.eql(tagsOf(bare));
        await Promise.all([loaded(element), file.release()]);
        expect(centre(await screenshot(element))).to.eql(GREEN);
      });

  it('follows object-fit, as the picture will', async () => {
    const [element] = await waiting({ placeholder: THUMBHASH, style: 'object-fit: contain' });
    expect(await huesOf(element)).to.eql(['red', 'blue', 'none']);
  });

  it('does not show through a picture with holes', async () => {
    const { url } = await serve(await solid('transparent', 80, 80));
    const element = await show({ src: url, placeholder: THUMBHASH });
    expect(centre(await screenshot(element))).to.eql(WHITE);
  });

  it('stays beneath a picture that fades in', async () => {
    const [element, file] = await waiting({ placeholder: THUMBHASH, fade: 1e7 });
    await huesOf(element);
    await Promise.all([loaded(element), file.release()]);
    expect(hue(pixel(await screenshot(element), 10, 40))).to.equal('red');
  });

  it('shows a small picture by its URL, and follows a change', async () => {
    const [element] = await waiting({ placeholder: (await serve(await solid('blue', 4))).url });
    expect(await huesOf(element)).to.eql(['blue', 'blue', 'blue']);
    element.placeholder = THUMBHASH;
    while ((await huesOf(element))[0] !== 'red');
    element.placeholder = undefined;
    await element.updateComplete;
    expect(centre(await screenshot(element))).to.eql(WHITE);
  });

  it('asks the content policies about a URL', async () => {
    const small = await serve(await solid('blue', 4));
    const policy = (url) => (url === small.url ? ContentPolicy.REJECT_OTHER : ContentPolicy.ACCEPT);
    tracker.addContentPolicy(policy);
    const [element, file] = await waiting({ placeholder: small.url });
    await file.log('requests');
    const color = centre(await screenshot(element));
    tracker.removeContentPolicy(policy);
    expect([color, (await small.log()).requests]).to.eql([WHITE, 0]);
  });

  for (const placeholder of [
    'thumbhash:???',
    'thumbhash:AAAA',
    'blurhash:short',
    'blurhash:00 (!)',
  ])
    it(`warns once of "${placeholder}", and shows nothing`, async () => {
      const { warn } = console;
      const warnings = [];
      console.warn = (text) => warnings.push(text);
      const [element, file] = await waiting({ placeholder });
      await until(() => warnings.length > 0);
      const color = centre(await screenshot(element));
      await Promise.all([loaded(element), file.release()]);
      console.warn = warn;
      expect([color, warnings.length]).to.eql([WHITE, 1]);
      expect(warnings[0]).to.contain(placeholder);
    });
});

describe('fallback', () => {
  useStage();
  const missing = () => serve(new Blob([]), { status: 404 });

  for (const engine of ['browser', 'managed']) {
    it(`shows when src has failed, with no error, on the ${engine} engine`, async () => {
      const [bad, good] = await Promise.all([missing(), serve(await solid('red'))]);
      const element = make('moz-img', { src: bad.url, fallback: good.url, engine });
      const events = record(element);
      await Promise.all([element.decode(), loaded(element)]);
      expect(centre(await screenshot(element))).to.eql(RED);
      expect([events, element.src, element.currentSrc]).to.eql([['load'], bad.url, good.url]);
    });

    it(`fires one error when it fails too, on the ${engine} engine`, async () => {
      const [first, second] = await Promise.all([missing(), missing()]);
      const element = make('moz-img', { src: first.url, fallback: second.url, engine });
      const events = record(element);
      const { error } = await outcome(element);
      await frames(3);
      expect([events, error.message.includes(second.url)]).to.eql([['error'], true]);
    });
  }

  it('is not asked for while src is sound, and waits for the last retry', async () => {
    const [flaky, spare] = await Promise.all([
      serve(await solid('lime'), { failures: 2 }),
      serve(await solid('red')),
    ]);
    const element = await show({ src: flaky.url, fallback: spare.url, retry: 2, 'retry-delay': 1 });
    expect([centre(await screenshot(element)), (await spare.log()).requests]).to.eql([GREEN, 0]);
  });

  it('takes the old picture’s place in one step, for each source that fails', async () => {
    const spare = await serve(await solid('red'), { silent: true });
    const element = await show({
      src: (await serve(await solid('lime'))).url,
      fallback: spare.url,
    });
    element.src = (await missing()).url;
    await spare.log('requests');
    expect(centre(await screenshot(element))).to.eql(GREEN);
    await Promise.all([loaded(element), spare.release()]);
    element.src = (await missing()).url;
    expect(centre(await screenshot(await loaded(element)))).to.eql(RED);
  });

  it('is not stored under the cache-key of the picture that failed', async () => {
    const [photo, spare] = await Promise.all([missing(), serve(await solid('red'))]);
    await photo.configure({ headers: { 'cache-control': 'no-store' } });
    const element = await show({
      src: photo.url,
      fallback: spare.url,
      persist: '',
      'cache-key': photo.url,
    });
    await tracker.persistentCache.usage();
    await photo.replace(await solid('lime'), { status: 200, type: 'image/png' });
    element.src = photo.url;
    expect(centre(await screenshot(await loaded(element)))).to.eql(GREEN);
  });
});
