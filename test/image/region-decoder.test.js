import { expect } from '@open-wc/testing';
import { bytesOf, draw, quadrants } from '../support/pictures.js';
import { CLEAR, crop, expectAlike, expectColor, pixel } from '../support/pixels.js';
import { stillAvif } from '../support/planar.js';
import { timersOf } from '../support/timers.js';
import { randomJpeg, SAMPLINGS } from '../support/random-jpeg.js';
import {
  decoderFor,
  failureOf,
  levelOf,
  meansOf,
  open,
  regionOf,
  shownBy,
  useDecoders,
} from '../support/regions.js';

const CORNER = { level: 0, x: 0, y: 0, width: 8, height: 8 };
const jpeg = randomJpeg({ width: 64, height: 64, sampling: SAMPLINGS['4:2:0'] });

/** The region workers that were started, each with the types of its jobs. */
const workers = [];
window.Worker = class extends Worker {
  jobs = [];
  ended = false;

  constructor(...given) {
    super(...given);
    workers.push(this);
  }

  postMessage(message, transfer) {
    this.jobs.push(message[1].type);
    super.postMessage(message, transfer);
  }

  terminate() {
    super.terminate();
    this.ended = true;
  }
};

/** Lines of one pixel, which any blur would show in. */
function lines(context) {
  context.fillStyle = '#fec';
  context.fillRect(0, 0, 301, 203);
  context.fillStyle = '#246';
  for (let n = 0; n < 301; n += 3) {
    context.fillRect(n, 0, 1, n);
    context.fillRect(0, n, n, 1);
  }
}

const openWhole = (file, options) => open(file, { maxPixels: Infinity, ...options });

describe('a picture that is decoded whole', () => {
  useDecoders();

  for (const [name, make] of Object.entries({
    PNG: () => draw(301, 203, lines),
    WebP: () => draw(301, 203, lines, 'image/webp'),
    AVIF: stillAvif,
  })) {
    it(`has the pixels of <img> for ${name}, and their means`, async () => {
      const [decoder, oracle] = [await openWhole(make()), await shownBy(make())];
      expectAlike(await levelOf(decoder, 0, 250), oracle);
      for (const level of [1, 3]) {
        const [ours, means] = [await levelOf(decoder, level, 150), meansOf(oracle, level)];
        const { width, height } = means;
        // Each halving rounds once.
        expectAlike(crop(ours, { x: 0, y: 0, width, height }), means, { max: level });
        expect(ours.data.at(-1)).to.equal(255);
      }
    });
  }

  it('keeps transparency, and does not let hidden colours out', async () => {
    const dots = (context) => {
      context.fillStyle = '#f00';
      context.fillRect(0, 0, 1, 2);
    };
    const half = await levelOf(await openWhole(draw(4, 2, dots)), 1);
    expectColor(pixel(half, 0, 0), [255, 0, 0, 128], 1);
    expectColor(pixel(half, 1, 0), CLEAR);
  });

  it('holds only the levels that were asked for, and says so beforehand', async () => {
    const file = await quadrants(256, 128);
    const asked = [];
    const decoder = await openWhole(file, { mayHold: (bytes) => asked.push(bytes) });
    expect(decoder.bytes).to.equal(file.size);
    const [coarse, fine] = [decoder.bytesFor(2), decoder.bytesFor(0)];
    expect(fine - coarse).to.equal((256 * 128 + 128 * 64) * 4);
    await levelOf(decoder, 2);
    await levelOf(decoder, 30);
    expect(decoder.bytes).to.equal(coarse);
    await levelOf(decoder, 0);
    expect(decoder.bytes).to.equal(fine);
    expect(asked).to.eql([coarse, fine]);
  });

  it('is refused a level that the budget has no room for, and still gives a coarser one', async () => {
    const decoder = await openWhole(quadrants(256, 128), { mayHold: (bytes) => bytes < 99_000 });
    const error = await failureOf(decoder.decode(CORNER));
    expect(error.code).to.equal('NS_ERROR_FILE_TOO_BIG');
    expect(error.message).to.match(/256×128.*budget/);
    expect(await levelOf(decoder, 1)).to.include({ width: 128 });
  });

  it('is transparent until all of it has come', async () => {
    const bytes = await bytesOf(quadrants(64, 64));
    const decoder = decoderFor(bytes);
    await decoder.append(bytes);
    expect(decoder.progress).to.equal(0);
    expectColor(pixel(await regionOf(decoder, CORNER, { partial: true }), 0, 0), CLEAR);
    const waiting = regionOf(decoder, CORNER);
    await decoder.finish();
    expect(decoder.progress).to.equal(1);
    expect(pixel(await waiting, 0, 0)[3]).to.equal(255);
  });

  it('fails by name where the browser cannot decode it', async () => {
    const bytes = await bytesOf(quadrants(64, 64));
    const decoder = decoderFor(bytes);
    await decoder.append(bytes.subarray(0, 20));
    await decoder.finish();
    const error = await failureOf(decoder.decode(CORNER));
    expect(error.code).to.equal('NS_IMAGELIB_ERROR_FAILURE');
    expect(error.message).to.contain('image/png data cannot be decoded');
  });
});

