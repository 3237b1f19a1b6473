import { expect } from '@open-wc/testing';
import { ImageState, RequestStatus } from '../../components/moz-img/define.ts';
import { make, pictureOf, show, useStage } from '../support/page.js';
import { impossiblePng, padded, quadrants, solid } from '../support/pictures.js';
import { centre, expectAlike, GREEN, RED, screenshot, screenshots } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { frames, loaded, record, rejection, until } from '../support/wait.js';

describe('<moz-img> loading', () => {
  useStage();

  it('paints the pixels of <img> at the natural size', async () => {
    const { url } = await serve(await quadrants(120, 80));
    const [ours, theirs] = await Promise.all([
      show({ src: url }),
      loaded(make('img', { src: url })),
    ]);
    expectAlike(...(await screenshots(ours, theirs)));
    expect([ours.naturalWidth, ours.naturalHeight, ours.width, ours.height]).to.eql([
      120, 80, 120, 80,
    ]);
    expect(ours.currentURI).to.equal(url);
  });

  it('answers as <img> does before, during and after a load', async () => {
    const { url } = await serve(await solid('red', 30, 20));
    const read = ({ src, alt, loading, crossOrigin, complete, naturalWidth, width, height }) => ({
      ...{ src, alt, loading, crossOrigin, complete, naturalWidth, width, height },
    });
    const history = async (tag) => {
      const element = make(tag, { loading: 'eager' }, null);
      const states = [read(element)];
      element.src = `${new URL(url).pathname}?${tag}`;
      states.push({ ...read(element), src: element.src === `${url}?${tag}` });
      await loaded(element);
      Object.assign(element, { alt: 'A', width: 60, loading: 'LAZY' });
      states.push({ ...read(element), src: true, height: undefined });
      return states;
    };
    expect(await history('moz-img')).to.eql(await history('img'));
  });

  it('knows its size from the header, before the rest has come', async () => {
    const file = await serve(padded(await solid('red', 64, 48, 'image/jpeg'), 50_000), {
      holdAt: 20_000,
    });
    const element = make('moz-img', { src: file.url });
    expect(element.imageState).to.equal(ImageState.LOADING);
    await until(() => element.naturalWidth === 64);
    const request = element.getRequest(element.CURRENT_REQUEST);
    expect([element.offsetHeight, element.complete, element.imageState]).to.eql([48, false, 0]);
    expect(request.imageStatus).to.equal(RequestStatus.SIZE_AVAILABLE);
    await Promise.all([loaded(element), file.release()]);
    expect(request.imageStatus).to.equal(0x1 | 0x2 | 0x8 | 0x10);
  });

  it('reads a reply of unknown length, and one with the wrong type', async () => {
    const { url } = await serve(padded(await solid('lime'), 700_000), {
      chunked: true,
      type: 'text/plain',
    });
    const element = await show({ src: url, engine: 'managed' });
    expect(pictureOf(element).localName).to.equal('canvas');
    expect(centre(await screenshot(element))).to.eql(GREEN);
  });

  it('loads a data: URL, and a blob: URL that is revoked as soon as it is set', async () => {
    const picture = await solid('red');
    const blobUrl = URL.createObjectURL(picture);
    const fromBlob = show({ src: blobUrl });
    URL.revokeObjectURL(blobUrl);
    const bytes = new Uint8Array(await picture.arrayBuffer());
    const fromData = show({ src: `data:image/png;base64,${btoa(String.fromCharCode(...bytes))}` });
    const shots = await screenshots(...(await Promise.all([fromBlob, fromData])));
    expect(shots.map(centre)).to.eql([RED, RED]);
  });

  it('asks the server for the formats that <img> asks for', async () => {
    const file = await serve(await solid('red'), { headers: { 'cache-control': 'no-store' } });
    await make('img', { src: `${file.url}?img` }).decode();
    await show({ src: file.url, engine: 'managed' });
    const [theirs, ours] = (await file.log()).headers;
    expect(ours.accept).to.equal(theirs.accept);
  });

  it('requests a lazy image only when it nears the viewport', async () => {
    const file = await serve(await solid('red'));
    make('div', { style: 'height: 10000px' });
    const element = make('moz-img', { src: file.url, loading: 'lazy', width: 50, height: 50 });
    await frames(5);
    expect([(await file.log()).requests, element.complete]).to.eql([0, false]);
    scrollTo(0, 10_000 - innerHeight * 1.5);
    await loaded(element);
    expect(element.getVisibleCount()).to.equal(0);
  });

  it('starts lazy images up to one viewport away, and none beyond', async () => {
    const [near, far] = await Promise.all([serve(await solid('red')), serve(await solid('red'))]);
    const at = ({ url }, top) =>
      make('moz-img', {
        src: url,
        loading: 'lazy',
        style: `position: absolute; top: ${top}; width: 9px; height: 9px`,
      });
    const beyond = at(far, '210vh');
    await loaded(at(near, '190vh'));
    await frames(3);
    expect([(await far.log()).requests, beyond.currentSrc]).to.eql([0, '']);
  });

  it('starts a lazy image when it is made eager', async () => {
    const { url } = await serve(await solid('red'));
    const element = make('moz-img', { src: url, loading: 'lazy', hidden: '' });
    await frames(3);
    element.loading = 'eager';
    expect((await loaded(element)).naturalWidth).to.equal(100);
  });

  it('resolves decode() with the picture in place, after load', async () => {
    const { url } = await serve(await solid('red'));
    const element = make('moz-img', { src: url });
    const events = record(element);
    await element.decode();
    expect([events, pictureOf(element).width]).to.eql([['load'], 100]);
  });

  it('rejects decode() with no source, a bad one, or one that changes', async () => {
    const [good, bad] = await Promise.all([serve(await solid('red')), serve(impossiblePng(9, 9))]);
    const changing = make('moz-img', { src: good.url });
    const attempts = [make('moz-img'), make('moz-img', { src: bad.url }), changing].map((element) =>
      rejection(element.decode()),
    );
    changing.src = `${good.url}?2`;
    for (const error of await Promise.all(attempts)) expect(error.name).to.equal('EncodingError');
  });

  it('keeps properties that were set before it was defined', async () => {
    const { url } = await serve(await solid('red'));
    const early = document.implementation.createHTMLDocument().createElement('moz-img');
    Object.assign(early, { src: url, width: 20 });
    make('div').append(early);
    await loaded(early);
    expect([early.getAttribute('src'), early.offsetHeight]).to.eql([url, 20]);
  });

  it('is accessible, loaded or broken', async () => {
    const { url } = await serve(await solid('red'));
    await expect(await show({ src: url, alt: 'Red' })).to.be.accessible();
    await expect(make('moz-img', { alt: 'Nothing' })).to.be.accessible();
  });
});
