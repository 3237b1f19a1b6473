// Tile sources in a view, on the pyramids that vips makes.
import { expect } from '@open-wc/testing';
import { BlobLayer, ContentPolicy, Layer } from '../../components/layer-view/define.ts';
import { difference, pixelsOf } from '../../components/testing/api.ts';
import { tracker, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, centre, CLEAR, crop, expectAlike, pixel, RED } from '../support/pixels.js';
import { meansOf } from '../support/regions.js';
import { serve } from '../support/server.js';
import { image, makeView, SETUPS } from '../support/views.js';
import { outcome, until } from '../support/wait.js';
import { eventsOf, lookAt, paintDetail, PYRAMIDS, watchRequests } from './support.js';

const SIZE = { width: 301, height: 203 };
const DZI = `${PYRAMIDS}dz.dzi`;
const SOURCES = {
  DZI,
  Zoomify: `${PYRAMIDS}zoomify/ImageProperties.xml`,
  'IIIF 2': `${PYRAMIDS}iiif/info.json`,
  'IIIF 3': `${PYRAMIDS}iiif3/info.json`,
  'a template': `${PYRAMIDS}google/{z}/{y}/{x}.png#width=301&height=203&tileSize=128`,
};
/** WebKit's filter has sixteen steps on each axis, and the checks have a contrast of 160. A seam is off by half of that. */
const FILTER_STEPS = (160 / 16) * 2;

const missing = () => new Response(null, { status: 404 });
const tilesOf = (paths) => paths.splice(0).filter((path) => path.endsWith('.png'));

/** Enlarges a picture a little from its top left, with a bilinear filter, and keeps its size. */
function stretched({ data, width, height }, scaleX, scaleY) {
  const taps = (at, scale) => {
    const from = Math.max(0, (at + 0.5) / scale - 0.5);
    return [
      [Math.floor(from), 1 - (from % 1)],
      [Math.ceil(from), from % 1],
    ];
  };
  const values = data.map((_, at) => {
    let sum = 0;
    for (const [y, down] of taps(Math.floor(at / 4 / width), scaleY))
      for (const [x, across] of taps((at >> 2) % width, scaleX))
        sum += data[(y * width + x) * 4 + (at & 3)] * down * across;
    return sum;
  });
  return new ImageData(values, width, height);
}

