// Fabric with its optimisation advice: a static canvas, no redraw on adding, and off-screen objects
// skipped. A cache for each of so many small objects is slower than none.
import { FabricText, Point, Rect, StaticCanvas } from 'fabric';
import { baseline, cards, FONT, LABEL_INSET, RADIUS, VIEW } from '../cards.js';
import { exercise } from './exercise.js';

const element = document.body.appendChild(document.createElement('canvas'));
const canvas = new StaticCanvas(element, {
  ...VIEW,
  renderOnAddRemove: false,
  skipOffscreen: true,
});
const rects = [];
let frames = 0;

const plain = { objectCaching: false, strokeWidth: 0, originX: 'left', originY: 'top' };
const font = { fontSize: FONT.size, fontFamily: 'sans-serif', fill: '#fff', ...plain };
// Fabric's line is 1.13 em high, with 0.222 of that below the baseline.
const top = LABEL_INSET + baseline() - FONT.size * 1.13 * (1 - 0.222);

exercise({
  build() {
    for (const { id, x, y, width, height, color: fill, label } of cards) {
      rects[id] = new Rect({
        left: x,
        top: y,
        width,
        height,
        rx: RADIUS,
        ry: RADIUS,
        fill,
        ...plain,
      });
      canvas.add(rects[id]);
      if (label)
        canvas.add(new FabricText(label, { left: x + LABEL_INSET, top: y + top, ...font }));
    }
  },
  look: (x, y, scale) => canvas.setViewportTransform([scale, 0, 0, scale, x, y]),
  recolor: ({ id }, fill) => rects[id].set({ fill }),
  move: ({ id }, left, top) => rects[id].set({ left, top }).setCoords(),
  idAt(x, y) {
    // From the top down, as its interactive canvas does.
    const point = new Point(x, y);
    return rects.findLastIndex((rect) => rect.containsPoint(point));
  },
  draw: () => (canvas.renderAll(), frames++),
  framesDrawn: () => frames,
  settled: () => new Promise(requestAnimationFrame),
});
