// Camera streams against <img>: one of 10,000 frames, to see that memory stays flat, and a wall of them.
import { setTimeout as delay } from 'node:timers/promises';
import { framesShown } from '../browsers/headless.mjs';
import { imagePage, open } from './image-page.mjs';

const FRAMES = 10_000;
const FRAME_MS = 3;

/** A 640×480 JPEG, by the browser's encoder. */
function makeJpeg() {
  const canvas = Object.assign(document.createElement('canvas'), { width: 640, height: 480 });
  const context = canvas.getContext('2d');
  for (let n = 0; n < 1200; n++) {
    context.fillStyle = `hsl(${n * 7} 60% ${30 + ((n * 13) % 50)}%)`;
    context.fillRect((n % 40) * 16 + 3, Math.floor(n / 40) * 16 + 3, 14, 14);
  }
  return canvas.toDataURL('image/jpeg', 0.6).split(',')[1];
}

async function makePart(page) {
  const jpeg = Buffer.from(await page.evaluate(makeJpeg), 'base64');
  const head = `--frame\r\nContent-Type: image/jpeg\r\nContent-Length: ${jpeg.length}\r\n\r\n`;
  return Buffer.concat([Buffer.from(head), jpeg, Buffer.from('\r\n')]);
}

const HEADERS = {
  'content-type': 'multipart/x-mixed-replace; boundary=frame',
  'cache-control': 'no-store',
  'access-control-allow-origin': '*',
};

export function camera() {
  let part;
  let sent = 0;
  async function stream(response) {
    response.writeHead(200, HEADERS);
    for (sent = 0; !response.destroyed; await delay(FRAME_MS)) {
      if (response.writableNeedDrain) continue;
      response.write(part);
      sent++;
    }
  }
  return {
    title: `A camera stream of ${FRAMES} frames at 640×480`,
    contenders: ['moz-img', 'img'],
    pictureTolerance: 1,
    metrics: [
      { key: 'early', label: 'Peak memory over frames 1,000 to 3,000, above the idle browser, MB' },
      { key: 'late', label: 'The same over frames 8,000 to 10,000, MB' },
    ],
    route({ pathname, searchParams }) {
      if (pathname === '/stream') return { stream };
      return pathname === '/camera' ? imagePage(searchParams.get('tag'), ['/stream']) : undefined;
    },
    passes: [
      async function watch({ page, origin, meter, picture }, tag) {
        part = await makePart(page);
        const idle = meter.memoryMb();
        await open(page, `${origin}/camera?tag=${tag}`);
        const figures = { early: 0, late: 0 };
        for (; sent < FRAMES; await delay(500)) {
          const phase = sent >= 8000 ? 'late' : sent >= 1000 && sent < 3000 && 'early';
          if (phase) figures[phase] = Math.max(figures[phase], meter.memoryMb() - idle);
        }
        await picture('playing');
        return figures;
      },
    ],
  };
}

/** There are four cameras to a host, so that each contender shows all of their frames. */
export function cameraWall() {
  const [count, rate, seconds] = [12, 15, 8];
  let part;
  async function stream(response) {
    response.writeHead(200, HEADERS);
    for (await delay(Math.random() * 100); !response.destroyed; await delay(1000 / rate))
      response.write(part);
  }
  return {
    title: `A wall of ${count} cameras, each 640×480 at ${rate} frames a second, shown at half size`,
    contenders: ['moz-img', 'img'],
    pictureTolerance: 3,
    metrics: [
      { key: 'cpu', label: 'CPU, ms a second' },
      { key: 'frames', label: 'Frames drawn a second' },
      { key: 'memory', label: 'Memory above the idle browser, MB' },
    ],
    route({ pathname, searchParams }) {
      if (pathname === '/stream') return { stream };
      if (pathname !== '/wall') return undefined;
      const sourceOf = (_, n) =>
        `//host${n >> 2}.localhost:${searchParams.get('port')}/stream?${n}`;
      const sources = Array.from({ length: count }, sourceOf);
      return imagePage(searchParams.get('tag'), sources, 'crossorigin width="320" height="240"');
    },
    passes: [
      async function watch({ page, origin, meter, picture }, tag) {
        part = await makePart(page);
        const idle = meter.memoryMb();
        await open(page, `${origin}/wall?tag=${tag}&port=${new URL(origin).port}`, count);
        await delay(2000);
        const before = meter.cpuMs();
        await delay(seconds * 1000);
        const cpu = (meter.cpuMs() - before) / seconds;
        const memory = meter.memoryMb() - idle;
        const frames = (await framesShown(page, () => delay(2000))) / 2;
        await picture('playing');
        return { cpu, memory, frames };
      },
    ],
  };
}
