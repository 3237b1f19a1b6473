import { newView } from '../new-view.js';
import { offer } from './scene.js';

const { view, world } = newView();

offer({
  build: (rects) => (world.items = rects),
  zoom: (scale) => (world.transform = `scale(${scale})`),
  settled: () => view.rendered(),
});
