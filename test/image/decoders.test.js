import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { Layer } from '../../components/layer-view/define.ts';
import { pixelsOf, settled } from '../../components/testing/api.ts';
import { fastTimers } from '../support/fast-timers.js';
import { make, pictureSize, show, tracker, useStage, visit } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { centre, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { image, makeView } from '../support/views.js';
import { loaded, outcome, thrown, until } from '../support/wait.js';

const type = 'image/x-plain';

/** A format of one colour: its name, a size and that colour. */
const plain = async (width = 800, height = 400) =>
  (await serve(new Blob([`PLAIN ${width} ${height} red`], { type }))).url;

describe('a registered decoder', () => {
  useStage();
  let calls, end;

  const decoder = {
    type,
    sniff: (bytes) => new TextDecoder().decode(bytes).startsWith('PLAIN'),
    async decode(file) {
      calls++;
      const [, width, height, fillStyle] = (await file.text()).split(' ');
      const context = new OffscreenCanvas(Number(width), Number(height)).getContext('2d');
      Object.assign(context, { fillStyle }).fillRect(0, 0, width, height);
      return context.canvas;
    },
  };
  const register = (changes) => (end = tracker.registerDecoder({ ...decoder, ...changes }));
  const errorOf = async (src) => (await outcome(make('moz-img', { src }))).error;

  beforeEach(() => ((calls = 0), register()));
  afterEach(() => end());

  for (const engine of ['auto', 'browser', 'managed']) {
    it(`shows a file with engine="${engine}", shared, and holds only the box's pixels`, async () => {
      const attributes = { src: await plain(), width: 100, engine };
      const images = await Promise.all([show(attributes), show(attributes)]);
      await settled();
      expect([images[0].naturalWidth, ...images.map(pictureSize)]).to.eql([
        800,
        [100, 50],
        [100, 50],
      ]);
      expect(centre(await screenshot(images[1]))).to.eql(RED);
      expect(calls).to.equal(1);
      expect(tracker.stats.decodedBytes).to.be.at.most(2 * 100 * 50 * 4);
    });
  }

  it('is asked again when the box grows, and for the container’s pixels', async () => {
    const element = await show({ src: await plain(), width: 100 });
    element.width = 400;
    await until(() => pictureSize(element)[0] === 400);
    const frame = await element.container.copyFrameAt(0);
    expect([frame.width, centre(frame), calls]).to.eql([800, RED, 3]);
  });

  it('shows a picture that no canvas holds, as large as one does', async () => {
    const element = await show({ src: await plain(20_000, 10) });
    await settled();
    expect([element.naturalWidth, pictureSize(element)]).to.eql([20_000, [16_384, 8]]);
  });

  it('is drawn in a view', async () => {
    const view = makeView({}, new Layer({ items: [image(0, 0, 600, 400, await plain())] }));
    expect(centre(await pixelsOf(view))).to.eql(RED);
  });

  it('is not needed on a second visit with `persist`', async () => {
    const src = await plain();
    for (const expected of [1, 1]) {
      const { contentWindow: page } = await visit();
      page.tracker.registerDecoder(decoder);
      const element = make('moz-img', { src, width: 100, persist: '' }, page.document.body);
      await loaded(element);
      await page.tracker.persistentCache.usage();
      expect([element.naturalWidth, centre(await pixelsOf(element)), calls]).to.eql([
        800,
        RED,
        expected,
      ]);
      page.frameElement.remove();
    }
    await tracker.persistentCache.clear();
  });

  it('is not asked for what the browser shows, or once it is taken away', async () => {
    let sniffs = 0;
    register({ sniff: () => sniffs++ < 0 });
    await show({ src: (await serve(await solid('red', 900))).url, width: 9, engine: 'managed' });
    expect(sniffs).to.equal(0);
    expect([(await errorOf(await plain())).code, sniffs]).to.eql([
      'NS_IMAGELIB_ERROR_NO_DECODER',
      1,
    ]);
    end();
    expect([(await errorOf(await plain())).code, sniffs]).to.eql([
      'NS_IMAGELIB_ERROR_NO_DECODER',
      1,
    ]);
  });

  const cause = new Error('no luck');
  const fail = () => {
    throw cause;
  };
  for (const [how, changes, words] of [
    ['throws in sniff', { sniff: fail }, 'failed in sniff: Error: no luck'],
    ['throws', { decode: fail }, 'failed: Error: no luck'],
    ['gives nothing', { decode: async () => undefined }, 'failed: TypeError'],
  ]) {
    it(`is named in the error if it ${how}`, async () => {
      register(changes);
      const error = await errorOf(await plain());
      expect(error.code).to.equal('NS_IMAGELIB_ERROR_FAILURE');
      expect(error.message).to.contain(`the ${type} decoder ${words}`);
      if (how.startsWith('throws')) expect(error.cause).to.equal(cause);
    });
  }

  it('is aborted if it hangs, and then gets the next file', async () => {
    const signals = [];
    const hang = (signal) => new Promise(() => (signals.push(signal), restore()));
    register({
      decode: (file, { signal }) => (signals.length ? decoder.decode(file) : hang(signal)),
    });
    const restore = fastTimers(30_000);
    expect((await errorOf(await plain())).message).to.contain('did not answer in 30 s');
    expect(signals[0].aborted).to.equal(true);
    await show({ src: await plain() });
  });

  it('is aborted when its element lets go', async () => {
    const asked = new Promise((resolve) =>
      register({ decode: (_, { signal }) => new Promise(() => resolve(signal)) }),
    );
    const element = make('moz-img', { src: await plain() });
    const signal = await asked;
    element.removeAttribute('src');
    await until(() => signal.aborted);
  });

  it('keeps to maxPixels, and must be whole', async () => {
    tracker.maxPixels = 1000;
    expect((await errorOf(await plain())).code).to.equal('NS_ERROR_FILE_TOO_BIG');
    expect(thrown(() => tracker.registerDecoder({ type })).name).to.equal('TypeError');
  });
});
