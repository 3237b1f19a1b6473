import { expect } from '@open-wc/testing';
import { ImageState } from '../../components/moz-img/define.ts';
import { make, pictureOf, show, tracker, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { centre, GREEN, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { frames, loaded, outcome, record, rejection, thrown, until } from '../support/wait.js';

const colorOf = async (element) => centre(await screenshot(element));

describe('<moz-img> loading controls', () => {
  useStage();
  let red, element;
  beforeEach(async () => {
    red = await serve(await solid('red'));
    element = await show({ src: red.url });
  });

  it('imageURIChanged loads without touching src', async () => {
    const { url } = await serve(await solid('lime'));
    element.imageURIChanged(url);
    expect([await colorOf(await loaded(element)), element.src, element.currentURI]).to.eql([
      GREEN,
      red.url,
      url,
    ]);
  });

  it('imageURIChanged outlives insertion, on a lazy element with no src', async () => {
    const lazy = make('moz-img', { loading: 'lazy' }, null);
    lazy.imageURIChanged(`${red.url}?lazy`);
    make('div').append(lazy);
    expect(await colorOf(await loaded(lazy))).to.eql(RED);
  });

  it('loadingEnabled stops loads, and turning it on starts none', async () => {
    const next = await serve(await solid('lime'));
    element.loadingEnabled = false;
    element.src = next.url;
    expect((await outcome(element)).message).to.contain('loadingEnabled is false');
    element.loadingEnabled = true;
    make('div').append(element);
    expect([await colorOf(element), (await next.log()).requests]).to.eql([RED, 0]);
    element.src = next.url;
    expect(await colorOf(await loaded(element))).to.eql(GREEN);
  });

  it('keep-on-error keeps the old picture', async () => {
    element.keepOnError = true;
    element.src = (await serve(new Blob([]), { status: 404 })).url;
    const [event] = await Promise.all([outcome(element), rejection(element.decode())]);
    expect([event.type, element.imageState, element.currentURI, element.complete]).to.eql([
      'error',
      0,
      red.url,
      true,
    ]);
    expect(await colorOf(element)).to.eql(RED);
  });

  it('frameCreated keeps an element tracked out of the document', async () => {
    const frame = {};
    element.frameCreated(frame);
    element.remove();
    await until(() => element.getVisibleCount() === 0);
    expect(pictureOf(element)).not.to.equal(null);
    element.frameDestroyed(frame);
    await until(() => !pictureOf(element));
    expect(thrown(() => element.frameDestroyed(frame)).code).to.equal('NS_ERROR_UNEXPECTED');
    expect(thrown(() => element.frameCreated(null)).code).to.equal('NS_ERROR_NULL_POINTER');
  });

  describe('forceReload', () => {
    it('goes past the tracker and the HTTP cache, for later elements too', async () => {
      await red.replace(await solid('lime'));
      element.forceReload();
      expect(element.matches(':state(pending)')).to.equal(true);
      expect(await colorOf(await loaded(element))).to.eql(GREEN);
      expect(await colorOf(await show({ src: red.url }))).to.eql(GREEN);
      expect((await red.log()).requests).to.equal(2);
    });

    it('goes past the browser’s image cache for another origin', async () => {
      const foreign = await show({ src: red.crossOriginUrl });
      await red.replace(await solid('lime'));
      foreign.forceReload();
      expect([await colorOf(await loaded(foreign)), foreign.currentURI]).to.eql([
        GREEN,
        red.crossOriginUrl,
      ]);
    });

    it('can be silent', async () => {
      const events = record(element, ['load', 'error', 'progress']);
      await red.replace(await solid('lime'));
      element.forceReload(false);
      await element.decode();
      expect([await colorOf(element), events]).to.eql([GREEN, []]);
    });

    it('needs a URI', () => {
      expect(thrown(() => make('moz-img').forceReload()).code).to.equal('NS_ERROR_NOT_AVAILABLE');
    });
  });

  describe('loadImageWithChannel', () => {
    it('shows a piped reply, which survives a discard with no second request', async () => {
      const file = await serve(await solid('lime'));
      const response = await fetch(file.url, { cache: 'no-store' });
      await Promise.all([
        loaded(element),
        response.body.pipeTo(element.loadImageWithChannel(response)),
      ]);
      element.hidden = true;
      await until(() => (tracker.requestDiscardAll(), !pictureOf(element)));
      element.hidden = false;
      await element.decode();
      expect([await colorOf(element), element.currentURI, (await file.log()).requests]).to.eql([
        GREEN,
        file.url,
        1,
      ]);
    });

    it('takes any buffers, a byte at a time', async () => {
      const writer = element.loadImageWithChannel(new Response()).getWriter();
      const done = loaded(element);
      const one = new Uint8Array(1);
      for (one[0] of new Uint8Array(await (await solid('lime', 9)).arrayBuffer()))
        await writer.write(one.buffer);
      await writer.close();
      expect(await colorOf(await done)).to.eql(GREEN);
    });

    it('cancels the caller’s stream when it is replaced', async () => {
      const start = new Uint8Array(await (await solid('lime')).slice(0, 100).arrayBuffer());
      let cancelled = false;
      const body = new ReadableStream({
        start: (stream) => stream.enqueue(start),
        cancel: () => (cancelled = true),
      });
      const piping = rejection(body.pipeTo(element.loadImageWithChannel(new Response())));
      await until(() => element.getRequest(1).imageStatus === 1);
      element.src = red.url;
      await piping;
      expect(cancelled).to.equal(true);
    });

    it('is broken by an aborted stream', async () => {
      element.loadImageWithChannel(new Response()).abort(new Error('gone'));
      expect((await outcome(element)).error.code).to.equal('NS_ERROR_NET_INTERRUPT');
      expect(element.imageState).to.equal(ImageState.BROKEN);
    });

    it('refuses null, and changes nothing', async () => {
      expect(thrown(() => element.loadImageWithChannel(null)).code).to.equal(
        'NS_ERROR_NULL_POINTER',
      );
      await frames(1);
      expect([element.complete, element.currentURI]).to.eql([true, red.url]);
    });
  });
});
