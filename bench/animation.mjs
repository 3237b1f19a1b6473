// Animated GIFs against <img>: one that is too long to keep decoded, and a page of small ones.
import { setTimeout as delay } from 'node:timers/promises';
import { busyGif } from './gif.mjs';

const MB = 1024 * 1024;
/** Of 500 frames. */
const LOOP_MS = 10_000;
const CONTENDERS = ['moz-img', 'img'];

export function imagePage(tag, sources, attributes = '') {
  const images = sources.map(
    (src) => `<${tag} alt="" ${attributes} src="${src}">${tag === 'img' ? '' : `</${tag}>`}`,
  );
  const script = `<script type="module">
    window.tracker = (await import('/dist/cdn/moz-img.js')).imageTracker(document);
  </script>`;
  const body = `<!doctype html><body style="margin: 0; display: flex; flex-wrap: wrap; align-items: start">
    ${tag === 'img' ? '' : script}${images.join('')}`;
  return { type: 'text/html', body };
}

/** Resolves once the first `count` images have loaded. */
export async function open(page, url, count = 1) {
  await page.goto(url, { waitUntil: 'domcontentloaded' });
  await page.waitForFunction(
    (count) =>
      [...document.querySelectorAll('img, moz-img')]
        .slice(0, count)
        .every((image) => image.complete && image.naturalWidth),
    { polling: 100 },
    count,
  );
}

/** With two frames, it measures what a page with such a picture takes in any case. */
export function longGif(frames) {
  const frameMs = 20;
  const body = busyGif({ width: 800, height: 600, frames, frameMs });
  return {
    title: `A GIF of ${frames} frames, 800×600 and ${(body.length / MB).toFixed(0)} MB, for ${LOOP_MS / 500} seconds`,
    contenders: CONTENDERS,
    /** The two are on different frames, which differ only by a small square. */
    pictureTolerance: 1,
    metrics: [
      { key: 'first', label: 'Peak memory in the first 10 seconds, above the idle browser, MB' },
      { key: 'second', label: 'The same in the next 10, MB' },
      { key: 'cpu', label: 'CPU, ms a second' },
      { key: 'tracked', label: 'Peak decoded memory by the tracker, MB' },
    ],
    route: ({ pathname, searchParams }) =>
      ({
        '/long.gif': { type: 'image/gif', body },
        '/long': imagePage(searchParams.get('tag'), ['/long.gif']),
      })[pathname],
    passes: [
      async function loop({ page, origin, meter }, tag) {
        const idle = meter.memoryMb();
        await open(page, `${origin}/long?tag=${tag}`);
        const [start, before] = [Date.now(), meter.cpuMs()];
        const figures = { first: 0, second: 0, tracked: 0 };
        // Seldom, since reading a browser's memory slows it down.
        for (let time; (time = Date.now() - start) < LOOP_MS * 2; await delay(500)) {
          const loop = time < LOOP_MS ? 'first' : 'second';
          figures[loop] = Math.max(figures[loop], meter.memoryMb() - idle);
          const tracked = await page.evaluate('window.tracker?.stats.decodedBytes ?? 0');
          figures.tracked = Math.max(figures.tracked, tracked / MB);
        }
        return { ...figures, cpu: ((meter.cpuMs() - before) * 1000) / (Date.now() - start) };
      },
    ],
  };
}

export function manyGifs() {
  const [count, inView, seconds] = [50, 10, 8];
  const body = busyGif({ width: 240, height: 180, frames: 24, frameMs: 50 });
  const sources = Array.from({ length: count }, (_, n) => `/small.gif?n=${n}`);
  return {
    title: `${count} GIFs of 24 frames at 240×180, ${inView} of them in view`,
    contenders: CONTENDERS,
    pictureTolerance: 1,
    metrics: [{ key: 'cpu', label: 'CPU, ms a second' }],
    route: ({ pathname, searchParams }) =>
      ({
        '/small.gif': { type: 'image/gif', body },
        '/many': imagePage(
          searchParams.get('tag'),
          sources,
          'width="240" height="180" style="margin-bottom: 190px"',
        ),
      })[pathname],
    passes: [
      async function play({ page, origin, meter }, tag) {
        await open(page, `${origin}/many?tag=${tag}`, count);
        await delay(2000);
        const before = meter.cpuMs();
        await delay(seconds * 1000);
        return { cpu: (meter.cpuMs() - before) / seconds };
      },
    ],
  };
}
