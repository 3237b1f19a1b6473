import { expect } from '@open-wc/testing';
import { ImageLayer } from '../../components/layer-view/define.ts';
import { growth, useStage } from '../support/page.js';
import { BLUE, CLEAR, GREEN, pixel, RED } from '../support/pixels.js';
import { makeView, THREADS } from '../support/views.js';
import { frames, thrown, until } from '../support/wait.js';

const dot = (color) => new ImageData(Uint8ClampedArray.from(color), 1);
const NEVER = 1e9;

describe("an image layer's queue of frames", () => {
  useStage();

  for (const thread of THREADS) {
    it(`shows the latest that is due, and keeps the last, on the ${thread}`, async () => {
      const layer = new ImageLayer({ width: 20 });
      const view = makeView({ thread }, layer);
      const shown = async (each = view) => pixel(await each.snapshot(), 9, 9);
      layer.queueFrame(dot(GREEN), NEVER);
      expect([await shown(), layer.height, layer.queuedFrames]).to.eql([CLEAR, 20, 1]);

      layer.queueFrame(dot(RED), 0);
      layer.queueFrame(dot(GREEN), NEVER);
      expect([await shown(), layer.queuedFrames]).to.eql([RED, 1]);

      const start = performance.now();
      [GREEN, RED, BLUE].forEach((color, step) => layer.queueFrame(dot(color), start + 99 * step));
      const other = makeView({ thread }, layer.clone());
      await until(() => layer.queuedFrames === 0);
      await frames(3);
      expect([await shown(), await shown(other)]).to.eql([BLUE, BLUE]);
      expect(await growth(view, () => frames(5))).to.include({ frames: 0 });
    });
  }

  it('is emptied by a new source, and gives back every copy', async () => {
    const { createImageBitmap: native } = window;
    const bitmaps = [];
    window.createImageBitmap = async (...given) => {
      const bitmap = await native(...given);
      bitmaps.push(bitmap);
      return bitmap;
    };
    const open = () => bitmaps.filter(({ width }) => width > 0).length;
    try {
      const layer = new ImageLayer({ width: 20, source: dot(RED) });
      const view = makeView({ thread: 'main' }, layer);
      for (let step = 0; step < 5; step++) layer.queueFrame(dot(GREEN), NEVER + step);
      await view.rendered();
      expect(open()).to.equal(12);
      layer.source = dot(BLUE);
      expect([pixel(await view.snapshot(), 9, 9), layer.queuedFrames, open()]).to.eql([BLUE, 0, 2]);
    } finally {
      window.createImageBitmap = native;
    }
  });

  it('names what it cannot take', () => {
    const layer = new ImageLayer();
    const message = (...given) => thrown(() => layer.queueFrame(...given)).message;
    expect(message(dot(RED), 'soon')).to.contain('The time must be');
    expect(message(new Image(), 0)).to.contain('The frame must be a canvas');
    for (let step = 0; step < 256; step++) layer.queueFrame(dot(RED), NEVER + step);
    expect(message(dot(RED), 2 * NEVER)).to.contain('At most 256 frames');
    expect(layer.queuedFrames).to.equal(256);
    layer.source = null;
  });
});
