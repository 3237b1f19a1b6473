// One file, sharp at any zoom: as a view's src, an item, an image layer and a <moz-img> in a <moz-layer>.
import { expect } from '@open-wc/testing';
import { ImageLayer, Layer } from '../../components/layer-view/define.ts';
import '../../components/moz-img/define.ts';
import { difference } from '../../components/testing/api.ts';
import { growth, make, tracker, useStage } from '../support/page.js';
import { draw, solid, svg, withOrientation } from '../support/pictures.js';
import {
  BLUE,
  centre,
  CLEAR,
  crop,
  expectAlike,
  expectColor,
  pixel,
  RED,
  screenshot,
} from '../support/pixels.js';
import { randomJpeg, SAMPLINGS, SCRIPTS } from '../support/random-jpeg.js';
import { blobOf, shownBy } from '../support/regions.js';
import { serve } from '../support/server.js';
import { image, makeView, rect } from '../support/views.js';
import { loaded, outcome, until } from '../support/wait.js';
import { eventsOf, lookAt, paintDetail, watchRequests } from './support.js';

const VIEW = { width: 300, height: 200 };

/** Each puts a picture in a view at its natural size. */
const WAYS = {
  'a view’s src': (view, src) => ((view.src = src), loaded(view)),
  'an item': (view, src, { width, height }) =>
    view.root.append(new Layer({ items: [image(0, 0, width, height, src)] })),
  'an <img> in an image layer': async (view, src) =>
    view.root.append(new ImageLayer({ source: await loaded(make('img', { src }, null)) })),
  'a <moz-img> in a <moz-layer>': (view, src) =>
    make('moz-img', { src }, make('moz-layer', {}, view)),
};

/** Its sides pass what a surface may have, with few enough pixels to be quick. */
const PANORAMA = { width: 16500, height: 1020 };

describe('a large JPEG', () => {
  useStage();
  let jpeg, truth;
  const part = (x, y) => crop(truth, { x, y, ...VIEW });
  before(async () => {
    jpeg = await draw(PANORAMA.width, PANORAMA.height, paintDetail, 'image/jpeg');
    truth = await shownBy(jpeg);
  });

  for (const [name, show] of Object.entries(WAYS)) {
    it(`is sharp at 100% as ${name}`, async () => {
      const view = makeView(VIEW);
      const events = eventsOf(view, 'error', 'blurry');
      await show(view, (await serve(jpeg)).url, PANORAMA);
      expect(pixel(await lookAt(view, 0, 0, 1 / 55), 299, 9)[3]).to.equal(255);
      for (const [x, y] of [
        [400, 400],
        [16200, 820],
      ])
        expectAlike(await lookAt(view, x, y), part(x, y), { max: 8, mean: 0.5 });
      expect(tracker.stats.decodedBytes).to.be.below((PANORAMA.width * PANORAMA.height * 4) / 2);
      expect(events).to.eql([]);
    });
  }

  it('is fitted, turned upright and asked for once, through the hook', async () => {
    const file = await withOrientation(await draw(2400, 1800, paintDetail, 'image/jpeg'), 6);
    const paths = watchRequests(() => new Response(file));
    const view = makeView({ width: 600, height: 800, 'min-zoom': 'fit', src: 'photo.jpg' });
    await view.rendered();
    expect(view.scene.items[0]).to.include({ width: 1800, height: 2400 });
    expect(view.zoom).to.be.closeTo(1 / 3, 1e-9);
    const shot = await lookAt(view, 1000, 1500);
    expectAlike(shot, crop(await shownBy(file), { x: 1000, y: 1500, width: 600, height: 800 }), {
      max: 8,
      mean: 0.5,
    });
    expect(paths).to.have.length(1);
  });

  it('shows its overview while it arrives, and is not rendered until it is whole', async () => {
    const file = await serve(jpeg, { holdAt: jpeg.size >> 1 });
    const view = makeView({ width: 800, height: 60 });
    await WAYS['an item'](view, file.url, { width: 3200, height: 200 });
    view.root.transform = 'translate(0, 0) scale(1)';
    view.style.height = '200px';
    let done = false;
    const rendered = view.rendered().then(() => (done = true));
    let shot;
    do shot = await screenshot(view);
    while (pixel(shot, 3, 9).join() === '255,255,255,255');
    expect(tracker.stats.compressedBytes, 'the page holds no copy').to.be.below(jpeg.size / 2);
    expect([pixel(shot, 3, 190), done]).to.eql([[255, 255, 255, 255], false]);
    await Promise.all([file.release(), rendered]);
    expect(pixel(await view.snapshot(), 3, 190)[3]).to.equal(255);
  });

  it('may pass maxPixels in a view, but not in a <moz-img>', async () => {
    tracker.maxPixels = 5e6;
    const { url } = await serve(jpeg);
    const view = makeView({ ...VIEW, src: url });
    await view.rendered();
    expectAlike(await lookAt(view, 9000, 300), part(9000, 300), { max: 8, mean: 0.5 });
    const { error } = await outcome(make('moz-img', { src: url, engine: 'managed' }));
    expect(error.code).to.equal('NS_ERROR_FILE_TOO_BIG');
  });

  it('gives its memory back out of view, and is read again on the way back', async () => {
    const view = makeView(VIEW);
    const file = await serve(jpeg, { headers: { 'cache-control': 'no-store' } });
    await WAYS['an item'](view, file.url, PANORAMA);
    await lookAt(view, 0, 0);
    tracker.budget = 0;
    await lookAt(view, 0, 9000);
    await until(() => tracker.stats.totalBytes === 0);
    expectAlike(await lookAt(view, 5000, 100), part(5000, 100), { max: 8, mean: 0.5 });
  });

  it('fails once when its download is cut, and comes whole at the next try', async () => {
    const file = await serve(jpeg, {
      cutAt: jpeg.size >> 1,
      headers: { 'cache-control': 'no-store' },
    });
    const view = makeView(VIEW);
    const errors = eventsOf(view, 'error');
    await WAYS['an item'](view, file.url, PANORAMA);
    await lookAt(view, 700, 800);
    await file.replace(jpeg, { cutAt: jpeg.size });
    dispatchEvent(new Event('online'));
    expectAlike(await view.snapshot(), part(700, 800), { max: 8, mean: 0.5 });
    expect(errors.map(({ error }) => error.code)).to.eql(['NS_ERROR_NET_INTERRUPT']);
  });

  it('is decoded whole as a thumbnail, and keeps no file', async () => {
    const view = makeView(VIEW);
    const { url } = await serve(jpeg);
    const work = await growth(tracker, async () => {
      await WAYS['an item'](view, url, { width: 275, height: 17 });
      await view.rendered();
    });
    expect(work).to.include({ decodes: 1, decodedBytes: 275 * 17 * 4 * 2 });
  });
});

