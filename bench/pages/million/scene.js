// A million rectangles as plain objects. A contender has `build(rects)`, `zoom(scale)` and `settled()`.
import { COLORS, VIEW } from '../cards.js';

const [COUNT, COLUMNS] = [1_000_000, 1120];
const WHOLE = Math.min(VIEW.width / (COLUMNS * 20), VIEW.height / ((COUNT / COLUMNS) * 12));

export function offer({ build, zoom, settled }) {
  window.scene = {
    settled,
    build() {
      const rects = [];
      for (let id = 0; id < COUNT; id++) {
        const [column, row] = [id % COLUMNS, Math.floor(id / COLUMNS)];
        const color = COLORS[(column + row) % COLORS.length];
        rects.push({ type: 'rect', id, x: column * 20, y: row * 12, width: 18, height: 10, color });
      }
      build(rects);
    },
    async showAll() {
      const start = performance.now();
      zoom(WHOLE);
      await settled();
      return performance.now() - start;
    },
  };
}
