// A page with everything under way, which is left and then restored.
import { Layer, make, tracker, until } from './common.js';

export * from './common.js';

const BOX = { x: 0, y: 0, width: 60, height: 60 };
const layer = new Layer({ items: [{ type: 'rect', id: 'card', ...BOX, color: 'red' }] });
const heard = [];
let still, view, movers;

export let restorations = 0;
addEventListener('pageshow', ({ persisted }) => (restorations += persisted));

export async function start(moving) {
  still = make('moz-img', { persist: '' });
  movers = moving.map((src) => make('moz-img', { src }));
  view = make('layer-view');
  view.root.append(new Layer({ items: [{ type: 'image', ...BOX, src: '/moving.png' }] }), layer);
  for (const element of [still, ...movers, view])
    for (const type of ['error', 'stall', 'recover'])
      element.addEventListener(type, () => heard.push(`${type} of ${element.src}`));
  await carryOn();
}

/** Throws unless each part does some new work. */
export async function carryOn() {
  const stored = await tracker.persistentCache.usage();
  still.src = `/${restorations}/still.png`;
  await still.decode();
  if ((await tracker.persistentCache.usage()) <= stored) throw new Error('Nothing was stored');
  for (const mover of movers) {
    let frames = 0;
    const stop = new AbortController();
    mover.addEventListener('frame', () => frames++, stop);
    await until(`${mover.src} moves`, () => frames >= 3);
    stop.abort();
  }
  layer.updateItem('card', { color: `rgb(${restorations} 0 9)` });
  const found = `${(await view.snapshot()).data.slice(0, 4)} ${view.stats.thread}`;
  if (found !== `${restorations},0,9,255 worker`) throw new Error(`The view has ${found}`);
  if (heard.length > 0) throw new Error(`The page heard ${heard}`);
}
