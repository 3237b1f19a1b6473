// One card among long freehand strokes. It is moved by `updateItem`, or by assigning `items` afresh.
import { COLORS, VIEW } from './cards.js';
import { newView } from './new-view.js';

const query = new URLSearchParams(location.search);
const { view, world } = newView();

const strokes = Array.from({ length: Number(query.get('count')) }, (_, id) => {
  const [left, top] = [(id % 20) * 200, Math.floor(id / 20) * 200 + 100];
  const points = Array.from({ length: 2000 }, (_, n) => {
    const [x, y] = [left + n / 11, top + 90 + 80 * Math.sin(n / 40 + id)];
    return `${x.toFixed(2)} ${y.toFixed(2)}`;
  });
  return { type: 'path', id, d: `M${points.join('L')}`, fill: 'none', stroke: COLORS[id % 7] };
});
const card = { type: 'rect', id: 'card', x: 0, y: 20, width: 90, height: 50, color: COLORS[0] };

const WAYS = {
  items: (x) => (world.items = [...strokes, Object.assign(card, { x })]),
  updateItem: (x) => world.updateItem('card', { x }),
};

window.scene = {
  build: () => (world.items = [...strokes, card]),
  settled: () => view.rendered(),
  async move(way, steps) {
    for (let step = 1; step <= steps; step++) {
      await new Promise(requestAnimationFrame);
      WAYS[way]((step * 7) % VIEW.width);
    }
    await view.rendered();
  },
  async recolor() {
    const start = performance.now();
    world.items = [...strokes.map((stroke) => ({ ...stroke, stroke: '#000' })), card];
    await view.rendered();
    return performance.now() - start;
  },
};
