import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { IS_BLINK } from '../../src/platform/engine.ts';
import { paintRun } from '../../src/render/raster/paint-run.ts';
import { CanvasSurface } from '../../src/render/backends/canvas2d/canvas-surface.ts';
import { canStamp, Stamper } from '../../src/render/raster/stamp/stamper.ts';
import { hasHardware } from '../../src/render/backends/webgl2/hardware.ts';
import { useStage } from '../support/page.js';
import { crop, expectAlike } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { makeView, rect, text } from '../support/views.js';
import { frame, until } from '../support/wait.js';

function crowd(random, count, side) {
  const color = () => `hsl(${random(360)} 70% 50%)`;
  return Array.from({ length: count }, (_, id) => {
    const [x, y] = [random(side), random(side)];
    if (id % 9 === 0) return text(x, y, `j${id}\nÅ`, { id, font: '9px serif', color: color() });
    const radius = [0, 2, 4.5, 15][id % 4];
    return rect(x, y, 2 + random(id % 7 ? 20 : 60), 2 + random(20), color(), { id, radius });
  });
}

/** What `paint` draws in `bounds`, over white, where a nearly clear pixel's colour does not count. */
function painted(bounds, paint) {
  const [width, height] = [bounds.maxX - bounds.minX, bounds.maxY - bounds.minY];
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  paint(new CanvasSurface(context, bounds));
  context.resetTransform();
  Object.assign(context, { globalCompositeOperation: 'destination-over', fillStyle: 'white' });
  context.fillRect(0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

describe('stamping', () => {
  useStage();

  if (IS_BLINK) {
    for (const scale of [1, 1.37, 2]) {
      it(`gives what a canvas does, at a scale of ${scale}`, () => {
        const wide = text(-40, 50, 'Wider than any tile or sheet', { font: '40px serif' });
        const leaves = [...crowd(randomSource(1), 500, 300), wide, text(9, 9, '')];
        const run = { type: 'run', matrix: [scale, 0, 0, scale, 0.25, 0.5], leaves };
        expect(canStamp([run])).to.be.true;
        const whole = painted({ minX: -64, minY: -64, maxX: 800, maxY: 800 }, (surface) =>
          paintRun(surface, run, new Map(), 1),
        );
        const stamper = new Stamper();
        // The last has only stamps that were made before.
        for (const [x, y] of [
          [20, 30],
          [150, 0],
          [20, 30],
        ]) {
          const tile = { minX: x, minY: y, maxX: x + 256, maxY: y + 200 };
          expectAlike(
            painted(tile, (surface) => stamper.stamp(surface, [run])),
            crop(whole, { x: x + 64, y: y + 64, width: 256, height: 200 }),
            // The canvas's own coverage of a corner varies by up to 13 with its place and its shape's width.
            { max: 14, mean: 0.3 },
          );
        }
        stamper.dispose();
      });
    }
  }

  it('leaves to the canvas what it would get wrong', () => {
    const takes = (leaf, matrix = [1, 0, 0, 1, 0, 0]) =>
      canStamp([{ type: 'run', matrix, leaves: [leaf] }]);
    const card = rect(0, 0, 9, 9, 'teal', { radius: 2 });
    expect(takes(card)).to.be.true;
    for (const change of [
      { color: '#0008' },
      { width: 0.5 },
      { radius: [1, 2, 3, 4] },
      { type: 'border' },
    ])
      expect(takes({ ...card, ...change }), JSON.stringify(change)).to.be.false;
    for (const matrix of [
      [1, 0, 0, 2],
      [-1, 0, 0, -1],
      [1, 0.1, -0.1, 1],
    ])
      expect(takes(card, [...matrix, 0, 0]), `${matrix}`).to.be.false;
  });

  if (IS_BLINK && !hasHardware()) {
    it('draws a crowd while it moves, and the canvas draws it again at rest', async () => {
      const items = crowd(randomSource(2), 600, 190);
      const world = new Layer({ items });
      const view = makeView({ width: 256, height: 256, thread: 'main' }, world);
      await view.rendered();
      const shown = () =>
        view.shadowRoot.querySelector('canvas').getContext('2d').getImageData(0, 0, 256, 256);

      const { stamp } = Stamper.prototype;
      let stamped;
      Stamper.prototype.stamp = function (...job) {
        stamped = view.stats.tilesRasterized + 1;
        stamp.apply(this, job);
      };
      for (let step = 1; !stamped; step++) {
        for (const { id, x, y } of items) world.updateItem(id, { x: x + (step % 3), y });
        const drawn = view.stats.frames;
        while (view.stats.frames === drawn) await frame();
      }
      Stamper.prototype.stamp = stamp;
      await until(() => view.stats.tilesRasterized > stamped);

      const fresh = makeView(
        { width: 256, height: 256, thread: 'main' },
        Layer.fromJSON(world.toJSON()),
      );
      expectAlike(shown(), await fresh.snapshot());
    });
  }
});
