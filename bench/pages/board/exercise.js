// What is done to a board, the same for every contender. A contender has:
//
//   build()               puts the cards on its empty stage
//   look(x, y, scale)     moves the camera
//   recolor(card, color)  and  move(card, x, y)
//   idAt(x, y)            the card under a point of the view
//   draw()                ends a frame's changes, if the library must be told
//   settled()             resolves when all is drawn
//   framesDrawn()
//   prepare(name, cards)  optional: its best settings for an exercise. False if it cannot stay sharp.
import { cards, COLORS, VIEW } from '../cards.js';

const MOST_STEPS = 240;
/** A slow contender takes fewer steps. */
const MOST_MS = 4000;

const inView = cards.filter(({ x, y }) => x < VIEW.width && y < VIEW.height);
const movers = inView.filter(({ label }) => !label).slice(0, 2000);
const scattered = (n) => inView[(n * 1543) % inView.length];

export function exercise(board) {
  /** Each takes a step a frame, and ends in a state that all contenders can be compared in. */
  const exercises = {
    pan: { step: (n) => board.look(-7 * n, -3 * n, 1), end: () => board.look(-1680, -720, 1) },
    edit: {
      step: (n) =>
        board.recolor(scattered(n), COLORS[(COLORS.indexOf(scattered(n).color) + 1) % 7]),
      end() {
        for (let n = 1; n <= MOST_STEPS; n++) board.recolor(scattered(n), '#000000');
      },
    },
    zoom: {
      step(n) {
        const scale = 2 ** (1.5 * Math.sin((n * Math.PI) / MOST_STEPS));
        board.look((VIEW.width / 2) * (1 - scale), (VIEW.height / 2) * (1 - scale), scale);
      },
      end: () => board.look(-640, -360, 2),
    },
    move: {
      step(n) {
        for (const card of movers) {
          const angle = n / 10 + card.id;
          board.move(card, card.x + 6 * Math.cos(angle), card.y + 6 * Math.sin(angle));
        }
      },
      end: () => movers.forEach((card) => board.move(card, card.x + 1, card.y + 1)),
    },
    hit: {},
  };
  const show = () => (board.draw?.(), board.settled());

  window.board = {
    build: () => (board.build(), board.draw?.()),
    settled: () => board.settled(),
    async prepare(name) {
      board.look(0, 0, 1);
      const able = board.prepare?.(name, movers) ?? true;
      await show();
      return able;
    },
    /** Resolves with the steps taken and the frames drawn. */
    async run(name) {
      const [start, first] = [performance.now(), board.framesDrawn()];
      let steps = 0;
      while (steps < MOST_STEPS && performance.now() - start < MOST_MS) {
        await new Promise(requestAnimationFrame);
        exercises[name].step(++steps);
        board.draw?.();
      }
      await board.settled();
      const seconds = (performance.now() - start) / 1000;
      return { steps, seconds, frames: board.framesDrawn() - first };
    },
    end: (name) => (exercises[name].end(), show()),
    /** Returns how many it made. The first may build an index, so a caller can make one alone. */
    hit(count) {
      const start = performance.now();
      let made = 0;
      for (; made < count && performance.now() - start < MOST_MS; made++) {
        const { id, x, y, width, height } = scattered(made);
        const found = board.idAt(x + width / 2, y + height / 2);
        if (found !== id) throw new Error(`Card ${id} was hit, and the answer was ${found}.`);
      }
      return made;
    },
  };
}
