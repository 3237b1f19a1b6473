// 2,000 different small PNGs, all in view: half are 16-pixel icons, and half 64-pixel avatars.
import { PNG } from 'pngjs';
import { isNear } from '../pictures.mjs';
import { imagePage, open } from './image-page.mjs';

const COUNT = 2000;
const BOX = 20;
const COLUMNS = 64;
const WHITE = [255, 255, 255];

function icon(n) {
  const side = n % 2 ? 64 : 16;
  const png = new PNG({ width: side, height: side });
  for (let at = 0; at < side * side; at++) {
    const [x, y] = [(at % side) / side, Math.floor(at / side) / side];
    png.data.set([(n * 37) % 200, x * 200, y * 200, 255], at * 4);
  }
  return PNG.sync.write(png);
}

function painted(colorAt) {
  for (let n = COUNT - 1; n >= 0; n--) {
    const color = colorAt(((n % COLUMNS) + 0.5) * BOX, (Math.floor(n / COLUMNS) + 0.5) * BOX);
    if (isNear(color, WHITE)) return false;
  }
  return true;
}

export function icons() {
  const files = Array.from({ length: COUNT }, (_, n) => icon(n));
  const sources = files.map((_, n) => `/icon?n=${n}`);
  return {
    title: '2,000 small icons and avatars',
    contenders: ['moz-img', 'img'],
    pictureTolerance: 1,
    metrics: [
      { key: 'time', label: 'Time to painted, ms' },
      { key: 'cpu', label: 'CPU, ms' },
    ],
    route({ pathname, searchParams }) {
      if (pathname === '/icon') return { type: 'image/png', body: files[searchParams.get('n')] };
      if (pathname !== '/icons') return undefined;
      return imagePage(searchParams.get('tag'), sources, `width="${BOX}" height="${BOX}"`);
    },
    passes: [
      async function load({ page, origin, meter, picture, watchScreen }, tag) {
        const [start, before] = [Date.now(), meter.cpuMs()];
        await open(page, `${origin}/icons?tag=${tag}`, COUNT);
        // Only now, since a screencast of all the frames on the way would cost more than the icons.
        const time = (await (await watchScreen()).until(painted)) - start;
        const cpu = meter.cpuMs() - before;
        await picture('painted');
        return { time, cpu };
      },
    ],
  };
}