describe('a large picture of another format', () => {
  useStage();
  const size = { width: 2400, height: 1800 };
  const FILES = {
    'a progressive JPEG': () =>
      blobOf(randomJpeg({ ...size, sampling: SAMPLINGS['4:2:0'], script: SCRIPTS["libjpeg's"] })),
    'a WebP': () => draw(size.width, size.height, paintDetail, 'image/webp'),
  };

  for (const [name, makeFile] of Object.entries(FILES)) {
    it(`is sharp at 100% as ${name}`, async () => {
      const file = await makeFile();
      const view = makeView({ ...VIEW, src: (await serve(file)).url });
      await view.rendered();
      const truth = crop(await shownBy(file), { x: 1900, y: 1400, ...VIEW });
      expectAlike(await lookAt(view, 1900, 1400), truth, { max: 8, mean: 0.5 });
    });
  }
});

describe('a large PNG', () => {
  useStage();

  it('is sharp at 100%, or says that the budget does not allow it', async () => {
    const paint = (context) => {
      context.translate(16000, 0);
      paintDetail(context, 500, 300);
    };
    const png = await draw(16500, 1600, paint);
    const view = makeView(VIEW);
    const events = eventsOf(view, 'error', 'blurry');
    tracker.budget = 2 ** 20;
    await WAYS['an item'](view, (await serve(png)).url, { width: 16500, height: 1600 });
    const blurred = await lookAt(view, 16100, 50);
    expect(events.map(({ type }) => type)).to.eql(['blurry']);
    expect(centre(blurred)[3]).to.equal(255);
    tracker.budget = 2 ** 25;
    const truth = crop(await shownBy(await draw(500, 300, paintDetail)), {
      x: 100,
      y: 50,
      ...VIEW,
    });
    expect(difference(blurred, truth).mean).to.be.above(10);
    expectAlike(await lookAt(view, 16100, 50), truth, { max: 2 });
    // Zoomed out, it is held whole and small again, and its decoder can go.
    tracker.budget = 0;
    expect(pixel(await lookAt(view, 16000, 0, 1 / 16), 9, 9)[3]).to.equal(255);
    await until(() => tracker.stats.totalBytes < 2 ** 20);
    expect(events).to.have.length(1);
  });
});

