import { expect } from '@open-wc/testing';
import { ContentPolicy, ImageState } from '../../components/moz-img/define.ts';
import { make, show, tracker, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { centre, CLEAR, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { image, makeView } from '../support/views.js';
import { loaded, outcome, reported } from '../support/wait.js';

describe('content policies', () => {
  useStage();
  let answer, file;
  const policy = (url, element) => answer(url, element);
  const block = (blocked, status = ContentPolicy.REJECT_REQUEST) => {
    answer = (url) => (url === blocked ? status : ContentPolicy.ACCEPT);
    tracker.addContentPolicy(policy);
  };
  beforeEach(async () => (file = await serve(await solid('lime'))));
  afterEach(() => tracker.removeContentPolicy(policy));

  for (const [name, state] of Object.entries({
    REJECT_REQUEST: ImageState.BROKEN,
    REJECT_TYPE: ImageState.USERDISABLED,
    REJECT_SERVER: ImageState.SUPPRESSED,
    REJECT_OTHER: ImageState.BROKEN,
  })) {
    it(`${name} blocks before any byte is requested`, async () => {
      block(file.url, ContentPolicy[name]);
      const element = make('moz-img', { src: file.url });
      expect([element.imageBlockingStatus, element.imageState]).to.eql([
        ContentPolicy[name],
        state,
      ]);
      expect((await outcome(element)).message).to.contain(name);
      element.dispatchEvent(new PointerEvent('pointerenter'));
      await screenshot(make('div', { style: 'height: 1px' }));
      expect([element.currentURI, (await file.log()).requests]).to.eql([file.url, 0]);

      tracker.removeContentPolicy(policy);
      element.forceReload();
      expect([(await loaded(element)).imageBlockingStatus, element.imageState]).to.eql([
        ContentPolicy.ACCEPT,
        0,
      ]);
    });
  }

  it('leave a loaded image in place when a change is blocked', async () => {
    const element = await show({ src: (await serve(await solid('red'))).url });
    block(file.url, ContentPolicy.REJECT_SERVER);
    element.src = file.url;
    expect((await outcome(element)).error.code).to.equal('NS_ERROR_CONTENT_BLOCKED');
    expect([
      element.imageBlockingStatus,
      element.imageState,
      centre(await screenshot(element)),
    ]).to.eql([1, 0, RED]);
  });

  it('apply to markup that was upgraded just before they were added', async () => {
    const element = make('moz-img', { src: file.url });
    block(file.url);
    expect([(await outcome(element)).type, (await file.log()).requests]).to.eql(['error', 0]);
  });

  it('are asked once about markup, whatever the order of its attributes', async () => {
    const asked = [];
    block();
    answer = (url) => asked.push(url) && ContentPolicy.ACCEPT;
    const holder = make('div');
    holder.innerHTML = `<moz-img loading="lazy" crossorigin paused src="${file.url}" sizes="9px"></moz-img>`;
    const element = await loaded(holder.firstChild);
    expect([asked, element.matches(':state(paused)')]).to.eql([[file.url], true]);

    element.removeAttribute('paused');
    element.src = `${file.url}?again`;
    await loaded(element);
    expect([asked.length, element.matches(':state(paused)')]).to.eql([2, false]);
  });

  it('are asked for each element, about an image that is cached too', async () => {
    await show({ src: file.url });
    block();
    answer = (url, element) =>
      element.id === 'child' ? ContentPolicy.REJECT_TYPE : ContentPolicy.ACCEPT;
    const events = await Promise.all(
      ['child', 'adult'].map((id) => outcome(make('moz-img', { id, src: file.url }))),
    );
    expect(events.map(({ type }) => type)).to.eql(['error', 'load']);
  });

  it('are asked where a redirect led', async () => {
    const { url } = await serve(new Blob([]), { status: 302, headers: { location: file.url } });
    block(file.url);
    expect((await outcome(make('moz-img', { src: url }))).error.code).to.equal(
      'NS_ERROR_CONTENT_BLOCKED',
    );
  });

  it('block when they throw or give no answer', async () => {
    block();
    for (answer of [() => JSON.parse('{'), () => true]) {
      let element;
      const errors = await reported(() => outcome((element = make('moz-img', { src: file.url }))));
      expect([errors.length, element.imageBlockingStatus]).to.eql([1, ContentPolicy.REJECT_OTHER]);
    }
  });

  it('apply to the image items of a view', async () => {
    block(file.url);
    const view = makeView();
    view.root.items = [image(0, 0, 600, 400, file.url)];
    const [{ error }, shot] = await Promise.all([outcome(view), view.snapshot()]);
    expect([error.code, centre(shot), (await file.log()).requests]).to.eql([
      'NS_ERROR_CONTENT_BLOCKED',
      CLEAR,
      0,
    ]);
  });
});
