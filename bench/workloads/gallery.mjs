// Lazy photos in 225×300 boxes, scrolled from top to bottom, each screen waited for.
import { setTimeout as delay } from 'node:timers/promises';
import { isNear, VIEWPORT } from '../pictures.mjs';
import { markupOf, scriptOf } from './image-page.mjs';

const COUNT = 96;
const COLUMNS = 5;
const [WIDTH, HEIGHT] = [225, 300];

/** The page's background, which shows through a box until its photo is painted. */
const UNPAINTED = [255, 0, 255];

/** Beside each row, so that a frame tells how far it is scrolled. */
const rowColor = (row) => [(row % 5) * 60, 128, (Math.floor(row / 5) % 5) * 60];

/** A contender is a tag, and after a space `persist` or a number of photos. */
function parse(contender) {
  const [tag, variant] = contender.split(' ');
  return { tag, count: Number(variant) || COUNT, persist: variant === 'persist' ? variant : '' };
}

function galleryPage(contender) {
  const { tag, count, persist } = parse(contender);
  const attributes = `${persist} loading="lazy" decoding="async" width="${WIDTH}" height="${HEIGHT}"`;
  const photos = Array.from({ length: count }, (_, n) =>
    markupOf(tag, `/photo?n=${n}`, attributes),
  );
  const rows = Array.from({ length: Math.ceil(count / COLUMNS) }, (_, row) => {
    const own = photos.slice(row * COLUMNS, (row + 1) * COLUMNS).join('');
    return `<div style="border-color: rgb(${rowColor(row)})">${own}</div>`;
  });
  const body = `<!doctype html>
    <style>
      html { scrollbar-width: none; background: rgb(${UNPAINTED}) } body { margin: 0 0 720px }
      div { display: flex; width: ${COLUMNS * WIDTH}px; height: ${HEIGHT}px; border-right: 120px solid }
      ${tag} { object-fit: cover }
    </style>
    ${scriptOf(tag)}${rows.join('')}`;
  return { type: 'text/html', body };
}

/** The screen shows two whole rows and the top of a third. */
function screenPainted(firstRow, count) {
  return (colorAt) => {
    for (let n = firstRow * COLUMNS; n < Math.min(count, (firstRow + 3) * COLUMNS); n++) {
      const row = Math.floor(n / COLUMNS);
      const y = Math.min((row - firstRow + 1) * HEIGHT, VIEWPORT.height) - 10;
      // A frame may hold only the first rows of a page that is still being parsed, or copied.
      if (!isNear(colorAt(1200, y), rowColor(row))) return false;
      if (isNear(colorAt(((n % COLUMNS) + 0.5) * WIDTH, y), UNPAINTED)) return false;
    }
    return true;
  };
}

/** Resolves with the time from the start of the navigation to the first painted screen. */
async function openGallery({ page, origin, picture }, screen, contender) {
  const start = Date.now();
  const [time] = await Promise.all([
    screen.until(screenPainted(0, COUNT)),
    page.goto(`${origin}/gallery?with=${contender}`, { waitUntil: 'domcontentloaded' }),
  ]);
  return { firstScreen: time - start, keepPicture: () => picture('first screen') };
}

async function scrollThrough(browser, screen, contender) {
  const { count } = parse(contender);
  const start = Date.now();
  const { firstScreen, keepPicture } = await openGallery(browser, screen, contender);
  const scrollToRow = async (row) => {
    await browser.page.evaluate((y) => scrollTo(0, y), row * HEIGHT);
    await screen.until(screenPainted(row, count));
  };
  for (let row = 2; row * COLUMNS < count; row += 2) await scrollToRow(row);
  return { firstScreen, time: Date.now() - start, end: () => scrollToRow(0).then(keepPicture) };
}

async function speed(browser, contender) {
  const screen = await browser.watchScreen();
  const before = browser.meter.cpuMs();
  const { firstScreen, time } = await scrollThrough(browser, screen, contender);
  return { firstScreen, time, cpu: browser.meter.cpuMs() - before };
}

/** Reading a browser's memory slows it down, so memory has a pass of its own. */
async function memory(browser, contender) {
  const screen = await browser.watchScreen();
  const idle = browser.meter.memoryMb();
  const peakMemory = browser.meter.watchMemory();
  const { end } = await scrollThrough(browser, screen, contender);
  const totalMemory = peakMemory();
  await end();
  return { totalMemory, memory: totalMemory - idle };
}

const MEMORY = { key: 'memory', label: 'Peak memory above the idle browser, MB' };
const TOTAL_MEMORY = { key: 'totalMemory', label: 'Peak memory with the idle browser, MB' };
const FIRST_SCREEN = { key: 'firstScreen', label: 'First painted screen, ms' };
const TIME = { key: 'time', label: 'Time to scroll through, ms' };
const CPU = { key: 'cpu', label: 'CPU, ms' };

export function gallery(photo) {
  return {
    title: `Gallery: ${COUNT} copies of ${photo.name}`,
    contenders: ['moz-img', 'img'],
    /** Two right ways to scale a photo down differ by this much. */
    pictureTolerance: 4,
    metrics: [MEMORY, TOTAL_MEMORY, FIRST_SCREEN, TIME, CPU],
    route({ pathname, searchParams }) {
      if (pathname === '/photo') return photo;
      return pathname === '/gallery' ? galleryPage(searchParams.get('with')) : undefined;
    },
    passes: [speed, memory],
  };
}

export function galleryIn(engine, photo) {
  return {
    ...gallery(photo),
    engine,
    metrics: [MEMORY, FIRST_SCREEN, TIME, CPU],
  };
}

export function longGallery(photo) {
  return {
    ...gallery(photo),
    title: `Gallery: ${COUNT * 10} photos, against ${COUNT}`,
    contenders: [`moz-img ${COUNT * 10}`, 'moz-img'],
    metrics: [MEMORY, TOTAL_MEMORY],
    passes: [memory],
  };
}

/** For the pictures near the first screen to load, and the HTTP cache to be written. */
const STAY_MS = 4000;

export function secondVisit(photo) {
  const visit = (stay) => async (browser, contender) => {
    const { firstScreen, keepPicture } = await openGallery(
      browser,
      await browser.watchScreen(),
      contender,
    );
    await delay(stay);
    // This waits behind the writes to our own.
    await browser.page.evaluate('window.tracker?.persistentCache.usage()');
    await keepPicture();
    return { firstScreen };
  };
  return {
    ...gallery(photo),
    title: 'Gallery: a second visit, in a browser that was closed after the first',
    contenders: ['moz-img persist', 'img'],
    keepsProfile: true,
    metrics: [FIRST_SCREEN],
    passes: [visit(STAY_MS), visit(0)],
  };
}
