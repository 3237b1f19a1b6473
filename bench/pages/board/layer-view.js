// Ours, with no hints: every card is an item of one layer.
import { cards, FONT, LABEL_INSET, RADIUS } from '../cards.js';
import { newView } from '../new-view.js';
import { exercise } from './exercise.js';

const variant = new URLSearchParams(location.search).get('variant');
const renderer = ['webgl2', 'canvas2d'].includes(variant) ? variant : 'auto';
// A cold board makes its element, and so starts its worker, as part of the build.
let { view, world } = variant === 'cold' ? {} : newView(renderer);
const marks = variant?.startsWith('select') && { selectable: true };

exercise({
  build() {
    if (!view) ({ view, world } = newView());
    const font = `${FONT.size}px/${FONT.lineHeight}px sans-serif`;
    const items = [];
    for (const { id, x, y, width, height, color, label: text } of cards) {
      items.push({ type: 'rect', id, x, y, width, height, radius: RADIUS, color });
      if (!text) continue;
      const [left, top] = [x + LABEL_INSET, y + LABEL_INSET];
      items.push({ type: 'text', x: left, y: top, text, font, color: '#fff', ...marks });
    }
    world.items = items;
  },
  prepare() {
    if (variant === 'selected') view.selection.select(view.selection.positionAt(5, 5), 'word');
  },
  look: (x, y, scale) => (world.transform = `translate(${x}px, ${y}px) scale(${scale})`),
  recolor: ({ id }, color) => world.updateItem(id, { color }),
  move: ({ id }, x, y) => world.updateItem(id, { x, y }),
  idAt: (x, y) => view.hitTest(x, y).find(({ id }) => id !== undefined)?.id,
  framesDrawn: () => view.stats.frames,
  settled: () => view?.rendered(),
});
