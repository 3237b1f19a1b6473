// 96 lazy photos in 225×300 boxes, scrolled from top to bottom, each screen waited for.
import { isNear, watchScreen } from './screen-watcher.mjs';

const COUNT = 96;
const COLUMNS = 5;
const [WIDTH, HEIGHT] = [225, 300];
const ROWS = Math.ceil(COUNT / COLUMNS);

/** Shows through a box until its photo is painted. */
const UNPAINTED = [255, 0, 255];

/** Beside each row, so that a frame tells how far it is scrolled. */
const rowColor = (row) => [(row % 5) * 60, 128, Math.floor(row / 5) * 60];

function page(tag) {
  const rows = Array.from({ length: ROWS }, (_, row) => {
    const photos = Array.from(
      { length: Math.min(COLUMNS, COUNT - row * COLUMNS) },
      (_, column) =>
        `<${tag} loading="lazy" decoding="async" width="${WIDTH}" height="${HEIGHT}" alt=""
          src="/photo?n=${row * COLUMNS + column}">${tag === 'img' ? '' : `</${tag}>`}`,
    );
    return `<div style="background: rgb(${rowColor(row)})">${photos.join('')}</div>`;
  });
  return `<!doctype html>
    <style>
      body { margin: 0 0 720px } div { display: flex; height: ${HEIGHT}px }
      ${tag} { background: rgb(${UNPAINTED}); object-fit: cover }
    </style>
    ${tag === 'img' ? '' : '<script type="module" src="/dist/cdn/moz-img.js"></script>'}
    ${rows.join('')}`;
}

/** The screen shows two whole rows and the top of a third. */
function screenPainted(firstRow) {
  return (colorAt) => {
    if (!isNear(colorAt(1200, 10), rowColor(firstRow))) return false;
    for (let n = firstRow * COLUMNS; n < Math.min(COUNT, (firstRow + 3) * COLUMNS); n++) {
      const top = (Math.floor(n / COLUMNS) - firstRow) * HEIGHT;
      const color = colorAt(((n % COLUMNS) + 0.5) * WIDTH, Math.min(top + HEIGHT, 720) - 10);
      if (isNear(color, UNPAINTED) || isNear(color, rowColor(Math.floor(n / COLUMNS))))
        return false;
    }
    return true;
  };
}

/** Resolves with the time from the start of the navigation to the first painted screen. */
async function scrollThrough(page, screen, url) {
  const start = Date.now();
  await page.goto(url, { waitUntil: 'domcontentloaded' });
  const firstScreen = (await screen.until(screenPainted(0))) - start;
  for (let row = 2; row < ROWS; row += 2) {
    await page.evaluate((y) => scrollTo(0, y), row * HEIGHT);
    await screen.until(screenPainted(row));
  }
  return firstScreen;
}

export function gallery(photos) {
  return {
    title: `Gallery: ${COUNT} photos, from ${photos.length} in turn (${photos[0].name}, …)`,
    contenders: ['moz-img', 'img'],
    /** Two right ways to scale a photo down differ by this much. */
    pictureTolerance: 4,
    metrics: [
      { key: 'memory', label: 'Peak memory above the idle browser, MB', target: 0.5 },
      { key: 'totalMemory', label: 'Peak memory with the idle browser, MB' },
      { key: 'firstScreen', label: 'First painted screen, ms', target: 0.8 },
      { key: 'cpu', label: 'CPU, ms', target: 1 },
    ],

    route({ pathname, searchParams }) {
      if (pathname === '/photo') return photos[searchParams.get('n') % photos.length];
      if (pathname === '/gallery')
        return { type: 'text/html', body: page(searchParams.get('tag')) };
      return undefined;
    },

    // Reading a browser's memory slows it down, so memory has a pass of its own.
    passes: [
      async function speed({ page, origin, meter }, tag) {
        const screen = await watchScreen(page);
        const before = meter.cpuMs();
        const firstScreen = await scrollThrough(page, screen, `${origin}/gallery?tag=${tag}`);
        return { firstScreen, cpu: meter.cpuMs() - before };
      },
      async function memory({ page, origin, meter }, tag) {
        const screen = await watchScreen(page);
        const idle = meter.memoryMb();
        const peakMemory = meter.watchMemory();
        await scrollThrough(page, screen, `${origin}/gallery?tag=${tag}`);
        const totalMemory = peakMemory();
        return { totalMemory, memory: totalMemory - idle };
      },
    ],
  };
}
