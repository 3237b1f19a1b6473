// Ours, with no hints: every card is an item of one layer.
import { Transformer } from '/dist/cdn/editor.js';
import { cards, RADIUS } from '../cards.js';
import { newView } from '../new-view.js';
import { exercise } from './scene.js';

const { view, world } = newView();
const transformer = new Transformer(view);

exercise({
  build(selected) {
    world.items = cards.map(({ id, x, y, width, height, color }) => ({
      ...{ type: 'rect', id, x, y, width, height, radius: RADIUS, color },
    }));
    transformer.selection = selected.map(({ id }) => ({ layer: world, id }));
  },
  send(type, clientX, clientY) {
    const init = { clientX, clientY, pointerType: 'mouse', isPrimary: true, bubbles: true };
    view.dispatchEvent(new PointerEvent(`pointer${type}`, init));
  },
  placeOf: ({ id }) => world.getItem(id),
  deselect: () => (transformer.selection = []),
  framesDrawn: () => view.stats.frames,
  settled: () => view.rendered(),
});
