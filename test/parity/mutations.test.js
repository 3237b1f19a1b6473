import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { make, show, useStage, visit } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { serve } from '../support/server.js';
import { frames, loaded, record } from '../support/wait.js';

describe('<moz-img> follows HTML’s "update the image data"', () => {
  useStage();
  let url;
  beforeEach(async () => ({ url } = await serve(await solid('red'))));

  it('an empty srcset alone is no error', async () => {
    const element = make('moz-img', { srcset: '' });
    const events = record(element);
    await frames(3);
    expect([events, element.complete]).to.eql([[], true]);
  });

  for (const name of ['src', 'srcset', 'sizes'])
    it(`setting ${name} to what it is fires load`, async () => {
      const element = await show({ src: url, srcset: `${url} 100w`, sizes: '50px' });
      element.setAttribute(name, element.getAttribute(name));
      expect((await loaded(element)).naturalWidth).to.equal(50);
    });

  it('another spelling of crossorigin or referrerpolicy is no change', async () => {
    const element = await show({ src: url, crossorigin: '', referrerpolicy: 'origin' });
    const request = element.getRequest(0);
    Object.assign(element, { crossOrigin: 'Anonymous', referrerPolicy: 'ORIGIN' });
    expect([element.getRequest(0), element.getRequest(1)]).to.eql([request, null]);
  });

  it('a size whose condition has no brackets is passed over', async () => {
    const srcset = `${url}?10 10w, ${url}?large 4000w`;
    const element = await show({ srcset, sizes: 'max-width: 9000px 10px, 100vw' });
    expect(element.currentSrc).to.equal(`${url}?large`);
  });

  it('sizes="auto" at no width takes the smallest candidate', async () => {
    const srcset = `${url}?small 100w, ${url}?large 4000w`;
    const element = await show({
      srcset,
      sizes: 'auto',
      loading: 'lazy',
      style: 'width: 0; height: 9px',
    });
    expect(element.currentSrc).to.equal(`${url}?small`);
  });

  it('a preloaded image is downloaded once', async () => {
    const file = await serve(await solid('red', 1600));
    const frame = await visit(`<link rel="preload" as="image" href="${file.url}">`);
    await file.log('finished');
    const element = make(
      'moz-img',
      { srcset: `${file.url} 1600w`, sizes: '100px' },
      frame.contentDocument.body,
    );
    await loaded(element);
    await element.decode();
    // Only the browser's own image can take the preload.
    expect(element.currentEngine).to.equal('browser');
    expect((await file.log()).requests).to.equal(1);
  });
});