describe('a tile source', () => {
  useStage();
  let picture, halved;
  before(async () => {
    picture = await pixelsOf(`${PYRAMIDS}picture.png`);
    // At a half, an item's edges are snapped from 150.5 × 101.5 to whole pixels.
    halved = stretched(meansOf(picture, 1), 151 / 150.5, 102 / 101.5);
  });

  for (const [name, src] of Object.entries(SOURCES)) {
    it(`is the picture, whole and at a half, from ${name}`, async () => {
      // The runner would print each of these.
      watchRequests((path) => (path.endsWith('.jpg') ? missing() : undefined));
      const view = makeView({ ...SIZE, src });
      const events = eventsOf(view, 'load', 'error', 'blurry');
      await view.rendered();
      expect(view.scene.items[0]).to.include({ type: 'image', ...SIZE });
      expectAlike(await lookAt(view, 0, 0), picture);
      const [half, corner] = [
        await lookAt(view, 0, 0, 0.5),
        { x: 0, y: 0, width: 150, height: 101 },
      ];
      expectAlike(crop(half, corner), halved, { max: 16, mean: 1.5 });
      expect([pixel(half, 150, 101)[3], pixel(half, 151, 101)]).to.eql([255, CLEAR]);
      expect(events.map(({ type }) => type)).to.eql(['load']);
    });
  }

  for (const setup of SETUPS) {
    it(`has no seams at any zoom or rotation (${Object.values(setup)})`, async () => {
      const canvas = new OffscreenCanvas(320, 224);
      const context = canvas.getContext('2d');
      context.globalAlpha = 0.6;
      paintDetail(context, 320, 224);
      const cut = (tileSize) =>
        new BlobLayer({
          ...{ width: 320, height: 224, tileSize, maxScale: 1 },
          drawTile: ({ x, y, width, height }) => createImageBitmap(canvas, x, y, width, height),
        });
      const item = (src) => new Layer({ items: [image(0, 0, 301, 203, src)] });
      const pairs = [
        [item(DZI), item(`${PYRAMIDS}picture.png`), [2.37, 0], [37, 0], [1.3, 33], [5, 90]],
        [cut(32), cut(512), [0.73, 0], [1.004, 0], [0.9, 200]],
      ];
      const view = makeView({ ...setup, width: 300, height: 280 });
      for (const [tiled, whole, ...looks] of pairs) {
        for (const [zoom, degrees] of looks) {
          const shots = [];
          for (const layer of [tiled, whole]) {
            for (const child of view.root.children) child.remove();
            view.root.append(layer);
            view.root.transform = `translate(250px, 250px) rotate(${degrees}deg) scale(${zoom}) translate(-128px, -128px)`;
            shots.push(await view.snapshot());
          }
          expectAlike(...shots, { max: FILTER_STEPS, mean: 1 }, `At ${zoom} and ${degrees}°, they`);
        }
      }
    });
  }

  it('is drawn as a whole picture is, wherever an item can use one', async () => {
    const sheet = (src) => [
      image(0, 0, 150, 300, src, { fit: 'cover', position: [0.8, 0], radius: 30 }),
      image(160, 0, 140, 140, src, { fit: 'none', opacity: 0.5 }),
      image(160, 150, 140, 150, src, { tile: { width: 602, height: 406 } }),
      image(310, 0, 1806, 1218, src, {
        rendering: 'pixelated',
        clip: { x: 310, y: 0, width: 140, height: 140 },
      }),
      {
        type: 'border-image',
        x: 310,
        y: 150,
        width: 140,
        height: 150,
        src,
        slice: 30,
        thickness: 60,
        repeat: 'repeat',
      },
      { type: 'group', filter: 'invert(1)', items: [image(460, 0, 301, 203, src)] },
    ];
    const layer = new Layer({ items: sheet(DZI) });
    const view = makeView({ width: 600, height: 300 }, layer);
    const tiled = await view.snapshot();
    layer.items = sheet(`${PYRAMIDS}picture.png`);
    expectAlike(tiled, await view.snapshot(), { max: FILTER_STEPS, mean: 1 });
  });

  it('asks for the tiles in view, and counts them in the budget', async () => {
    const paths = watchRequests();
    const view = makeView(
      { width: 200, height: 100 },
      new Layer({ items: [image(0, 0, 301, 203, DZI)] }),
    );
    await lookAt(view, 0, 0, 0.25);
    expect(tilesOf(paths)).to.have.members(['dz_files/7/0_0.png']);
    expect(tracker.stats.lockedBytes).to.equal(76 * 51 * 4);
    await lookAt(view, 0, 0, 4);
    expect(tilesOf(paths)).to.have.members(['dz_files/9/0_0.png']);
    tracker.budget = 0;
    await lookAt(view, 270, 140, 40);
    expect(tilesOf(paths)).to.have.members(['dz_files/9/2_1.png']);
    expect(tracker.stats.decodedBytes).to.equal((76 * 51 + 47 * 77) * 4);
  });

  it('is sharp in two places at once, each from its own level', async () => {
    const paths = watchRequests();
    const items = [image(0, 0, 75, 50, DZI), image(256, 0, 301 * 4, 203 * 4, DZI)];
    await makeView({ width: 500, height: 200 }, new Layer({ items })).rendered();
    expect(tilesOf(paths)).to.have.members(['dz_files/7/0_0.png', 'dz_files/9/0_0.png']);
  });

  it('loads the tiles of a move’s destination on the way', async () => {
    const paths = watchRequests();
    const view = makeView({ width: 100, height: 100, src: DZI });
    await view.rendered();
    await lookAt(view, 0, 0, 20);
    paths.length = 0;
    void view.moveCamera({ x: 290, y: 190 }, { duration: 1e6 });
    await until(() => paths.includes('dz_files/9/2_1.png'));
    expect(view.camera.x).to.be.below(100);
  });

  it('shows a coarser tile for one that is missing, with one error', async () => {
    const paths = watchRequests((path) => (path === 'dz_files/9/1_0.png' ? missing() : undefined));
    const view = makeView({ ...SIZE, src: DZI });
    const errors = eventsOf(view, 'error');
    await view.rendered();
    await lookAt(view, 0, 0, 0.25);
    await lookAt(view, 0, 0, 3);
    const shot = await lookAt(view, 0, 0);
    const [hole, rest] = [128, 0].map((x) => ({ x, y: 0, width: 128, height: 128 }));
    expectAlike(crop(shot, rest), crop(picture, rest));
    // The level below still has the checks, and the one below that has half lost them.
    expect(difference(crop(shot, hole), crop(picture, hole)).mean).to.be.within(1, 10);
    expect(errors.map(({ error }) => error.code)).to.eql(['NS_ERROR_FILE_NOT_FOUND']);
    expect(errors[0].message).to.contain('9/1_0.png');
    expect(paths.filter((path) => path.includes('9/1_0'))).to.have.length(1);
  });

  it('tries a tile again after an outage', async () => {
    let down = true;
    watchRequests((path) =>
      down && path.includes('9/1_0') ? new Response(null, { status: 503 }) : undefined,
    );
    const view = makeView({ ...SIZE, src: DZI });
    const errors = eventsOf(view, 'error');
    await view.rendered();
    await lookAt(view, 0, 0);
    dispatchEvent(new Event('online'));
    await view.rendered();
    down = false;
    dispatchEvent(new Event('online'));
    expectAlike(await view.snapshot(), picture);
    expect(errors).to.have.length(1);
  });

  it('passes the policies, for its manifest and for each tile', async () => {
    const paths = watchRequests();
    let refused = 'dz_files/9/';
    const policy = (url) =>
      url.includes(refused) ? ContentPolicy.REJECT_REQUEST : ContentPolicy.ACCEPT;
    tracker.addContentPolicy(policy);
    try {
      const view = makeView({ ...SIZE, src: DZI });
      const errors = eventsOf(view, 'error');
      await view.rendered();
      await lookAt(view, 0, 0);
      expect(errors.map(({ error }) => error.code)).to.eql(
        Array(6).fill('NS_ERROR_CONTENT_BLOCKED'),
      );
      refused = 'zoomify';
      view.src = SOURCES.Zoomify;
      expect((await outcome(view)).error.code).to.equal('NS_ERROR_CONTENT_BLOCKED');
      expect(paths.filter((path) => /dz_files\/9|zoomify/.test(path))).to.eql([]);
    } finally {
      tracker.removeContentPolicy(policy);
    }
  });

  it('sends no cookie or referrer, and passes no hook, in a credentialless view', async () => {
    const tile = await serve(await solid('blue', 256));
    const paths = watchRequests();
    document.cookie = 'viewer=1; path=/';
    const view = makeView({ credentialless: '', src: `${tile.url}?{z}/{x}/{y}#maxZoom=0` });
    await view.rendered();
    expect(pixel(await lookAt(view, 0, 0), 9, 9)).to.eql(BLUE);
    document.cookie = 'viewer=; path=/; max-age=0';
    expect(paths).to.eql([]);
    const { headers } = await tile.log();
    expect(headers.map(({ cookie, referer }) => cookie ?? referer)).to.eql([undefined]);
  });

  it('is known by what it holds, whatever its name, and a bad one leaves the old picture', async () => {
    const json = (Image) => new Blob([JSON.stringify({ Image })], { type: 'application/json' });
    const good = {
      Url: `${PYRAMIDS}dz_files/`,
      Format: 'png',
      Overlap: '2',
      TileSize: '128',
      Size: { Width: '301', Height: '203' },
    };
    const view = makeView({ ...SIZE, src: (await serve(json(good))).url });
    await view.rendered();
    view.src = (await serve(json({ ...good, TileSize: 0 }))).url;
    expect((await outcome(view)).message).to.contain('Image.TileSize must be a whole number');
    expectAlike(await lookAt(view, 0, 0), picture);
  });

  it('says so if the server has nothing as fine as the view needs', async () => {
    const red = await solid('red', 100);
    const info = {
      '@context': 'http://iiif.io/api/image/3/context.json',
      ...{ id: `${PYRAMIDS}small`, profile: 'level0', width: 4000, height: 4000, maxWidth: 100 },
      sizes: [{ width: 100, height: 100 }],
    };
    watchRequests((path) => new Response(path.endsWith('info.json') ? JSON.stringify(info) : red));
    const view = makeView({ width: 50, height: 50, src: `${PYRAMIDS}small/info.json` });
    const events = eventsOf(view, 'blurry', 'error');
    expect([centre(await view.snapshot()), events.length]).to.eql([RED, 0]);
    expect(centre(await lookAt(view, 900, 900, 1 / 2))).to.eql(RED);
    expect(events.map(({ message }) => message)).to.eql([
      'the server does not offer it at this size',
    ]);
  });

  it('says so if it has no level coarse enough for the view', async () => {
    const red = await solid('red', 8);
    const info = {
      '@context': 'http://iiif.io/api/image/3/context.json',
      ...{ id: `${PYRAMIDS}flat`, profile: 'level0', width: 4000, height: 4000 },
      tiles: [{ width: 8, scaleFactors: [1] }],
    };
    watchRequests((path) => new Response(path.endsWith('info.json') ? JSON.stringify(info) : red));
    const view = makeView({ width: 50, height: 50, src: `${PYRAMIDS}flat/info.json` });
    const events = eventsOf(view, 'blurry');
    await view.rendered();
    await lookAt(view, 0, 0, 1 / 80);
    expect(events.map(({ message }) => message)).to.eql(['the part in view has too many tiles']);
    expect(centre(await lookAt(view, 0, 0, 16))).to.eql(RED);
  });
});
