// 20,000 rounded rectangles and 4,000 labels, put on an empty stage and then panned.
import { isNear, watchScreen } from './screen-watcher.mjs';

const FRAMES = 240;
const WHITE = [255, 255, 255];

/** `pitch` is the distance between columns. `targets` says whether the figures are held to any. */
export function board(pitch, targets) {
  const [columns, rows] = [1280 / pitch, 720 / (pitch * 0.6)];
  const cardPainted = (colorAt, column, row) =>
    !isNear(colorAt((column + 0.7) * pitch, (row * 0.6 + 0.25) * pitch), WHITE);
  const painted = (colorAt) =>
    cardPainted(colorAt, 1, 0) && cardPainted(colorAt, columns - 1, rows - 1);

  async function pan({ page, origin, meter }, contender) {
    await page.goto(`${origin}/board?with=${contender}&pitch=${pitch}`);
    await page.evaluate(() => window.board.settled());
    const screen = await watchScreen(page);
    const start = Date.now();
    await page.evaluate(() => window.board.build());
    const firstFrame = (await screen.until(painted)) - start;
    await screen.stop();
    await page.evaluate(() => window.board.settled());

    const before = meter.cpuMs();
    const drawn = await page.evaluate(async (frames) => {
      const { panTo, framesDrawn, settled } = window.board;
      const first = framesDrawn();
      for (let step = 1; step <= frames; step++) {
        await new Promise(requestAnimationFrame);
        panTo(-7 * step, -3 * step);
      }
      await settled();
      return framesDrawn() - first;
    }, FRAMES);
    return { firstFrame, cpuPerFrame: (meter.cpuMs() - before) / drawn };
  }

  return {
    title: `Board: 20,000 cards and 4,000 labels, ${columns * rows} cards in view`,
    contenders: ['layer-view', 'leafer'],
    pictureTolerance: 1,
    metrics: [
      { key: 'cpuPerFrame', label: 'CPU a drawn frame, ms', target: targets && 0.25 },
      { key: 'firstFrame', label: 'First painted frame, ms', target: targets && 0.5 },
    ],
    route({ pathname, searchParams }) {
      if (pathname !== '/board') return undefined;
      const body = `<!doctype html><body style="margin: 0; overflow: hidden">
        <script type="module" src="/bench/pages/${searchParams.get('with')}.js"></script>`;
      return { type: 'text/html', body };
    },
    passes: [pan],
  };
}

/** The dense board with every label selectable, against itself with none. */
export function selectableBoard(contender) {
  const plain = board(20, false);
  const [cpu, firstFrame] = plain.metrics;
  return {
    ...plain,
    title: `Board: 4,000 selectable labels${contender === 'selected' ? ', one selected' : ''}, against plain ones`,
    contenders: [contender, 'layer-view'],
    metrics: [{ ...cpu, target: 2 }, firstFrame],
  };
}
