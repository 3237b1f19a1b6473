// Drags 1,000 selected cards among 20,000 by pointer events, one a frame. A contender has:
//
//   build(selected)   shows the cards, with these selected
//   send(type, x, y)  gives it a pointer's `down`, `move` or `up`
//   placeOf(card), deselect(), framesDrawn(), settled()
import { cards } from '../cards.js';

const MOST_STEPS = 120;
/** A slow contender takes fewer steps. */
const MOST_MS = 4000;

const selected = cards.filter(({ x, y }) => x >= 100 && x < 900 && y > 115 && y < 415);
const [GRIP, END] = [
  { x: 505, y: 245 },
  { x: 200, y: 100 },
];

export function exercise(editor) {
  window.editor = {
    build: () => (editor.build(selected), editor.settled()),
    async drag() {
      editor.send('down', GRIP.x, GRIP.y);
      const [start, first] = [performance.now(), editor.framesDrawn()];
      let steps = 0;
      while (steps < MOST_STEPS && performance.now() - start < MOST_MS) {
        await new Promise(requestAnimationFrame);
        editor.send('move', GRIP.x + 10 + 2 * ++steps, GRIP.y + steps);
      }
      await editor.settled();
      const seconds = (performance.now() - start) / 1000;
      return { steps, seconds, frames: editor.framesDrawn() - first };
    },
    async drop() {
      for (const type of ['move', 'up']) editor.send(type, GRIP.x + END.x, GRIP.y + END.y);
      await editor.settled();
      const moved = selected.filter((card) => {
        const { x, y } = editor.placeOf(card);
        return Math.hypot(x - card.x - END.x, y - card.y - END.y) < 0.01;
      });
      if (moved.length !== 1000) throw new Error(`${moved.length} cards moved, not 1,000.`);
      editor.deselect();
      await editor.settled();
    },
  };
}
