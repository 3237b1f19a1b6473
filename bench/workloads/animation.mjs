// Animated GIFs against <img>: one that is too long to keep decoded, and a page of small ones.
import { setTimeout as delay } from 'node:timers/promises';
import { framesShown } from '../browsers/headless.mjs';
import { busyGif } from '../gif.mjs';
import { imagePage, open } from './image-page.mjs';

const MB = 1024 * 1024;
/** Of 500 frames. */
const LOOP_MS = 10_000;
const CONTENDERS = ['moz-img', 'img'];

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
    route({ pathname, searchParams }) {
      if (pathname === '/long.gif') return { type: 'image/gif', body };
      return pathname === '/long' ? imagePage(searchParams.get('tag'), ['/long.gif']) : undefined;
    },
    passes: [
      async function loop({ page, origin, meter, picture }, tag) {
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
        const cpu = ((meter.cpuMs() - before) * 1000) / (Date.now() - start);
        await picture('playing');
        return { ...figures, cpu };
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
    contenders: [...CONTENDERS, 'gifuct-js'],
    pictureTolerance: 1,
    metrics: [
      { key: 'cpu', label: 'CPU, ms a second' },
      { key: 'total', label: 'CPU in all, with loading, ms' },
      { key: 'frames', label: 'Frames drawn a second' },
      { key: 'memory', label: 'Memory above the idle browser, MB' },
    ],
    route({ pathname, searchParams }) {
      if (pathname === '/small.gif') return { type: 'image/gif', body };
      return pathname === '/many'
        ? imagePage(
            searchParams.get('tag'),
            sources,
            'width="240" height="180" style="margin-bottom: 190px"',
          )
        : undefined;
    },
    passes: [
      async function play({ page, origin, meter, picture }, tag) {
        const [idle, start] = [meter.memoryMb(), meter.cpuMs()];
        await open(page, `${origin}/many?tag=${tag}`, count);
        await delay(2000);
        const before = meter.cpuMs();
        await delay(seconds * 1000);
        const [after, memory] = [meter.cpuMs(), meter.memoryMb() - idle];
        const frames = (await framesShown(page, () => delay(2000))) / 2;
        await picture('playing');
        return { cpu: (after - before) / seconds, total: after - start, frames, memory };
      },
    ],
  };
}