describe('an SVG picture', () => {
  useStage();
  const SIZE = { width: 600, height: 400 };
  const HALVES =
    '<rect width="600" height="400" fill="red"/><rect x="300.5" width="299.5" height="400" fill="blue"/>';

  for (const [name, show] of Object.entries(WAYS)) {
    it(`has a sharp edge at any zoom as ${name}`, async () => {
      const view = makeView(VIEW);
      const file = await serve(svg(HALVES, 'width="600" height="400"'));
      await show(view, `${file.url}?drawing.svg`, SIZE);
      for (const zoom of [2, 30, 1000]) {
        const shot = await lookAt(view, 300.5 - 150 / zoom, 200, zoom);
        expectColor(pixel(shot, 148, 99), RED, 2);
        expectColor(pixel(shot, 151, 99), BLUE, 2);
      }
    });
  }

  it('keeps its shape in an item’s box, as in an <img>', async () => {
    const square =
      '<rect x="10" width="80" height="80" fill="red"/><rect x="10" width="40" height="40" fill="blue"/>';
    const roots = [
      'viewBox="10 0 80 80"',
      'viewBox="10,0,80,80" width="40" height="20"',
      `viewBox='10 0 80 80' preserveAspectRatio='xMaxYMin'`,
      'viewBox="10 0 80 80" preserveAspectRatio="xMidYMin slice"',
      'viewBox="10 0 80 80" preserveAspectRatio="none" width="80" height="80"',
    ];
    const urls = await Promise.all(roots.map(async (root) => (await serve(svg(square, root))).url));
    const items = urls.map((url, i) => image(i * 120, 0, 120, 40, url));
    const view = makeView(
      { width: 600, height: 40 },
      new Layer({ items: [rect(0, 0, 600, 40, 'white'), ...items] }),
    );
    const page = make('div', { style: 'display: flex; width: 600px' });
    await Promise.all(
      urls.map((src) => loaded(make('img', { src, width: 120, height: 40 }, page))),
    );
    const expected = await screenshot(page);
    expectAlike(await view.snapshot(), expected, { max: 64, mean: 1 });
    const zoomed = await lookAt(view, 40 - 150 / 200, 10, 200);
    expect([pixel(zoomed, 148, 9), pixel(zoomed, 151, 9)]).to.eql([[255, 255, 255, 255], BLUE]);
  });

  it('keeps its shape in a <moz-layer> too', async () => {
    const { url } = await serve(
      svg('<circle cx="5" cy="5" r="5" fill="blue"/>', 'viewBox="0 0 10 10"'),
    );
    const view = makeView({ width: 256, height: 64 });
    for (const [i, tag] of ['moz-img', 'img'].entries()) {
      const layer = make('moz-layer', { transform: `translate(${i * 128}px)` }, view);
      await loaded(make(tag, { src: `${url}?circle.svg`, width: 128, height: 64 }, layer));
    }
    const shot = await view.snapshot();
    for (const middle of [64, 192]) {
      const colors = [-34, -30, 30, 34].map((x) => pixel(shot, middle + x, 32));
      expect(colors).to.eql([CLEAR, BLUE, BLUE, CLEAR]);
    }
  });
});

describe('a view’s src', () => {
  useStage();

  it('may be a small picture, a Blob’s URL, or a scene file with a picture’s name', async () => {
    const view = makeView({ ...VIEW, src: (await serve(await solid('red'))).url });
    const events = eventsOf(view, 'load', 'error');
    await view.rendered();
    expect(pixel(await lookAt(view, 0, 0), 50, 50)).to.eql(RED);
    view.src = URL.createObjectURL(await solid('blue'));
    await view.rendered();
    expect(pixel(await lookAt(view, 0, 0), 50, 50)).to.eql(BLUE);
    const scene = JSON.stringify(new Layer({ items: [rect(0, 0, 9, 9, 'red')] }));
    view.src = `data:image/png,${encodeURIComponent(scene)}`;
    await view.rendered();
    const shot = await lookAt(view, 0, 0);
    expect([pixel(shot, 5, 5), pixel(shot, 50, 50)]).to.eql([RED, CLEAR]);
    expect(events.map(({ type }) => type)).to.eql(['load', 'load', 'load']);
  });

  it('stops a picture’s download when it changes', async () => {
    const jpeg = await draw(2400, 1800, paintDetail, 'image/jpeg');
    const file = await serve(jpeg, { holdAt: 5000, headers: { 'cache-control': 'no-store' } });
    const view = await loaded(makeView({ ...VIEW, src: file.url }));
    view.src = '';
    await file.log('aborted', (await file.log()).requests);
    expect(view.scene).to.equal(null);
  });
});
