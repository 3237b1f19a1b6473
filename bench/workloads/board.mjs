// 20,000 rounded rectangles and 4,000 labels, put on an empty stage and then exercised.
import { mainThreadClock } from '../browsers/headless.mjs';
import { isNear, VIEWPORT } from '../pictures.mjs';
import { scriptPage } from '../server.mjs';

const CARDS = 20_000;
const WHITE = [255, 255, 255];

/** The first few thousand are mostly the engine compiling the code, and too short for the CPU's clock. */
const HITS = { coldHits: 5000, warmHits: 100_000 };

const EXERCISES = {
  pan: 'Pan',
  edit: 'Edit one card',
  zoom: 'Zoom',
  move: 'Move 2,000 cards',
};

/** The first and the last card in view. */
const painted = (colorAt) =>
  [colorAt(34, 3), colorAt(VIEWPORT.width - 6, VIEWPORT.height - 9)].every(
    (color) => !isNear(color, WHITE),
  );

/** A contender is a library, and after a space a variant of it or a number of cards. */
function addressOf(contender) {
  const [library, variant = ''] = contender.split(' ');
  const count = Number(variant) || CARDS;
  return { count, path: `/board?${new URLSearchParams({ library, variant, count })}` };
}

const route = ({ pathname, searchParams }) =>
  pathname === '/board' ? scriptPage(`board/${searchParams.get('library')}`) : undefined;

function exercising(names) {
  return async ({ page, origin, meter, picture, watchScreen }, contender) => {
    const call = (name, ...args) =>
      page.evaluate((name, args) => window.board[name](...args), name, args);
    const { count, path } = addressOf(contender);
    await page.goto(origin + path);
    await call('settled');
    const mainMs = await mainThreadClock(page);
    const measure = async (action) => {
      const [cpu, main] = [meter.cpuMs(), await mainMs()];
      const result = await action();
      return { result, main: (await mainMs()) - main, cpu: meter.cpuMs() - cpu };
    };

    const screen = await watchScreen();
    const [empty, start] = [meter.memoryMb(), Date.now()];
    await call('build');
    const firstFrame = (await screen.until(painted)) - start;
    await screen.stop();
    await call('settled');
    await meter.quiet();
    const memory = meter.memoryMb() - empty;
    const figures = {
      firstFrame,
      memory,
      buildEach: (firstFrame * 1000) / count,
      memoryEach: (memory * 1024) / count,
    };
    await picture('first');

    for (const name of names) {
      if (!(await call('prepare', name))) continue;
      await meter.quiet();
      if (name === 'hit') {
        figures.firstHit = (await measure(() => call('hit', 1))).main;
        for (const [key, count] of Object.entries(HITS)) {
          const { result: hits, main, cpu } = await measure(() => call('hit', count));
          figures[`${key}Main`] = (main * 1000) / hits;
          figures[`${key}Cpu`] = (cpu * 1000) / hits;
        }
        continue;
      }
      const { result, main, cpu } = await measure(() => call('run', name));
      figures[`${name}Cpu`] = cpu / result.frames;
      figures[`${name}Main`] = main / result.steps;
      figures[`${name}Frames`] = result.frames / result.seconds;
      await call('end', name);
      await picture(name);
    }
    return figures;
  };
}

const cpuOf = (name) => ({
  key: `${name}Cpu`,
  label: `${EXERCISES[name]}: CPU a drawn frame, ms`,
});

export function board() {
  const perFrame = (name) => [
    cpuOf(name),
    { key: `${name}Main`, label: `${EXERCISES[name]}: main thread a frame, ms` },
    { key: `${name}Frames`, label: `${EXERCISES[name]}: frames drawn a second` },
  ];
  return {
    title: 'Board: 20,000 cards and 4,000 labels, 3,840 cards in view',
    note: 'Without a GPU, PixiJS runs on software WebGL, and its figures say nothing about a GPU.',
    contenders: ['layer-view', 'leafer', 'konva', 'konva cached', 'fabric', 'pixi', 'pixi cached'],
    /** Libraries differ in how they antialias, and in whether they snap to pixels. */
    pictureTolerance: 4,
    metrics: [
      { key: 'firstFrame', label: 'First painted frame, ms' },
      { key: 'memory', label: 'Memory for the cards, MB' },
      ...Object.keys(EXERCISES).flatMap(perFrame),
      ...Object.entries({ coldHits: 'the first', warmHits: 'the next' }).flatMap(([key, which]) => {
        const label = `1,000 of ${which} ${HITS[key].toLocaleString('en')} hit tests`;
        return [
          { key: `${key}Cpu`, label: `${label}: CPU, ms` },
          { key: `${key}Main`, label: `${label}: main thread, ms` },
        ];
      }),
      { key: 'firstHit', label: 'The first hit test, ms' },
    ],
    route,
    passes: [exercising(['pan', 'edit', 'hit', 'zoom', 'move'])],
  };
}

/** Shows whether `renderer="auto"` chooses well on this machine. */
export const renderers = () => ({
  ...board(),
  title: 'Board: WebGL2 against Canvas 2D',
  note: undefined,
  contenders: ['layer-view webgl2', 'layer-view canvas2d'],
});

export function coldBoard() {
  return {
    title: "Board: the first frame from a new element, the worker's start included",
    contenders: ['layer-view cold', 'leafer cold'],
    pictureTolerance: 4,
    metrics: [{ key: 'firstFrame', label: 'First painted frame, ms' }],
    route,
    passes: [exercising([])],
  };
}

export function largeBoard(count) {
  return {
    title: `Board: ${count.toLocaleString('en')} cards at the same density, against 20,000`,
    contenders: [`layer-view ${count}`, 'layer-view'],
    pictureTolerance: 0,
    metrics: [
      cpuOf('pan'),
      cpuOf('edit'),
      { key: 'firstFrame', label: 'First painted frame, ms' },
      { key: 'buildEach', label: 'The same for each card, µs' },
      { key: 'memory', label: 'Memory for the cards, MB' },
      { key: 'memoryEach', label: 'The same for each card, KB' },
    ],
    route,
    passes: [exercising(['pan', 'edit'])],
  };
}

/** Every label is `selectable`, and in `selected` one is. */
export function selectableBoard(variant) {
  return {
    title: `Board: 4,000 selectable labels${variant === 'selected' ? ', one selected' : ''}, against plain ones`,
    contenders: [`layer-view ${variant}`, 'layer-view'],
    pictureTolerance: 1,
    metrics: [cpuOf('pan'), { key: 'firstFrame', label: 'First painted frame, ms' }],
    route,
    passes: [exercising(['pan'])],
  };
}
