import { expect } from '@open-wc/testing';
import { RequestStatus } from '../../components/moz-img/define.ts';
import { apng, gif, webp } from '../support/animations.js';
import { make, pictureOf, show, tracker, useStage } from '../support/page.js';
import { draw, solid } from '../support/pictures.js';
import { BLUE, centre, CLEAR, expectAlike, GREEN, pixel, RED, WHITE } from '../support/pixels.js';
import { countDecodes, showFile, shownColor } from '../support/playing.js';
import { serve } from '../support/server.js';
import { frames, loaded, rejection, thrown, until } from '../support/wait.js';

const box = (x, y, width, height = width) => ({ x, y, width, height });
const contextOf = (width, height = width) =>
  new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
const pixelsOf = (context) =>
  context.getImageData(0, 0, context.canvas.width, context.canvas.height);
const colorsOf = ({ data }) => [
  ...new Set(
    Array.from({ length: data.length / 4 }, (_, at) => `${data.slice(at * 4, at * 4 + 4)}`),
  ),
];

/** 8×8: red and green above, blue and white below. */
const sprites = () =>
  draw(8, 8, (context) =>
    ['red', 'lime', 'blue', 'white'].forEach((color, at) => {
      context.fillStyle = color;
      context.fillRect((at & 1) * 4, (at >> 1) * 4, 4, 4);
    }),
  );

