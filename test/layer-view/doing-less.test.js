import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { growth, useStage } from '../support/page.js';
import { BLUE, expectAlike, pixel, RED, screenshot } from '../support/pixels.js';
import { cards, group, makeView, rect, scroller, text } from '../support/views.js';
import { frame, until } from '../support/wait.js';

const ALL = { x: 0, y: 0, width: 500, height: 500 };

describe('<layer-view> does no more than it must', () => {
  useStage();
  let view, world;
  const workFor = (change) => growth(view, () => (change(), view.rendered()));
  const workForItems = (...items) => workFor(() => (world.items = items));

  /** The view shows what a new one would. */
  async function expectFresh() {
    const fresh = makeView(ALL, Layer.fromJSON(view.root.toJSON()));
    expectAlike(...(await Promise.all([view.snapshot(), fresh.snapshot()])));
    fresh.remove();
  }

  beforeEach(async () => {
    world = new Layer();
    view = makeView({ width: 500, height: 500 }, world);
    await view.rendered();
  });

  it('culls items under an opaque one, and only those', async () => {
    const under = cards(2, 2);
    const cover = (color, more) => group({ ...more }, rect(0, 0, 200, 200, color, { radius: 5 }));
    expect(await workForItems(...under, cover('red'))).to.include({
      itemsCulled: 4,
      itemsPainted: 1,
    });
    for (const seeThrough of [
      cover('#f008'),
      cover('red', { opacity: 0.9 }),
      cover('red', { blendMode: 'multiply' }),
    ]) {
      expect(await workForItems(...under, seeThrough)).to.include({
        itemsCulled: 0,
        itemsPainted: 5,
      });
    }
    const halved = cover('red', { clip: { ...ALL, width: 100 } });
    expect(await workForItems(...under, halved)).to.include({ itemsCulled: 2 });
  });

  it('paints no tile that a layer above hides, until that moves away', async () => {
    const cover = new Layer({
      items: [rect(0, 0, 600, 600, 'red')],
      transform: 'translate(-37px, -91px)',
    });
    const work = await workFor(
      () => ((world.items = [rect(0, 0, 500, 500, 'blue')]), view.root.append(cover)),
    );
    expect(work).to.include({ tilesCulled: 4, tilesRasterized: 9 });
    cover.transform = 'translate(300px, 0)';
    const shot = await view.snapshot();
    expect([pixel(shot, 299, 9), pixel(shot, 300, 9)]).to.eql([BLUE, RED]);
  });

  it('merges equal clips of neighbours, and masks only the tiles with a corner in them', async () => {
    const clip = { x: 15, y: 15, width: 200, height: 200, radius: 20 };
    const clipped = cards(3, 3).map((card, index) =>
      index < 5 ? { ...card, clip: { ...clip } } : group({ clip: { ...clip } }, card),
    );
    expect(await workForItems(...clipped)).to.include({ clipsMerged: 7, masks: 2, surfaces: 0 });
    const corner = { x: -300, y: -300, width: 700, height: 700, radius: 40 };
    const work = await workForItems(group({ clip: corner }, rect(0, 0, 500, 500, '#00f8')));
    expect(work).to.include({ tilesRasterized: 4, clipsSkipped: 1, masks: 1 });
  });

  it('gives a translucent group one surface, or none for a single item', async () => {
    expect(await workForItems(group({ opacity: 0.5 }, group({}, ...cards(2, 2))))).to.include({
      surfaces: 1,
    });
    expect(
      await workForItems(group({ opacity: 0.5 }, group({ opacity: 0.5 }, ...cards(1, 1)))),
    ).to.include({ surfaces: 0 });
    expect(await workFor(() => (world.opacity = 0.5))).to.include({ surfaces: 0 });
  });

  it('keeps such a group even when a second item comes to it, far away', async () => {
    const fill = rect(0, 0, 500, 200, '#2468ac99');
    await workForItems(group({ id: 'g', opacity: 0.37 }, fill));
    for (const items of [[fill, rect(9, 400, 9, 9, 'red')], [fill]]) {
      expect(
        (await workFor(() => world.updateItem('g', { items }))).tilesRasterized,
      ).to.be.at.least(2);
      await expectFresh();
    }
  });

  it('repaints only what differs in a new array, with ids or without', async () => {
    const board = () =>
      cards(20, 20).map((card, index) => (index % 2 ? card : { ...card, id: undefined }));
    const nested = (color) => group({}, text(300, 300, 'Same'), rect(400, 20, 9, 9, color));
    await workForItems(...board(), nested('red'));
    expect(await workForItems(...board(), nested('red'))).to.include({ tilesRasterized: 0 });
    expect(await workForItems(...board(), nested('blue'))).to.include({ tilesRasterized: 1 });
    const inserted = [rect(5, 5, 20, 20, 'gold'), ...board(), nested('blue')];
    expect(await workForItems(...inserted)).to.include({ tilesRasterized: 1 });
    expect(await workForItems(...inserted.slice(1), inserted[0])).to.include({
      tilesRasterized: 1,
    });
    await expectFresh();
  });

  it('keeps the order through very many insertions at one place', async () => {
    const items = [rect(0, 0, 99, 9, 'red'), rect(90, 0, 9, 9, 'blue')];
    for (let step = 0; step < 80; step++) {
      items.splice(-1, 0, rect(step, 0, 99 - step, 9, `hsl(${step * 40} 80% 50%)`));
      world.items = items;
      view.hitTest(0, 0);
    }
    await expectFresh();
  });

  it('runs an effect again only where its input has changed', async () => {
    const blurred = group({ id: 'blurred', filter: 'blur(3px)' }, ...cards(5, 5));
    expect(await workForItems(blurred, rect(60, 60, 9, 9, 'red', { id: 'beside' }))).to.include({
      effectsRun: 4,
    });
    expect(await workFor(() => world.updateItem('beside', { x: 70 }))).to.include({
      effectsRun: 0,
      tilesRasterized: 1,
    });
    expect(await workFor(() => world.updateItem('blurred', { opacity: 0.5 }))).to.include({
      effectsRun: 0,
    });
    expect(await workFor(() => world.updateItem('1,1', { color: 'red' }))).to.include({
      effectsRun: 1,
    });

    await workFor(() => Object.assign(world, { items: cards(4, 4), filter: 'blur(3px)' }));
    const moved = () =>
      Object.assign(world, {
        transform: 'translate(9.5px, 4px)',
        opacity: 0.5,
        blendMode: 'darken',
      });
    expect(await workFor(moved)).to.include({ effectsRun: 0, tilesRasterized: 0 });
    expect(await workFor(() => world.updateItem('1,1', { color: 'red' }))).to.include({
      effectsRun: 1,
    });
    await expectFresh();
  });

  it('runs a layer’s backdrop filter again only when what is behind it has changed', async () => {
    const glass = new Layer({
      backdropFilter: 'blur(4px)',
      clip: { x: 50, y: 50, width: 120, height: 120 },
    });
    const far = new Layer({ items: [rect(400, 400, 9, 9, 'red')] });
    await workFor(() => ((world.items = cards(5, 5)), view.root.append(far, glass)));
    expect(await workFor(() => (far.transform = 'translate(9px, 0)'))).to.include({
      frames: 1,
      effectsRun: 0,
    });
    expect(await workFor(() => (far.transform = 'translate(-300px, -300px)'))).to.include({
      effectsRun: 1,
    });
    expect(await workFor(() => world.updateItem('1,1', { color: 'red' }))).to.include({
      effectsRun: 1,
    });
    await expectFresh();
  });

  it('lets stale tiles stand in during a zoom, and is sharp by itself once that rests', async () => {
    await workForItems(rect(0, 0, 500, 500, 'white'), ...cards(9, 9), text(20, 50, 'Sharp'));
    const stale = view.stats.staleTiles;
    for (let step = 1; view.stats.staleTiles === stale; step++) {
      world.transform = `scale(${1 + (step % 50) / 101})`;
      await frame();
    }
    await frame();
    const { tilesRasterized } = view.stats;
    await until(() => view.stats.tilesRasterized >= tilesRasterized + 4);
    expectAlike(await screenshot(view), await view.snapshot({ scale: 1 }));
  });

  it('lets them stand in during a fast pan, with no gap', async () => {
    Object.assign(view.style, { width: '760px', height: '500px' });
    view.thread = 'main';
    await workFor(() =>
      Object.assign(world, {
        items: [rect(0, 0, 3000, 2000, '#0000ff80')],
        transform: 'scale(0.25)',
      }),
    );
    await workFor(() => (world.transform = 'none'));
    const context = view.shadowRoot.querySelector('canvas').getContext('2d');
    const stale = view.stats.staleTiles;
    view.tileBudget = null;
    for (let step = 1; view.stats.staleTiles === stale; step++) {
      world.transform = `translate(${-(step % 3) * 1013}px, ${-(step % 2) * 777}px)`;
      await frame();
    }
    expect([...new Set(new Uint32Array(context.getImageData(0, 0, 760, 500).data.buffer))]).to.eql([
      0x80ff0000,
    ]);
  });

  it('takes tile memory for the view, not for a layer 200,000 pixels long', async () => {
    const rows = Array.from({ length: 2000 }, (_, row) => rect(0, row * 100, 1600, 50, 'red'));
    const long = scroller(
      0,
      0,
      500,
      500,
      { width: 1600, height: 200_000 },
      { items: [rect(0, 0, 1600, 200_000, 'blue'), ...rows] },
    );
    expect((await workFor(() => world.append(long))).tileBytes).to.equal(4 * 256 * 256 * 4);
    view.tileBudget = 500 * 500 * 4 * 3;
    for (const scrollTop of [50_000, 123_400, 199_500]) {
      long.scrollTop = scrollTop;
      const shot = await view.snapshot();
      expect([pixel(shot, 9, 449), pixel(shot, 9, 450)]).to.eql([RED, BLUE]);
      expect(view.stats.tileBytes).to.be.at.most(view.tileBudget);
    }
  });

  it('leaves no seam in a half-transparent fill, whatever it goes through', async () => {
    const fill = rect(-3000, -3000, 9000, 9000, '#0000ff80');
    const solid = rect(-3000, -3000, 9000, 9000, 'blue');
    const scenes = [
      [fill],
      [group({ opacity: 0.5 }, solid, rect(9, 9, 9, 9, 'blue'))],
      [group({ filter: 'blur(11px)' }, fill)],
    ];
    for (const [index, transform] of [
      'translate(0.37px, 0.61px) scale(1.337)',
      'rotate(11deg) scale(0.41)',
      'perspective(900px) rotateX(20deg)',
    ].entries()) {
      for (const items of scenes) {
        Object.assign(world, { items, transform });
        const { data } = await view.snapshot({
          scale: [1, 1.25, 0.7][index],
          region: { ...ALL, width: 400, height: 400 },
        });
        expect(new Set(new Uint32Array(data.buffer)).size, transform).to.equal(1);
      }
    }
  });
});
