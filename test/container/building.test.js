import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { createImageContainer } from '../../components/moz-img/define.ts';
import { createEncoder } from '../../src/encode/api.ts';
import { expectedFrames, gif } from '../support/animations.js';
import { tracker, useStage } from '../support/page.js';
import { bytesOf, solid } from '../support/pictures.js';
import { BLUE, centre, CLEAR, expectAlike, GREEN, pixel, RED } from '../support/pixels.js';
import { useClock } from '../support/time.js';
import { frames, rejection, thrown, until } from '../support/wait.js';

const decoded = () => tracker.stats.decodedBytes;

function fill({ imageData }, color) {
  for (let at = 0; at < imageData.length; at += 4) imageData.set(color, at);
}

describe('a container of one’s own', () => {
  const made = [];
  afterEach(() => made.splice(0).forEach((container) => container.close()));
  useStage();
  const clock = useClock();

  async function create(flags, observer = null) {
    const container = await createImageContainer();
    made.push(container);
    container.init(observer, 'image/png', flags);
    return container;
  }

  async function fromFile(file, flags, observer) {
    const container = await create(flags, observer);
    container.addSourceData(await bytesOf(file));
    container.sourceDataComplete();
    return container;
  }

  it('takes source data bit by bit, has frames before the end, and tells its observer', async () => {
    const calls = [];
    const names = ['onStartDecode', 'onStartContainer', 'onStopFrame', 'onStopDecode'];
    const observer = Object.fromEntries(
      names.map((name) => [name, (...call) => calls.push([name, ...call])]),
    );
    const container = await create(0, observer);
    const bytes = await bytesOf(gif([RED, GREEN, BLUE]));
    const scratch = new Uint8Array(16);
    for (let at = 0; at < bytes.length - 5; at++)
      container.addSourceData(scratch.fill(bytes[at]), 1);
    expect([centre(await container.copyFrameAt(1)), container.numFrames]).to.eql([GREEN, 2]);
    container.addSourceData(bytes.subarray(-5));
    container.sourceDataComplete();
    await until(() => calls.length === 4);
    expect(calls).to.eql([
      [names[0], null],
      [names[1], null, container],
      [names[2], null, 0],
      [names[3], null, 'NS_OK', ''],
    ]);
    expect(container).to.include({ width: 16, numFrames: 3, animated: true, loopCount: -1 });
    container.setFrameTimeout(1, 700);
    expect(await container.getFrameTimeout(1)).to.equal(700);
  });

  it('says why source data is no image', async () => {
    let status;
    const container = await fromFile(new Blob(['not a picture']), 0, {
      onStopDecode: (_, code) => (status = code),
    });
    expect((await rejection(container.copyFrameAt(0))).code).to.equal(
      'NS_IMAGELIB_ERROR_NO_DECODER',
    );
    expect(status).to.equal('NS_IMAGELIB_ERROR_NO_DECODER');
  });

  it('decodes on load and stays decoded, unless its flags say otherwise', async () => {
    const [file, bytes] = [await solid('red', 10), 400];
    const kept = await fromFile(file, 0);
    await until(() => decoded() === bytes);
    tracker.requestDiscardAll();
    expect([decoded(), kept.dataSize]).to.eql([bytes, bytes + file.size]);
    kept.close();

    const lazy = await fromFile(file, kept.INIT_FLAG_DISCARDABLE | kept.INIT_FLAG_DECODE_ON_DRAW);
    lazy.lockImage();
    await until(() => lazy.numFrames === 1);
    await frames(2);
    expect([decoded(), lazy.width]).to.eql([0, 10]);
    await lazy.requestDecode();
    tracker.requestDiscardAll();
    expect(decoded()).to.equal(bytes);
    lazy.unlockImage();
    tracker.requestDiscardAll();
    await until(() => tracker.stats.images === 0);
    expect(centre(await lazy.copyFrameAt(0))).to.eql(RED);
  });

  it('takes one picture after another with the multipart flag', async () => {
    const container = await fromFile(solid('red', 10), 0x4);
    expect(centre(await container.copyFrameAt(0))).to.eql(RED);
    container.newSourceData();
    container.addSourceData(await bytesOf(solid('blue', 20)));
    container.sourceDataComplete();
    expect([centre(await container.copyFrameAt(0)), container.width]).to.eql([BLUE, 20]);
  });

  it('is built from frames, with each disposal and blend method', async () => {
    const container = await create();
    const { kDisposeKeep, kDisposeClear, kDisposeRestorePrevious, kBlendSource, kBlendOver } =
      container;
    const methods = { keep: kDisposeKeep, clear: kDisposeClear, previous: kDisposeRestorePrevious };
    const plan = [
      { color: RED, x: 0, y: 0, width: 16, height: 16, dispose: 'keep' },
      { color: GREEN, x: 2, y: 2, width: 8, height: 8, dispose: 'previous' },
      { color: BLUE, x: 12, y: 12, width: 8, height: 8, dispose: 'clear' },
      { color: CLEAR, x: 0, y: 0, width: 4, height: 4, dispose: 'keep' },
      { color: CLEAR, x: 4, y: 0, width: 4, height: 4, dispose: 'keep', replaces: true },
    ];
    container.setSize(16, 16);
    plan.forEach(({ color, x, y, width, height, dispose, replaces }, at) => {
      fill(container.appendFrame(x, y, width, height, container.FORMAT_RGBA), color);
      container.setFrameDisposalMethod(at, methods[dispose]);
      container.setFrameBlendMethod(at, replaces ? kBlendSource : kBlendOver);
      container.endFrameDecode(at);
    });
    container.decodingComplete();
    for (const [at, expected] of expectedFrames(plan).entries())
      expectAlike(await container.copyFrameAt(at), expected, {}, `frame ${at}`);
    container.setFrameDisposalMethod(1, container.kDisposeClearAll);
    const cleared = await container.copyFrameAt(2);
    expect([pixel(cleared, 0, 0), pixel(cleared, 15, 15)]).to.eql([CLEAR, BLUE]);
  });

  it('has paletted frames, frames with no alpha, and frames that are written again', async () => {
    const container = await create();
    container.setSize(2, 1);
    const { imageData, paletteData } = container.appendPalettedFrame(
      0,
      0,
      2,
      1,
      container.FORMAT_RGBA,
      2,
    );
    expect([imageData.length, paletteData.length]).to.eql([2, 4]);
    paletteData.set([0x00102030, 0, 0, 0xff0000ff]);
    imageData[1] = 3;
    container.frameUpdated(0, { x: 1, y: 0, width: 1, height: 1 });
    const read = async () => [...(await container.copyFrameAt(0)).data];
    expect([await read(), container.currentFrameIsOpaque]).to.eql([[...CLEAR, ...BLUE], false]);
    container.setFrameHasNoAlpha(0);
    expect([await read(), container.currentFrameIsOpaque]).to.eql([
      [16, 32, 48, 255, ...BLUE],
      true,
    ]);
    fill(container.ensureCleanFrame(0, 1, 0, 1, 1, container.FORMAT_RGBX), [0, 255, 0, 0]);
    container.endFrameDecode(0);
    expect([await read(), container.numFrames]).to.eql([[...CLEAR, ...GREEN], 1]);
  });

  it('plays between startAnimation and stopAnimation, by its timeouts, and draws each frame at once', async () => {
    const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
    const drawn = [];
    const container = await create(0, {
      frameChanged(changed, index, dirtyRect) {
        changed.draw(context, 'low', {}, dirtyRect);
        drawn.push([index, [...context.getImageData(0, 0, 1, 1).data]]);
      },
    });
    container.setSize(1, 1);
    [RED, GREEN, BLUE].forEach((color, at) => {
      fill(container.appendFrame(0, 0, 1, 1, container.FORMAT_RGBX), color);
      container.setFrameTimeout(at, [50, 200, -1][at]);
    });
    await container.requestDecode();
    expect(clock.timers).to.equal(0);
    drawn.length = 0;
    container.startAnimation();
    await until(() => clock.timers === 1);
    clock.advance(50);
    await until(() => drawn.length === 1);
    clock.advance(1000);
    await frames(2);
    expect(drawn, 'the last frame is not ended').to.eql([[1, GREEN]]);
    container.endFrameDecode(2);
    await until(() => (clock.advance(1), drawn.length === 2));
    container.decodingComplete();
    await frames(2);
    clock.advance(1e9);
    expect(container.currentFrameIndex).to.equal(2);
    container.stopAnimation();
    container.resetAnimation();
    await until(() => drawn.at(-1)[0] === 0);
    expect([drawn[1], drawn.at(-1), clock.timers]).to.eql([[2, BLUE], [0, RED], 0]);
  });

  it('reads back what the encoder writes, frame for frame', async () => {
    const frame = fc.record({
      color: fc
        .tuple(fc.nat(255), fc.nat(255), fc.nat(255), fc.constant(255))
        .map((color) => [...color]),
      ...Object.fromEntries(['x', 'y'].map((name) => [name, fc.nat(4)])),
      ...Object.fromEntries(
        ['width', 'height'].map((name) => [name, fc.integer({ min: 1, max: 4 })]),
      ),
      delay: fc.integer({ min: 11, max: 65_535 }),
      dispose: fc.constantFrom('keep', 'clear', 'previous'),
      replaces: fc.boolean(),
    });
    const survives = async ([first, ...rest], plays) => {
      const plan = [{ ...first, x: 0, y: 0, width: 8, height: 8 }, ...rest];
      const encoder = createEncoder('image/png');
      encoder.startImageEncode(
        8,
        8,
        encoder.INPUT_FORMAT_RGBA,
        `frames=${plan.length};plays=${plays}`,
      );
      for (const { color, x, y, width, height, delay, dispose, replaces } of plan) {
        const data = Array(width * height)
          .fill(color)
          .flat();
        const method = { keep: 'none', clear: 'background', previous: 'previous' }[dispose];
        const options = `xoffset=${x};yoffset=${y};delay=${delay};dispose=${method};blend=${replaces ? 'source' : 'over'}`;
        encoder.addImageFrame(
          data,
          data.length,
          width,
          height,
          width * 4,
          encoder.INPUT_FORMAT_RGBA,
          options,
        );
      }
      encoder.endImageEncode();
      const container = await fromFile(encoder.blob());
      for (const [at, expected] of expectedFrames(plan, { width: 8 }).entries()) {
        expectAlike(await container.copyFrameAt(at), expected, {}, `frame ${at}`);
        expect(await container.getFrameTimeout(at)).to.equal(plan[at].delay);
      }
      expect([container.numFrames, container.loopCount]).to.eql([plan.length, plays - 1]);
      container.close();
    };
    const plans = fc.array(frame, { minLength: 2, maxLength: 5 });
    await fc.assert(fc.asyncProperty(plans, fc.nat(3), survives), { seed: 21, numRuns: 20 });
  });

  it('refuses a wrong argument or call order, and names it', async () => {
    const fresh = await createImageContainer();
    const [sized, fed, closed] = await Promise.all([create(), fromFile(solid('red')), create()]);
    sized.setSize(4, 4);
    sized.setSize(4, 4);
    sized.appendFrame(0, 0, 4, 4, 0);
    closed.close();
    const refusals = {
      NS_ERROR_UNEXPECTED: {
        'follows init()': () => fresh.setSize(1, 1),
        'called already': () => sized.init(null, '', 0),
        '4×4 already': () => sized.setSize(5, 4),
        'does not mix': () => sized.addSourceData(new Uint8Array(1)),
        'follows setSize()': () => fed.appendFrame(0, 0, 1, 1, 0),
        'follow sourceDataComplete()': () => fed.addSourceData(new Uint8Array(1)),
        'takes INIT_FLAG_MULTIPART': () => fed.newSourceData(),
        'follow close()': () => closed.setSize(1, 1),
      },
      NS_ERROR_INVALID_ARG: {
        'rules out': () => fresh.init(null, '', 0x5),
        'frame index': () => sized.ensureCleanFrame(2, 0, 0, 1, 1, 0),
        paletteDepth: () => sized.appendPalettedFrame(0, 0, 1, 1, 0, 9),
        format: () => sized.appendFrame(0, 0, 1, 1, 7),
        limit: () => sized.appendFrame(0, 0, 9000, 9000, 0),
        disposal: () => sized.setFrameDisposalMethod(0, 4),
        blend: () => sized.setFrameBlendMethod(0, 2),
        timeout: () => sized.setFrameTimeout(0, NaN),
        loopCount: () => (sized.loopCount = -2),
        animationMode: () => (sized.animationMode = 3),
      },
    };
    for (const [code, calls] of Object.entries(refusals)) {
      for (const [words, call] of Object.entries(calls))
        expect(thrown(call)).to.include({ code }).and.have.property('message').that.contains(words);
    }
    expect([sized.numFrames, (await rejection(closed.copyFrameAt(0))).code]).to.eql([
      1,
      'NS_ERROR_NOT_AVAILABLE',
    ]);
  });
});
