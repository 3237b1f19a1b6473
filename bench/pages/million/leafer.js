import { Leafer, Rect } from 'leafer-ui';
import { VIEW } from '../cards.js';
import { offer } from './scene.js';

const view = document.body.appendChild(document.createElement('div'));
const leafer = new Leafer({ view, ...VIEW, hittable: false });

offer({
  build(rects) {
    for (const { id, x, y, width, height, color: fill } of rects)
      leafer.add(new Rect({ id, x, y, width, height, fill }));
  },
  zoom: (scale) => leafer.set({ scaleX: scale, scaleY: scale }),
  settled: () => new Promise((resolve) => leafer.nextRender(resolve)),
});
