import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { ImageLayer, Layer } from '../../../components/layer-view/define.ts';
import { stageLayers } from '../../../demo/compositing/stage.ts';
import { make, useStage } from '../../support/page.js';
import { pixel, pixelsOfPng, WHITE } from '../../support/pixels.js';
import { makeView, rect } from '../../support/views.js';

/** Blocks the page once the view has rendered what `begin` does, and gives what the screen showed meanwhile. */
async function filmWhileBlocked(view, begin) {
  await view.rendered();
  await executeServerCommand('start-filming');
  begin();
  await view.rendered();

  const start = Date.now();
  const request = new XMLHttpRequest();
  while (Date.now() < start + 500);
  // On a slow machine the page stays blocked for longer, until there are enough frames to judge by.
  request.open('GET', `/filmed?start=${start}&count=8`, false);
  request.send();
  const films = await executeServerCommand('stop-filming', { start, end: Date.now() });
  return Promise.all(films.map(pixelsOfPng));
}

function filmSlide(renderer, items, transform) {
  const layer = new Layer({ items });
  const view = makeView({ renderer, height: 20 }, layer);
  return filmWhileBlocked(view, () => layer.animate({ transform: ['none', transform] }, 15_000));
}

describe('an animation in the compositor', () => {
  useStage();

  for (const renderer of ['canvas2d', 'webgl2']) {
    it(`keeps moving while the page is blocked for 500 ms, by ${renderer}`, async () => {
      const items = [rect(0, 0, 20, 20, 'red')];
      const films = await filmSlide(renderer, items, 'translate(580px, 0)');
      const lefts = films.map(
        ({ data }) => data.findIndex((value, at) => at % 4 === 1 && value === 0) >> 2,
      );
      expect(lefts).to.eql(lefts.toSorted((a, b) => a - b));
      expect(new Set(lefts).size).to.be.at.least(5);
    });

    it(`paints new tiles meanwhile, by ${renderer}`, async () => {
      const stripes = Array.from({ length: 2000 }, (_, at) =>
        rect(at * 100, 0, 100, 20, `rgb(${at >> 8} ${at & 255} 0)`),
      );
      const films = await filmSlide(renderer, stripes, 'translate(-199000px, 0)');
      const firsts = films.map(({ data }) => data[0] * 256 + data[1]);
      expect(firsts).to.eql(firsts.toSorted((a, b) => a - b));
      expect(new Set(firsts).size).to.be.at.least(5);
    });

    it(`goes on with perspective, a blend and a backdrop filter, by ${renderer}`, async () => {
      const view = makeView({ renderer, width: 200, height: 120 });
      view.root.transform = 'scale(0.25)';
      const films = await filmWhileBlocked(view, () => view.root.append(...stageLayers()));
      const sums = films.map(({ data }) => data.reduce((sum, value) => sum + value));
      expect(new Set(sums).size).to.be.at.least(5);
    });

    it(`picks an image layer's frames by their times, by ${renderer}`, async () => {
      const layer = new ImageLayer({ width: 20, height: 20 });
      const grey = (luma) => [luma, 128, 128].map((value) => Uint8Array.of(value));
      const films = await filmWhileBlocked(makeView({ renderer, height: 20 }, layer), () => {
        const start = performance.now();
        for (let step = 0; step < 200; step++) {
          const frame = { format: 'I420', width: 1, height: 1, range: 'full', planes: grey(step) };
          layer.queueFrame(frame, start + step * 75);
        }
      });
      const greys = films.map(({ data }) => data[0]);
      expect(greys).to.eql(greys.toSorted((a, b) => a - b));
      expect(new Set(greys).size).to.be.at.least(5);
    });
  }
});

describe('a camera that moves', () => {
  useStage();

  /** Where the first mark in a row of the screen is. */
  const markIn = (film, y) =>
    Array.from({ length: 600 }, (_, x) => String(pixel(film, x, y))).findIndex(
      (color) => color !== String(WHITE),
    );

  it('goes on while the page is blocked', async () => {
    const view = makeView({ height: 20 }, new Layer({ items: [rect(0, 0, 20, 20, 'red')] }));
    const films = await filmWhileBlocked(view, () =>
      view.moveCamera({ x: -280 }, { duration: 15_000 }),
    );
    expect(new Set(films.map((film) => markIn(film, 5))).size).to.be.at.least(5);
  });

  it('has an anchored element on its item in every frame of the screen', async () => {
    const layer = new Layer({ items: [rect(0, 0, 20, 10, 'red', { id: 'card' })] });
    const view = makeView({ height: 20 }, layer);
    view.anchor(make('div', { style: 'margin-top: 10px; height: 10px; background: blue' }), {
      layer,
      id: 'card',
    });
    await view.rendered();
    await executeServerCommand('start-filming');
    const start = Date.now();
    const stop = view.addAnimator(() => (view.camera = { x: 300 - ((307 - view.camera.x) % 560) }));
    await fetch(`/filmed?start=${start}&count=20`);
    stop();
    const films = await executeServerCommand('stop-filming', { start, end: Date.now() });
    const screens = await Promise.all(films.map(pixelsOfPng));
    const items = screens.map((film) => markIn(film, 5));
    expect(screens.map((film) => markIn(film, 15))).to.eql(items);
    expect(new Set(items).size).to.be.at.least(10);
  });
});