describe('an element’s container', () => {
  useStage();

  it('is there once the size is, and is what observers are given', async () => {
    const element = make('moz-img', { src: (await serve(await solid('red', 30, 20))).url });
    let given;
    element.addObserver({ onStartContainer: (_, container) => (given = container) });
    expect(element.container).to.equal(null);
    const { container } = await loaded(element);
    expect([container === given, { ...container }]).to.eql([true, { width: 30, height: 20 }]);
    expect(container).to.include({
      numFrames: 1,
      currentFrameIndex: 0,
      animated: false,
      FRAME_CURRENT: 1,
    });
    expect(container.getCurrentFrameRect()).to.eql(box(0, 0, 30, 20));
    element.src = (await serve(await solid('lime'))).url;
    await loaded(element);
    expect(centre(await container.copyFrameAt(0)), 'it stays with its image').to.eql(RED);
  });

  it('knows what is animated and what is opaque, as the request does', async () => {
    const { IS_ANIMATED, HAS_TRANSPARENCY } = RequestStatus;
    const cases = [
      [solid('red', 9, 9, 'image/jpeg'), 0],
      [draw(9, 9, () => undefined), HAS_TRANSPARENCY],
      [gif([RED]), 0],
      [gif([{ color: RED, hole: true }]), HAS_TRANSPARENCY],
      [gif([RED, { color: GREEN, hole: true }]), IS_ANIMATED],
      [webp([{ color: RED, width: 4 }, GREEN]), IS_ANIMATED | HAS_TRANSPARENCY],
      [apng([RED, GREEN]), IS_ANIMATED | HAS_TRANSPARENCY],
    ];
    const elements = await Promise.all(cases.map(([file]) => showFile(file, { paused: '' })));
    elements.forEach((element, at) => {
      const [, bits] = cases[at];
      expect(element.getRequest(0).imageStatus, `case ${at}`).to.equal(0x1b | bits);
      const [animated, currentFrameIsOpaque] = [bits & IS_ANIMATED, ~bits & HAS_TRANSPARENCY].map(
        Boolean,
      );
      expect(element.container, `case ${at}`).to.include({ animated, currentFrameIsOpaque });
    });
    await elements[5].seek(1);
    expect(elements[5].container.currentFrameIsOpaque).to.equal(true);
  });

  it('gives any frame at full size, and leaves the one that shows alone', async () => {
    const file = gif([RED, { color: GREEN, ...box(4, 4, 8) }, { color: BLUE, ...box(6, 6, 4) }]);
    const element = await showFile(file, { paused: '', width: 4 });
    const { container } = element;
    await element.seek(1);
    const bitmap = await container.getFrame(container.FRAME_CURRENT, container.FLAG_SYNC_DECODE);
    const context = contextOf(16);
    context.drawImage(bitmap, 0, 0);
    const [first, current, last] = await Promise.all([
      container.copyFrame(container.FRAME_FIRST),
      container.copyFrame(container.FRAME_CURRENT),
      container.copyFrameAt(2),
    ]);
    expectAlike(pixelsOf(context), current);
    expect([first, current, last].map(centre)).to.eql([RED, GREEN, BLUE]);
    expect([container.currentFrameIndex, container.getCurrentFrameRect()]).to.eql([
      1,
      box(4, 4, 8),
    ]);
    expect(container.dataSize).to.equal(file.size + tracker.stats.decodedBytes);
    for (const call of [container.copyFrame(2), container.getFrame(0, 2), container.copyFrameAt(3)])
      expect((await rejection(call)).code).to.equal('NS_ERROR_INVALID_ARG');
  });

  it('reads a long animation in order at one decode a frame', async () => {
    const rows = Array.from({ length: 7 }, (_, y) => ({ color: BLUE, y, height: 990 }));
    const { container } = await showFile(gif([RED, ...rows], { width: 1000 }), {
      paused: '',
      width: 9,
    });
    const decodes = await countDecodes(async () => {
      for (let at = 0; at < 8; at++) await container.copyFrameAt(at);
    });
    expect(decodes).to.equal(8);
  });

  it('waits for a frame that is still on its way', async () => {
    const file = await serve(gif([RED, GREEN, BLUE]), { holdAt: 40 });
    const element = make('moz-img', { src: file.url, paused: '' });
    await until(() => element.container);
    expect(thrown(() => element.container.animated).code).to.equal('NS_ERROR_NOT_AVAILABLE');
    const [last] = await Promise.all([element.container.copyFrameAt(2), file.release()]);
    expect(centre(last)).to.eql(BLUE);
  });

  it('extracts a part, which outlives it', async () => {
    const element = await showFile(sprites());
    const { container } = element;
    const part = await container.extractFrame(container.FRAME_CURRENT, box(3, 4, 9, 2));
    expect((await rejection(container.extractFrame(0, box(8, 0, 2)))).code).to.equal(
      'NS_ERROR_INVALID_ARG',
    );
    element.removeAttribute('src');
    await until(() => (tracker.requestDiscardAll(), tracker.stats.images === 0));
    expect(part).to.include({
      width: 5,
      height: 2,
      numFrames: 1,
      animated: false,
      currentFrameIsOpaque: true,
    });
    const pixels = await part.copyFrame(part.FRAME_FIRST);
    expect([pixel(pixels, 0, 0), pixel(pixels, 1, 1)]).to.eql([BLUE, WHITE]);
  });

  it('reads a picture too large for a surface, and draws one that may not be read', async () => {
    const wide = await showFile(solid('red', 17_000, 170), { width: 100 });
    expect(centre(await wide.container.copyFrameAt(0))).to.eql(RED);
    expect(pictureOf(wide).localName).to.equal('canvas');
    const { container } = await show({ src: (await serve(await sprites())).crossOriginUrl });
    expect((await rejection(container.copyFrameAt(0))).message).to.contain('CORS');
    const context = contextOf(8);
    await container.draw(context, 'low', {}, box(0, 0, 8));
    expect(thrown(() => pixelsOf(context)).name).to.equal('SecurityError');
  });

  it('counts locks, which keep a far picture and cannot go below none', async () => {
    const element = await show({
      src: (await serve(await solid('red'))).url,
      style: 'position: absolute; top: 9000px',
      engine: 'managed',
    });
    const { container } = element;
    container.lockImage();
    container.lockImage();
    container.unlockImage();
    tracker.requestDiscardAll();
    await frames(1);
    expect(shownColor(element)).to.eql(RED);
    container.unlockImage();
    expect(thrown(() => container.unlockImage()).code).to.equal('NS_ERROR_UNEXPECTED');
    tracker.requestDiscardAll();
    await until(() => !pictureOf(element));
    await container.requestDecode();
    expect(tracker.stats).to.include({ decodedBytes: 100 * 100 * 4, lockedBytes: 0 });
  });

  describe('draws', () => {
    let container;
    beforeEach(async () => ({ container } = await showFile(sprites())));

    it('tiles under both transforms, as a canvas pattern does', async () => {
      const [ours, oracle] = [contextOf(40), contextOf(40)];
      const toImage = new DOMMatrix().translate(3, -2).rotate(90).scale(0.5);
      for (const context of [ours, oracle]) context.translate(4, 2);
      await container.draw(ours, 'nearest', toImage, box(1, 2, 33, 30));
      oracle.imageSmoothingEnabled = false;
      oracle.fillStyle = oracle.createPattern(await createImageBitmap(await sprites()), 'repeat');
      oracle.fillStyle.setTransform(toImage.inverse());
      oracle.fillRect(1, 2, 33, 30);
      expectAlike(pixelsOf(ours), pixelsOf(oracle));
      expect(colorsOf(pixelsOf(ours))).to.have.length(5);
    });

    it('a subimage with nothing of its neighbours, at any scale and past its edges', async () => {
      for (const [size, scale, shift] of [
        [40, 0.1, 0],
        [2, 2, 0],
        [30, 0.3, -2.5],
        [9, 1, 20],
      ]) {
        const context = contextOf(size);
        await container.draw(
          context,
          'high',
          new DOMMatrix([scale, 0, 0, scale, 4 + shift, shift]),
          box(0, 0, size),
          box(4, 0, 4),
        );
        expect(colorsOf(pixelsOf(context)), `at scale ${scale}`).to.eql([`${GREEN}`]);
      }
      const context = contextOf(40);
      await container.draw(context, 'high', new DOMMatrix([0.1, 0, 0, 0.1, 4, 0]), box(0, 0, 40));
      expect(pixel(pixelsOf(context), 0, 0), 'with no subimage').not.to.eql(GREEN);
    });

    it('a subimage that spans tiles', async () => {
      const context = contextOf(16, 1);
      await container.draw(context, 'low', {}, box(0, 0, 16, 1), box(6, 0, 4, 1));
      expect([0, 7, 8, 15].map((x) => pixel(pixelsOf(context), x, 0))).to.eql([
        GREEN,
        GREEN,
        RED,
        RED,
      ]);
    });

    it('at once when it is decoded, and leaves the context as it was', async () => {
      await container.requestDecode();
      const context = contextOf(10);
      context.rect(9, 9, 1, 1);
      const drawn = container.draw(context, 'nearest', {}, box(0, 0, 8));
      expect([pixel(pixelsOf(context), 7, 7), pixel(pixelsOf(context), 8, 8)]).to.eql([
        WHITE,
        CLEAR,
      ]);
      context.fill();
      expect([pixel(pixelsOf(context), 9, 9), context.imageSmoothingEnabled]).to.eql([
        [0, 0, 0, 255],
        true,
      ]);
      await drawn;
    });

    it('nothing with a wrong argument, which it names', async () => {
      const [context, fill] = [contextOf(8), box(0, 0, 8)];
      const calls = {
        '2D context': [null, 'low', {}, fill],
        filter: [context, 'best', {}, fill],
        inverse: [context, 'low', { a: 0 }, fill],
        fill: [context, 'low', {}, { x: 0 }],
        subimage: [context, 'low', {}, fill, box(0, 0, -1)],
      };
      for (const [name, call] of Object.entries(calls))
        expect((await rejection(container.draw(...call))).message).to.contain(name);
      expect(colorsOf(pixelsOf(context))).to.eql([`${CLEAR}`]);
    });
  });
});
