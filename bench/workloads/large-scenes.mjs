// Loading, zooming out, restyling and reassigning scenes that are large in one way or another.
import { mainThreadClock } from '../browsers/headless.mjs';
import { isNear, VIEWPORT } from '../pictures.mjs';
import { scriptPage } from '../server.mjs';

const WHITE = [255, 255, 255];
const STEPS = 120;

const route = ({ pathname }) =>
  pathname.startsWith('/scene/') ? scriptPage(pathname.slice('/scene/'.length)) : undefined;

/** Opens a page, and gives a function that calls a method of its `window.scene`. */
async function open({ page, origin }, path) {
  const call = (name, ...args) =>
    page.evaluate((name, args) => window.scene[name](...args), name, args);
  await page.goto(`${origin}/scene/${path}`);
  await call('settled');
  return call;
}

/** The milliseconds from `build` until the screen has something at two corners. */
async function firstFrame({ watchScreen }, call) {
  const screen = await watchScreen();
  const start = Date.now();
  await call('build');
  const time = await screen.until((colorAt) =>
    [colorAt(5, 5), colorAt(VIEWPORT.width - 14, VIEWPORT.height - 9)].every(
      (color) => !isNear(color, WHITE),
    ),
  );
  await screen.stop();
  await call('settled');
  return time - start;
}

export function million() {
  async function pass(browser, contender) {
    const { meter, picture } = browser;
    const call = await open(browser, `million/${contender}`);
    const [empty, peak] = [meter.memoryMb(), meter.watchMemory()];
    const first = await firstFrame(browser, call);
    await meter.quiet();
    await picture('first');
    const loaded = peak();
    // Reading the memory takes a core, so it rests while the zoom is timed.
    const all = await call('showAll');
    return { first, all, memory: Math.max(loaded, meter.memoryMb()) - empty };
  }
  return {
    title: 'A million rectangles of 18×10 in seven colours, from plain objects',
    note: 'The floor is typed arrays, Flatbush, and pixels filled by script with no antialiasing.',
    contenders: ['layer-view', 'floor', 'leafer'],
    pictureTolerance: 1,
    metrics: [
      { key: 'first', label: 'First painted frame, ms' },
      { key: 'memory', label: 'Peak memory, MB' },
      { key: 'all', label: 'Zoomed out until all are in view, ms' },
    ],
    route,
    passes: [pass],
  };
}

export function notes() {
  async function pass(browser, contender) {
    const { page, meter, picture } = browser;
    const call = await open(browser, `notes/${contender}`);
    const layouts = async () => (await page.metrics()).LayoutCount;
    const before = await layouts();
    const first = await firstFrame(browser, call);
    await meter.quiet();
    await picture('first');
    const [built, start] = [await layouts(), Date.now()];
    await call('recolor', '#b91c1c');
    await call('settled');
    const recolor = Date.now() - start;
    return { first, recolor, layouts: built - before, relayouts: (await layouts()) - built };
  }
  return {
    title: '5,000 notes of wrapped text, 35 in view',
    contenders: ['layer-view', 'konva'],
    /** The two put a baseline a pixel apart. */
    pictureTolerance: 16,
    metrics: [
      { key: 'first', label: 'First painted frame, ms' },
      { key: 'layouts', label: 'Layouts of the page for it' },
      { key: 'recolor', label: 'Changing the colour of all, ms' },
      { key: 'relayouts', label: 'Layouts of the page for that' },
    ],
    route,
    passes: [pass],
  };
}

async function openStrokes(browser, count) {
  const call = await open(browser, `strokes?count=${count}`);
  await call('build');
  await call('settled');
  await browser.meter.quiet();
  return call;
}

export function strokes() {
  async function pass(browser, way) {
    const { page, meter, picture } = browser;
    const call = await openStrokes(browser, 200);
    const mainMs = await mainThreadClock(page);
    const [cpu, main] = [meter.cpuMs(), await mainMs()];
    await call('move', way, STEPS);
    const figures = { main: ((await mainMs()) - main) / STEPS, cpu: (meter.cpuMs() - cpu) / STEPS };
    await picture('moved');
    return figures;
  }
  return {
    title: 'Moving one card among 200 strokes of 2,000 points, by assigning `items`',
    contenders: ['items', 'updateItem'],
    pictureTolerance: 0,
    metrics: [
      { key: 'cpu', label: 'CPU a step, ms' },
      { key: 'main', label: 'Main thread a step, ms' },
    ],
    route,
    passes: [pass],
  };
}

export function manyStrokes() {
  async function pass(browser, contender) {
    const count = parseInt(contender);
    const call = await openStrokes(browser, count);
    const recolor = await call('recolor');
    await browser.picture('recoloured');
    return { recolor, each: recolor / count };
  }
  return {
    title: 'Changing the colour of 1,000 strokes of 2,000 points, against 100',
    contenders: ['1000 strokes', '100 strokes'],
    pictureTolerance: 0,
    metrics: [
      { key: 'recolor', label: 'Until it is drawn, ms' },
      { key: 'each', label: 'The same for each stroke, ms' },
    ],
    route,
    passes: [pass],
  };
}
