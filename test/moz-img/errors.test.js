import { expect } from '@open-wc/testing';
import { ImageError, ImageState, RequestStatus } from '../../components/moz-img/define.ts';
import { make, show, useStage } from '../support/page.js';
import { hollowPng, impossiblePng, padded, solid } from '../support/pictures.js';
import { centre, expectColor, RED, screenshot, screenshots } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, outcome } from '../support/wait.js';

const html = new Blob(['<h1>Sign in</h1>'], { type: 'text/html' });
const served = async (body, options) => (await serve(await body, options)).url;

describe('<moz-img> errors', () => {
  useStage();

  const cases = {
    'a missing file': [
      () => served(html, { status: 404 }),
      'NS_ERROR_FILE_NOT_FOUND',
      /answered 404/,
    ],
    'a server error': [
      () => served(html, { status: 503 }),
      'NS_ERROR_NOT_AVAILABLE',
      /answered 503/,
    ],
    'an empty file': [() => served(new Blob([])), 'NS_ERROR_NO_CONTENT', /file is empty/],
    'a web page': [() => served(html), 'NS_IMAGELIB_ERROR_NO_DECODER', /text\/html/],
    'a PNG that no decoder takes': [
      () => served(impossiblePng(50, 50)),
      'NS_IMAGELIB_ERROR_FAILURE',
      /png data is corrupt/,
    ],
    'a file that ends in its header': [
      async () => served((await solid('red', 9, 9, 'image/jpeg')).slice(0, 30, 'image/jpeg')),
      'NS_IMAGELIB_ERROR_NO_DECODER',
      /corrupt/,
    ],
    'a cut connection': [
      async () => served(padded(await solid('red'), 90_000), { cutAt: 12 }),
      'NS_ERROR_NET_INTERRUPT',
      /cut off/,
    ],
    'an empty src': [() => '', 'NS_ERROR_MALFORMED_URI', /URL is empty/],
    'a src that is no URL': [() => 'http://[', 'NS_ERROR_MALFORMED_URI', /not a valid URL/],
    'a failed request to another origin': [
      async () => (await serve(html, { status: 404 })).crossOriginUrl,
      'NS_ERROR_NOT_AVAILABLE',
      /request failed/,
    ],
  };
  for (const [name, [source, code, message]] of Object.entries(cases)) {
    it(`names ${name}, is broken and shows the alt text`, async () => {
      const src = await source();
      const element = make('moz-img', { src, alt: 'A <b>dog</b>' });
      const event = await outcome(element);
      expect(event.error).to.be.instanceOf(ImageError).and.include({ code });
      expect(event.message).to.match(message).and.contain(src);
      expect([element.imageState, element.complete, element.naturalWidth]).to.eql([
        ImageState.BROKEN,
        true,
        0,
      ]);
      expect(element.matches(':state(broken)')).to.equal(true);
      expect(element.getRequest(0).imageStatus & RequestStatus.ERROR).to.equal(RequestStatus.ERROR);
      const text = element.shadowRoot.querySelector('[part=alt]');
      expect(text.textContent).to.equal('A <b>dog</b>');
      expect(element.offsetWidth)
        .to.be.within(text.offsetWidth - 1, text.offsetWidth + 1)
        .and.above(20);
    });
  }

  it('reports a sound header followed by rubbish, wherever the decoder notices', async () => {
    const file = hollowPng(50, 50);
    // Firefox and WebKit decode it to a blank picture.
    const expected = await createImageBitmap(file).then(
      () => undefined,
      () => 'NS_IMAGELIB_ERROR_FAILURE',
    );
    const { error } = await outcome(
      make('moz-img', { src: await served(file), engine: 'managed' }),
    );
    expect(error?.code).to.equal(expected);
  });

  it('refuses too many pixels from the header, and hangs up', async () => {
    const file = await serve(padded(hollowPng(20_000, 20_000), 100_000), { holdAt: 5000 });
    const { error } = await outcome(make('moz-img', { src: file.url }));
    expect(error.message).to.match(/20000×20000 is more than the limit/);
    expect((await file.log('aborted')).finished).to.equal(0);
  });

  it('refuses too many bytes from the Content-Length', async () => {
    const headers = { 'content-length': 600 * 1024 * 1024 };
    const file = await serve(padded(await solid('red'), 9000), { holdAt: 5000, headers });
    const { error } = await outcome(make('moz-img', { src: file.url, engine: 'managed' }));
    expect(error.code).to.equal('NS_ERROR_FILE_TOO_BIG');
  });

  it('tries a failed URL afresh', async () => {
    const file = await serve(html, { status: 500, headers: { 'cache-control': 'no-store' } });
    const element = make('moz-img', { src: file.url });
    await outcome(element);
    await file.replace(await solid('red'), { status: 200 });
    element.src = file.url;
    expect(centre(await screenshot(await loaded(element)))).to.eql(RED);
  });

  it('shows the part of a truncated JPEG that <img> shows', async () => {
    const whole = await solid('red', 1600, 1600, 'image/jpeg');
    const src = await served(whole.slice(0, whole.size * 0.8, 'image/jpeg'));
    const pair = await Promise.all([
      show({ src, width: 100 }),
      loaded(make('img', { src, width: 100 })),
    ]);
    expectColor(...(await screenshots(...pair)).map(centre), 2);
  });
});
