// Server-made thumbnails of 240×320, each with its own URL, in 94×110 boxes, 13 across.
import { setTimeout as delay } from 'node:timers/promises';
import { rgbaToThumbHash } from 'thumbhash';
import { openChromium } from '../browsers/headless.mjs';
import { isNear, VIEWPORT } from '../pictures.mjs';
import { markupOf, scriptOf } from './image-page.mjs';

const [COLUMNS, WIDTH, HEIGHT] = [13, 94, 110];

/** The page's background, which shows through a box until its picture is painted. */
const UNPAINTED = [255, 0, 255];

async function makeThumbnail(photo, type) {
  const { page, close } = await openChromium('about:blank');
  const shrink = async (src, type) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    const canvas = Object.assign(document.createElement('canvas'), { width: 240, height: 320 });
    const context = Object.assign(canvas.getContext('2d'), { imageSmoothingQuality: 'high' });
    context.drawImage(image, 0, 0, 240, 320);
    return canvas.toDataURL(type, 0.8).split(',')[1];
  };
  const src = `data:${photo.type};base64,${photo.body.toString('base64')}`;
  return {
    type,
    body: Buffer.from(await page.evaluate(shrink, src, type).finally(close), 'base64'),
  };
}

/** A different ThumbHash for each tile, of a picture with the thumbnail's shape. */
function hashOf(n) {
  const pixels = Array.from({ length: 6 * 8 * 4 }, (_, at) =>
    at % 4 === 3 ? 255 : 128 + 127 * Math.sin(n * at),
  );
  return Buffer.from(rgbaToThumbHash(6, 8, pixels)).toString('base64');
}

/** A contender is a tag, and after a space `placeholder`. */
function pageOf(workload, contender, count) {
  const [tag, placeholder] = contender.split(' ');
  const attributesOf = (n) =>
    `loading="lazy" ${placeholder ? `placeholder="thumbhash:${hashOf(n)}"` : ''}`;
  const images = Array.from({ length: workload === 'timeline' ? count : 0 }, (_, n) =>
    markupOf(tag, `/thumbnail?n=${n}`, attributesOf(n)),
  );
  const body = `<!doctype html><html data-workload="${workload}" data-tag="${tag}" data-count="${count}">
    <style>
      html { scrollbar-width: none; background: rgb(${UNPAINTED}) }
      body { margin: 0; display: grid; grid-template-columns: repeat(${COLUMNS}, ${WIDTH}px) }
      ${tag} { display: block; width: ${WIDTH}px; height: ${HEIGHT}px; object-fit: cover }
    </style>
    <body>${scriptOf(tag)}<script type="module" src="/bench/pages/thumbnails.js"></script>${images.join('')}`;
  return { type: 'text/html', body };
}

function firstScreenPainted(colorAt) {
  if (!isNear(colorAt(COLUMNS * WIDTH + 20, VIEWPORT.height - 20), UNPAINTED)) return false;
  for (let y = 30; y < VIEWPORT.height; y += HEIGHT)
    for (let x = WIDTH / 2; x < COLUMNS * WIDTH; x += WIDTH)
      if (isNear(colorAt(x, y), UNPAINTED)) return false;
  return true;
}

async function open({ page, origin }, tag) {
  await page.goto(`${origin}/thumbnails?tag=${tag}`, { waitUntil: 'domcontentloaded' });
}

async function exercise({ page }) {
  while (!(await page.evaluate(() => Boolean(window.start)))) await delay(50);
  await page.evaluate(() => window.start());
  let result;
  while (!(result = await page.evaluate(() => window.result))) await delay(250);
  return result;
}

async function thumbnails(photo, { workload, count, type = 'image/jpeg', engine }) {
  const thumbnail = await makeThumbnail(photo, type);
  /** Only Chromium is driven at a pixel ratio of 2. */
  const prepared = (pass) => async (browser, tag) => {
    if (!engine) await browser.page.setViewport({ ...VIEWPORT, deviceScaleFactor: 2 });
    await browser.meter.quiet();
    return pass(browser, tag);
  };
  async function speed(browser, tag) {
    const screen = workload === 'timeline' && (await browser.watchScreen());
    const [start, before] = [Date.now(), browser.meter.cpuMs()];
    const [painted] = await Promise.all([
      screen && screen.until(firstScreenPainted),
      open(browser, tag),
    ]);
    await screen.stop?.();
    const figures = await exercise(browser);
    await browser.meter.quiet();
    const cpu = browser.meter.cpuMs() - before;
    await browser.picture('end');
    return { ...figures, cpu, ...(painted && { firstScreen: painted - start }) };
  }
  /** Reading a browser's memory slows it down, so memory has a pass of its own. */
  async function memory(browser, tag) {
    const idle = browser.meter.memoryMb();
    const peak = browser.meter.watchMemory();
    await open(browser, tag);
    await exercise(browser);
    return { memory: peak() - idle };
  }
  return {
    engine,
    note: `Each is ${type} of ${Math.round(thumbnail.body.length / 1024)} KB.`,
    contenders: ['moz-img', 'img'],
    pictureTolerance: 1,
    route({ pathname, searchParams }) {
      if (pathname === '/thumbnail') return thumbnail;
      return pathname === '/thumbnails'
        ? pageOf(workload, searchParams.get('tag'), count)
        : undefined;
    },
    passes: (workload === 'timeline' && !engine ? [speed, memory] : [speed]).map(prepared),
  };
}

const CPU = { key: 'cpu', label: 'CPU, ms' };

export const timeline = async (photo, type, engine) => ({
  ...(await thumbnails(photo, { workload: 'timeline', count: 1500, type, engine })),
  title: 'Timeline: 1,500 lazy thumbnails, scrolled 56 pixels a frame',
  metrics: [
    CPU,
    { key: 'firstScreen', label: 'First painted screen, ms' },
    { key: 'memory', label: 'Peak memory above the idle browser, MB' },
  ],
});

export const placeholders = async (photo) => ({
  ...(await thumbnails(photo, { workload: 'timeline', count: 1500 })),
  title: 'Timeline: a ThumbHash on every tile, against none',
  contenders: ['moz-img placeholder', 'moz-img'],
  metrics: [CPU],
});

export const virtualList = async (photo) => ({
  ...(await thumbnails(photo, { workload: 'list', count: 1500 })),
  title: 'A virtual list with two rows of overscan, scrolled 80 pixels a frame, down and back',
  metrics: [{ key: 'unfilled', label: 'Of the screen unfilled, %' }, CPU],
});

export const lazyElements = async (photo) => ({
  ...(await thumbnails(photo, { workload: 'build', count: 10_000 })),
  title: '10,000 lazy elements, built by script',
  metrics: [CPU],
});
