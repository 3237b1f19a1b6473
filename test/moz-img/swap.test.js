import { expect } from '@open-wc/testing';
import { ImageState, MozImg } from '../../components/moz-img/define.ts';
import { ABORTING_ENGINE, make, pictureOf, pictureSize, show, useStage } from '../support/page.js';
import { padded, solid, svg } from '../support/pictures.js';
import { BLUE, centre, GREEN, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { frame, frames, loaded, outcome, record, thrown } from '../support/wait.js';

const { CURRENT_REQUEST, PENDING_REQUEST } = MozImg;
const held = async (color, size) =>
  serve(padded(await solid(color, size), 50_000), { holdAt: 20_000 });

/** The colour that the element holds at each frame until `done` settles, without repeats. */
async function colorsUntil(current, done) {
  const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  const seen = [];
  let framesLeft = Infinity;
  done.then(() => (framesLeft = 3));
  while (framesLeft-- > 0) {
    await frame();
    context.clearRect(0, 0, 1, 1);
    const picture = pictureOf(current());
    if (picture) context.drawImage(picture, 0, 0, 1, 1);
    const color = [...context.getImageData(0, 0, 1, 1).data];
    if (`${color}` !== `${seen.at(-1)}`) seen.push(color);
  }
  return seen;
}

describe('<moz-img> swaps', () => {
  useStage();
  let element, first;
  beforeEach(async () => {
    first = await serve(await solid('red', 40));
    element = await show({ src: first.url });
  });

  it('keeps the old picture and size while the new request is pending', async () => {
    const next = await held('lime', 80);
    const old = element.getRequest(CURRENT_REQUEST);
    element.src = next.url;
    const pending = element.getRequest(PENDING_REQUEST);
    await next.log('requests');
    expect(centre(await screenshot(element))).to.eql(RED);
    expect([old, pending].map((request) => element.getRequestType(request))).to.eql([0, 1]);
    expect([element.currentURI, pending.URI]).to.eql([first.url, next.url]);
    expect([element.offsetWidth, element.complete, element.imageState]).to.eql([40, false, 0]);
    expect(element.matches(':state(pending)')).to.equal(true);

    await Promise.all([loaded(element), next.release()]);
    expect(pictureSize(element), 'sharp for the new box at once').to.eql([80, 80]);
    expect(centre(await screenshot(element))).to.eql(GREEN);
    expect(element.getRequest(CURRENT_REQUEST)).to.equal(pending);
    expect(element.getRequest(PENDING_REQUEST)).to.equal(null);
    expect(element.matches(':state(pending)')).to.equal(false);
    expect(thrown(() => element.getRequestType(old)).code).to.equal('NS_ERROR_UNEXPECTED');
  });

  it('has no blank frame, between its own pictures and the browser’s', async () => {
    const vector = await serve(svg('<rect width="40" height="20" fill="lime"/>'));
    const large = await serve(await solid('blue', 2000));
    const swaps = async () => {
      for (const { url } of [vector, large, first]) {
        await frames(2);
        element.src = url;
        await loaded(element);
      }
    };
    element.width = 40;
    expect(await colorsUntil(() => element, swaps())).to.eql([RED, GREEN, BLUE, RED]);
  });

  it('lets the last src win, and aborts the download that lost', async () => {
    const [slow, last] = await Promise.all([held('lime'), serve(await solid('blue'))]);
    const events = record(element);
    Object.assign(element, { engine: ABORTING_ENGINE, src: slow.url });
    await slow.log('requests');
    element.src = last.url;
    await Promise.all([loaded(element), slow.log('aborted')]);
    await slow.release();
    expect(centre(await screenshot(element))).to.eql(BLUE);
    expect(events).to.eql(['load']);
  });

  it('never requests a src that was replaced in the same task', async () => {
    const [skipped, last] = await Promise.all([
      serve(await solid('lime')),
      serve(await solid('blue')),
    ]);
    element.src = skipped.url;
    element.src = last.url;
    await loaded(element);
    expect((await skipped.log()).requests).to.equal(0);
  });

  it('replaces a first request that has no picture yet', async () => {
    const slow = await held('lime');
    const fresh = make('moz-img', { src: slow.url, engine: ABORTING_ENGINE });
    await slow.log('requests');
    fresh.src = first.url;
    expect([fresh.getRequest(PENDING_REQUEST), fresh.currentURI]).to.eql([null, first.url]);
    await Promise.all([loaded(fresh), slow.log('aborted')]);
  });

  it('goes on with a download when its src is set again', async () => {
    const slow = await held('lime');
    element.src = slow.url;
    await slow.log('requests');
    element.src = slow.url;
    await Promise.all([loaded(element), slow.release()]);
    expect(await slow.log()).to.include({ requests: 1, aborted: 0 });
  });

  it('shows a failed change as broken', async () => {
    element.src = (await serve(new Blob([]), { status: 404 })).url;
    await outcome(element);
    expect([element.imageState, pictureOf(element), element.currentURI]).to.eql([
      ImageState.BROKEN,
      null,
      element.src,
    ]);
  });

  it('drops the picture, with no event, when src is removed', async () => {
    const events = record(element);
    element.removeAttribute('src');
    await frames(3);
    expect([events, pictureOf(element), element.getRequest(CURRENT_REQUEST)]).to.eql([
      [],
      null,
      null,
    ]);
    expect(element.currentURI).to.equal(first.url);
  });

  it('does not flicker when it is moved, or replaced by a new element', async () => {
    const changes = async () => {
      await frame();
      make('div').append(element);
      await frames(2);
      element.remove();
      element = make('moz-img', { src: first.url, loading: 'lazy' });
      await loaded(element);
    };
    expect(await colorsUntil(() => element, changes())).to.eql([RED]);
    expect((await first.log()).requests).to.equal(1);
  });

  it('refuses an unknown request type', () => {
    expect(thrown(() => element.getRequest(MozImg.UNKNOWN_REQUEST)).code).to.equal(
      'NS_ERROR_UNEXPECTED',
    );
  });
});
