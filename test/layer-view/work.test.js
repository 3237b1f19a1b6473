import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { growth, useStage } from '../support/page.js';
import { BLUE, CLEAR, expectAlike, pixel, RED } from '../support/pixels.js';
import { cards, group, makeView, rect, THREADS } from '../support/views.js';
import { frames } from '../support/wait.js';

const TILE_BYTES = 256 * 256 * 4;

for (const thread of THREADS) {
  describe(`the work of <layer-view thread="${thread}">`, () => {
    useStage();
    let view, world;
    const workFor = (change) => growth(view, () => (change(), view.rendered()));

    beforeEach(async () => {
      world = new Layer({ items: cards(100, 100) });
      view = makeView({ thread, width: 500, height: 500 }, world);
      await view.rendered();
    });

    it('paints only what is in view', () => {
      expect(view.stats).to.include({ tilesRasterized: 4, tiles: 4, renderer: 'canvas2d', thread });
      expect(view.stats.itemsPainted).to.be.within(25, 36);
    });

    it('is none while idle', async () => {
      await frames(3);
      const work = await growth(view, () => frames(10).then(() => view.rendered()));
      expect(work).to.include({ frames: 0, tilesRasterized: 0 });
    });

    it('repaints no cached tile for a move, whole or fractional', async () => {
      const start = await view.snapshot();
      expect(await workFor(() => (world.transform = 'translate(-7.3px, -0.4px)'))).to.include({
        frames: 1,
        tilesRasterized: 0,
      });
      expect(await workFor(() => (world.transform = 'translate(-200px, 0)'))).to.include({
        tilesRasterized: 2,
      });
      expect(await workFor(() => (world.transform = new DOMMatrix()))).to.include({
        tilesRasterized: 0,
      });
      expectAlike(await view.snapshot(), start);
    });

    it('repaints nothing for opacity, a clip, or a new parent', async () => {
      const work = await workFor(() => {
        const parent = new Layer({ opacity: 0.5 });
        world.clip = { x: 0, y: 0, width: 300, height: 300, radius: 9 };
        parent.append(world);
        view.root.append(parent);
      });
      expect(work).to.include({ frames: 1, tilesRasterized: 0 });
    });

    it('repaints only the tiles that an edit touched', async () => {
      expect(await workFor(() => world.updateItem('1,1', { color: 'red' }))).to.include({
        tilesRasterized: 1,
      });
      expect(await workFor(() => world.updateItem('1,1', { x: 350, y: 350 }))).to.include({
        tilesRasterized: 2,
      });
      expect(await workFor(() => world.addItem(rect(50, 350, 9, 9, 'blue')))).to.include({
        tilesRasterized: 1,
      });
      expect(await workFor(() => world.removeItem('4,0'))).to.include({ tilesRasterized: 1 });
      expect(await workFor(() => world.updateItem('50,50', { x: 7000 }))).to.include({
        tilesRasterized: 0,
      });
      const shot = await view.snapshot();
      const at = [
        [125, 125],
        [365, 365],
        [55, 355],
        [425, 25],
      ].map(([x, y]) => pixel(shot, x, y));
      expect(at).to.eql([CLEAR, RED, BLUE, CLEAR]);
    });

    it('repaints only one tile for an edit inside a large group', async () => {
      await workFor(() => (world.items = [group({ opacity: 0.5 }, ...cards(100, 100))]));
      expect(await workFor(() => world.updateItem('3,3', { color: 'red' }))).to.include({
        tilesRasterized: 1,
      });
    });

    it('sends a frame’s edits as one transaction', async () => {
      const work = await growth(view, async () => {
        for (let x = 0; x < 100; x++) {
          world.updateItem('0,0', { x });
          await Promise.resolve();
        }
        await view.rendered();
      });
      expect(work).to.include({ frames: 1, tilesRasterized: 1 });
    });

    it('keeps its tiles within the budget, dropping the least recently drawn', async () => {
      view.tileBudget = 8 * TILE_BYTES;
      const moveTo = (step) => workFor(() => (world.transform = `translate(${-512 * step}px, 0)`));
      for (let step = 1; step <= 6; step++) {
        await moveTo(step);
        expect(view.stats.tileBytes).to.be.within(TILE_BYTES, view.tileBudget);
      }
      expect(await moveTo(5)).to.include({ tilesRasterized: 0 });
      expect(await moveTo(0)).to.include({ tilesRasterized: 4 });
    });

    it('draws the whole picture with no budget at all', async () => {
      const whole = await view.snapshot();
      view.setAttribute('tile-budget', '0');
      await view.rendered();
      world.opacity = 1;
      expectAlike(await view.snapshot(), whole);
      expect(view.stats.tileBytes).to.equal(0);
    });

    it('takes only a small layer’s own size in tiles, and frees it with the layer', async () => {
      const badge = new Layer({ items: [rect(20, 20, 10, 10, 'red')] });
      expect(await workFor(() => view.root.append(badge))).to.include({ tileBytes: 400 });
      expect(await workFor(() => badge.remove())).to.include({ tileBytes: -400 });
    });
  });
}

describe('filling an empty layer that is on show', () => {
  useStage();
  const { prototype } = OffscreenCanvasRenderingContext2D;
  const { measureText } = prototype;
  afterEach(() => (prototype.measureText = measureText));

  it('measures no label that is far out of view', async () => {
    const view = makeView({ thread: 'main' });
    await view.rendered();
    const measured = [];
    prototype.measureText = function (text) {
      measured.push(text);
      return measureText.call(this, text);
    };
    const far = { type: 'text', x: 5000, y: 0, text: 'far', font: '12px serif', color: 'red' };
    view.root.items = [rect(0, 0, 10, 10, 'red'), far];
    expect(pixel(await view.snapshot(), 5, 5)).to.eql(RED);
    expect(measured).not.to.include('far');
  });
});
