import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { growth, make, pictureOf, pictureSize, show, tracker, useStage } from '../support/page.js';
import {
  draw,
  quadrants,
  solid,
  stripes,
  withOrientation,
  withProfile,
} from '../support/pictures.js';
import {
  centre,
  expectAlike,
  expectColor,
  pixel,
  screenshot,
  screenshots,
} from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, until } from '../support/wait.js';

async function besideImg(picture, attributes) {
  const all = { src: (await serve(picture)).url, ...attributes };
  // WebKit otherwise paints a large <img> some frames after its load event.
  const theirs = make('img', { decoding: 'sync', ...all });
  const pair = await Promise.all([show(all), loaded(theirs)]);
  expect(pictureOf(pair[0]).localName, 'on the fast path').to.equal('canvas');
  return pair;
}

function corners(image) {
  const at = (fraction, extent) => Math.floor(fraction * extent);
  return [0.25, 0.75].flatMap((y) =>
    [0.25, 0.75].flatMap((x) => pixel(image, at(x, image.width), at(y, image.height))),
  );
}

describe('<moz-img> fast path', () => {
  useStage({ engine: 'managed' });

  it('holds a photo at the size that it is shown', async () => {
    const element = await show({
      src: (await serve(await quadrants(4000, 3000, 'image/jpeg'))).url,
      width: 200,
    });
    expect([pictureSize(element), element.naturalWidth]).to.eql([[200, 150], 4000]);
    expect(tracker.stats.decodedBytes).to.equal(200 * 150 * 4);
  });

  it('holds exactly the pixels of a fractional box, so that they are not scaled again', async () => {
    const { url } = await serve(await quadrants(1500, 1000));
    expect(pictureSize(await show({ src: url, style: 'width: 150.3px; display: block' }))).to.eql([
      150, 100,
    ]);
  });

  it('decodes in a worker', async () => {
    const { url } = await serve(await quadrants(1600, 1200, 'image/jpeg'));
    const originals = { createImageBitmap, ImageDecoder: window.ImageDecoder };
    Object.assign(window, { createImageBitmap: undefined, ImageDecoder: undefined });
    const element = await show({ src: url, width: 100 }).finally(() =>
      Object.assign(window, originals),
    );
    expect(pictureOf(element).localName).to.equal('canvas');
  });

  for (const [type, period] of [
    ['image/png', 3],
    ['image/jpeg', 4],
    ['image/webp', 4],
  ]) {
    it(`averages fine detail of ${type} instead of aliasing`, async () => {
      const { url } = await serve(await stripes(2400, 600, period, 1, type));
      const shot = await screenshot(await show({ src: url, width: 113 }));
      const grey = 255 / period;
      for (let x = 4; x < 109; x++) expectColor(pixel(shot, x, 10), [grey, grey, grey, 255], 10);
    });
  }

  it('sharpens when the box grows, and gives memory back when it shrinks', async () => {
    const { url } = await serve(await stripes(400, 100, 2));
    const [element, native] = await Promise.all([
      show({ src: url, width: 40 }),
      loaded(make('img', { src: url })),
    ]);
    element.style.width = '400px';
    await until(() => pictureSize(element)[0] === 400);
    expectAlike(...(await screenshots(element, native)));
    element.style.width = '100px';
    const work = await growth(tracker, () => until(() => pictureSize(element)[0] === 100));
    expect(work).to.include({ decodes: 0, downloads: 0 });
  });

  it('decodes for the size that a transform gives it', async () => {
    const { url } = await serve(await solid('red', 400));
    const element = await show({ src: url, width: 50, style: 'transform: scale(3)' });
    expect(pictureSize(element)).to.eql([150, 150]);
  });

  for (const [fit, size] of [
    ['fill', [200, 100]],
    ['cover', [200, 100]],
    ['contain', [100, 50]],
    ['scale-down', [100, 50]],
    ['none', [400, 200]],
  ]) {
    it(`decodes just enough for object-fit: ${fit}`, async () => {
      const style = `width: 100px; height: 100px; object-fit: ${fit}; object-position: 30% 0`;
      const [ours, theirs] = await besideImg(await quadrants(400, 200), { style });
      expect(pictureSize(ours)).to.eql(size);
      // Only the pixels along the edges between the quadrants depend on the filter.
      expectAlike(...(await screenshots(ours, theirs)), { max: 60, mean: 1 });
    });
  }

  for (let orientation = 1; orientation <= 8; orientation++) {
    it(`turns EXIF orientation ${orientation} as <img> does, whole and reduced`, async () => {
      for (const [stored, width] of [
        [1600, 120],
        [160, undefined],
      ]) {
        const jpeg = await quadrants(stored, stored / 2, 'image/jpeg');
        const file = await withOrientation(jpeg, orientation, orientation % 2 === 0);
        const [ours, theirs] = await besideImg(file, width && { width });
        expect([ours.naturalWidth, ours.naturalHeight]).to.eql([
          theirs.naturalWidth,
          theirs.naturalHeight,
        ]);
        expectColor(...(await screenshots(ours, theirs)).map(corners), 2);
      }
    });
  }

  for (const width of [100, 380]) {
    it(`applies a colour profile as <img> does, at ${width} of 600 pixels`, async () => {
      const file = await withProfile(await solid('#c83232', 600, 500, 'image/jpeg'), 'swapped');
      const [ours, theirs] = (await screenshots(...(await besideImg(file, { width })))).map(centre);
      expectColor(ours, theirs, 2);
      expectColor(ours, [50, 200, 50, 255], 8);
    });
  }

  for (const profile of ['srgb', 'display-p3', 'swapped']) {
    it(`shows a photo with the profile ${profile} as <img> does, at an eighth and a quarter`, async () => {
      const file = await withProfile(await quadrants(1600, 800, 'image/jpeg'), profile);
      for (const width of [150, 300])
        expectColor(...(await screenshots(...(await besideImg(file, { width })))).map(corners), 2);
    });
  }

  it('keeps transparency', async () => {
    const veil = await draw(600, 600, (context) => {
      context.fillStyle = '#ff000080';
      context.fillRect(0, 0, 600, 600);
    });
    const pair = await besideImg(veil, { width: 60, style: 'background: blue' });
    expectAlike(...(await screenshots(...pair)), { max: 1 });
  });
});
