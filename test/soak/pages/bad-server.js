// Shows what a bad server sends, and says how each element ended.
import { ImageError, make, outcome, until } from './common.js';

export * from './common.js';

const FILES = {
  Stills: ['still.png', 'still.jpg', 'still.svg'],
  Animations: ['moving.gif', 'moving.png', 'moving.webp'],
  Streams: ['camera'],
  'Scene files': ['scene.json'],
};

const OPTIONS = [{}, {}, { retry: 2, 'retry-delay': 10 }, { persist: '' }];

/** Far longer than the server ever holds anything back. */
const SETTLE_MS = 30_000;

async function settle(element, isStream) {
  const isView = element.localName === 'layer-view';
  let event;
  let done = false;
  const heard = outcome(element).then((first) => (event = first));
  const ready = isView ? element.rendered() : element.decode().catch(() => {});
  void Promise.all([heard, ready]).then(() => (done = true));
  await until(`${element.src} settles`, () => done, SETTLE_MS);
  if (event.type === 'error') {
    const typed = isView
      ? /^Cannot load the scene/.test(event.message)
      : event.error instanceof ImageError;
    if (!typed) throw new Error(`${element.src} failed with ${event.error}`);
  }
  if (isView) return event.type;
  const drawn = element.shadowRoot.querySelector('canvas, img') !== null;
  if (
    !element.complete ||
    drawn !== (event.type === 'load') ||
    element.matches(':state(broken)') === drawn
  )
    throw new Error(`${element.src} fired ${event.type}, and does not look so`);
  if (isStream && drawn) {
    // Every connection is lost sooner or later. The picture stays, and the stream comes back.
    await until(`${element.src} stalls`, () => element.matches(':state(stalled)'), SETTLE_MS);
    await until(`${element.src} resumes`, () => !element.matches(':state(stalled)'), SETTLE_MS);
  }
  return event.type;
}

/** Counts the outcomes of `count` elements, of which `width` are there at a time. */
export async function show(kind, start, count, width) {
  const counts = { load: 0, error: 0 };
  let next = start;
  async function lane() {
    while (next < start + count) {
      const at = next++;
      const src = `/${at}/${FILES[kind][at % FILES[kind].length]}`;
      const element = src.endsWith('.json')
        ? make('layer-view', { src })
        : make('moz-img', { src, ...OPTIONS[at % OPTIONS.length] });
      counts[await settle(element, kind === 'Streams')]++;
      element.remove();
    }
  }
  await Promise.all(Array.from({ length: width }, lane));
  return counts;
}