describe('the region decoder', () => {
  useDecoders();

  it('refuses a region that is not whole pixels inside its level', async () => {
    const decoder = await open(jpeg);
    for (const wrong of [
      { x: -1 },
      { y: 0.5 },
      { width: 0 },
      { height: 65 },
      { level: 4 },
      { level: NaN },
    ]) {
      const error = await failureOf(decoder.decode({ ...CORNER, ...wrong }));
      expect(error.code).to.equal('NS_ERROR_INVALID_ARG');
    }
  });

  it('does not send the worker a request that was aborted while it waited', async () => {
    const decoder = await open(jpeg);
    const { jobs } = workers.at(-1);
    const controller = new AbortController();
    jobs.length = 0;
    const aborted = Array.from({ length: 20 }, () => failureOf(decoder.decode(CORNER, controller)));
    const kept = regionOf(decoder, CORNER);
    controller.abort('gone');
    expect(new Set(await Promise.all(aborted))).to.eql(new Set(['gone']));
    await kept;
    // Six had been sent already.
    expect(jobs.filter((type) => type === 'decode')).to.have.length(7);
  });

  it('rejects all that is pending when it is closed', async () => {
    const decoder = decoderFor(jpeg);
    const pending = [decoder.append(jpeg), decoder.decode(CORNER), decoder.finish()];
    decoder.close();
    for (const error of await Promise.all([...pending, decoder.decode(CORNER)].map(failureOf)))
      expect(error.name).to.equal('AbortError');
    expect(decoder.bytes).to.equal(0);
  });

  it('fails its pictures when the worker dies, and starts another for the next', async () => {
    const decoder = decoderFor(jpeg);
    await decoder.append(jpeg.subarray(0, 9));
    const waiting = failureOf(decoder.decode(CORNER));
    workers.at(-1).dispatchEvent(new Event('error'));
    expect((await waiting).code).to.equal('NS_IMAGELIB_ERROR_FAILURE');
    expectAlike(await levelOf(await open(jpeg), 0), await shownBy(jpeg));
  });

  it('has one worker for all its pictures, which ends after the last is closed', async () => {
    const first = await open(jpeg);
    const [{ length }, worker, idle] = [workers, workers.at(-1), timersOf(3000)];
    const second = await open(jpeg);
    first.close();
    await levelOf(second, 0);
    idle.fire();
    expect([workers.length, worker.ended]).to.eql([length, false]);
    second.close();
    while (!worker.ended) {
      await new Promise((resolve) => worker.addEventListener('message', resolve, { once: true }));
      idle.fire();
    }
    idle.stop();
  });

  it('decodes on the page where no worker starts, and whole where there is no WebAssembly', async () => {
    const { Worker, WebAssembly } = window;
    await open(jpeg);
    workers.at(-1).dispatchEvent(new Event('error'));
    try {
      delete window.Worker;
      const oracle = await shownBy(jpeg);
      expectAlike(await levelOf(await open(jpeg), 0, 40), oracle);
      delete window.WebAssembly;
      expect((await failureOf(open(jpeg))).code).to.equal('NS_ERROR_FILE_TOO_BIG');
      expectAlike(await levelOf(await openWhole(jpeg), 0, 40), oracle);
    } finally {
      Object.assign(window, { Worker, WebAssembly });
    }
  });
});
