import { COLORS } from '../cards.js';
import { newView } from '../new-view.js';
import { offer } from './scene.js';

const { view, world } = newView();

offer({
  draw({ positions, sizes, kinds, shape }) {
    const color = Array.from(kinds, (kind) => COLORS[kind]);
    world.addItem({ type: 'points', positions, size: sizes, color, shape });
  },
  settled: () => view.rendered(),
});
