// 5,000 different small PNGs as image items, all in view, against a canvas that draws each as it loads.
import { PNG } from 'pngjs';
import { scriptPage } from '../server.mjs';

const COUNT = 5000;
const SIDE = 32;

function icon(n) {
  const png = new PNG({ width: SIDE, height: SIDE });
  for (let at = 0; at < SIDE * SIDE; at++) {
    const [x, y] = [(at % SIDE) / SIDE, Math.floor(at / SIDE) / SIDE];
    png.data.set([(n * 37) % 200, x * 200, y * 200, 255], at * 4);
  }
  return PNG.sync.write(png);
}

export function imageItems() {
  const files = Array.from({ length: COUNT }, (_, n) => icon(n));
  return {
    title: '5,000 small image items',
    contenders: ['layer-view', 'canvas'],
    pictureTolerance: 2,
    metrics: [
      { key: 'time', label: 'Time to painted, ms' },
      { key: 'cpu', label: 'CPU, ms' },
    ],
    route({ pathname, searchParams }) {
      if (pathname === '/icon') return { type: 'image/png', body: files[searchParams.get('n')] };
      return pathname === '/image-items' ? scriptPage('image-items') : undefined;
    },
    passes: [
      async function load({ page, origin, meter, picture }, contender) {
        await page.goto(`${origin}/image-items`);
        const before = meter.cpuMs();
        const time = await page.evaluate((...given) => window.show(...given), contender, COUNT);
        const cpu = meter.cpuMs() - before;
        await picture('painted');
        return { time, cpu };
      },
    ],
  };
}
