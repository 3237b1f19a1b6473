// Makes and removes things. Each address is new, so that no cache stands in for the work.
import { randomSource } from '../../support/random.js';
import * as common from './common.js';

export * from './common.js';

const { BlobLayer, delay, ImageLayer, Layer, make, outcome, SurfaceLayer } = common;
const FILES = 'still.png still.jpg still.svg moving.gif moving.png moving.webp missing'.split(' ');
const BOX = { x: 0, y: 0, width: 50, height: 50 };

let serial = 0;
const fresh = (name) => `/${serial++}/${name}`;

/** Twenty elements change together, and a third of the time do not wait for the last change. */
export async function sources(count, seed) {
  const random = randomSource(seed);
  const kinds = [{}, { fade: 10 }, { controls: '' }, { 'keep-on-error': '' }, { loading: 'lazy' }];
  const images = Array.from({ length: 20 }, (_, at) => make('moz-img', kinds[at % kinds.length]));
  images[2].persist = true;
  for (let done = 0; done < count; done += images.length) {
    const outcomes = images.map((image, at) => {
      image.src = fresh(['held', 'camera'][at] ?? FILES[Math.floor(random(FILES.length))]);
      return at > 0 && outcome(image);
    });
    await (random(3) < 1 ? delay(random(20)) : Promise.all(outcomes));
  }
  for (const image of images) image.remove();
}

const LAYERS = [
  () => new Layer({ items: [{ type: 'rect', ...BOX, id: serial++, label: 'A', color: 'teal' }] }),
  () => new Layer({ items: [{ type: 'image', ...BOX, src: fresh('still.png') }] }),
  () => new Layer({ items: [{ type: 'image', ...BOX, src: fresh('moving.gif') }] }),
  () => new Layer({ items: [{ type: 'image', ...BOX, src: '/camera' }], filter: 'blur(1px)' }),
  () => new Layer({ items: [{ type: 'text', x: 0, y: 0, text: `${serial++}`, selectable: true }] }),
  () => new Layer({ scroll: { ...BOX, content: { height: 99 } }, items: LAYERS[0]().items }),
  () => new ImageLayer({ source: new ImageData(50, 50) }),
  () => new BlobLayer({ width: 50, height: 50, drawTile: () => new ImageData(50, 50) }),
  () => {
    const layer = new SurfaceLayer({ width: 50, height: 50 });
    layer.lockSurface().fillRect(0, 0, 9, 9);
    layer.unlockSurface();
    return layer;
  },
  () => {
    const layer = LAYERS[0]();
    layer.animate({ opacity: [0.5, 1] }, { duration: 100, iterations: Infinity });
    return layer;
  },
];

/** It stays, so that its worker does too, and what the layers leave there is counted. */
let stage;

export async function layers(count) {
  stage ??= make('layer-view');
  for (let done = 0; done < count; done += LAYERS.length) {
    const made = LAYERS.map((each) => each());
    stage.root.append(...made);
    await stage.rendered();
    stage.hitTest(5, 5);
    for (const layer of made) layer.remove();
  }
  await stage.rendered();
}

const SETUPS = ['worker', 'main'].flatMap((thread) =>
  ['canvas2d', 'webgl2'].map((renderer) => ({ thread, renderer })),
);

/** Five at a time, of which one is removed before it has drawn. */
export async function views(count) {
  for (let done = 0; done < count; done += SETUPS.length + 1) {
    const made = [...SETUPS, {}].map((setup, at) => {
      const view = make('layer-view', { ...setup, 'pan-zoom': '', src: fresh('scene.json') });
      view.root.append(LAYERS[(done + at * 3) % LAYERS.length](), LAYERS[4]());
      return view;
    });
    made.pop().remove();
    await Promise.all(made.map((view) => view.rendered()));
    for (const view of made) view.remove();
  }
}

/** Gives what went wrong among views that each have a colour of their own. They stay. */
export async function crowd(count, { thread, renderer }) {
  const faults = [];
  const made = Array.from({ length: count }, (_, at) => {
    const view = make('layer-view', { thread, renderer });
    view.addEventListener('recover', ({ reason }) => faults.push(`view ${at}: ${reason}`));
    view.root.append(new Layer({ items: [{ type: 'rect', ...BOX, color: `rgb(${at} 0 9)` }] }));
    return view;
  });
  const shots = await Promise.all(made.map((view) => view.snapshot()));
  made.forEach(({ stats }, at) => {
    const found = `${stats.thread} ${stats.renderer} ${shots[at].data.slice(0, 4)}`;
    if (found !== `${thread} ${renderer} ${at},0,9,255`) faults.push(`view ${at}: ${found}`);
  });
  return faults;
}
