// Konva with its performance tips: no perfect drawing, and only the selected cards listen. `layered`
// also puts those on a layer of their own, as its docs advise for a drag, though that raises them above
// the rest. `grouped` goes further, and drags one group of them.
import Konva from 'konva';
import { cards, RADIUS, VIEW } from '../cards.js';
import { exercise } from './scene.js';

const variant = new URLSearchParams(location.search).get('variant');
const container = document.body.appendChild(document.createElement('div'));
const stage = new Konva.Stage({ container, ...VIEW });
const layer = new Konva.Layer();
const top = variant ? new Konva.Layer() : layer;
const transformer = new Konva.Transformer();
const plain = { perfectDrawEnabled: false, shadowForStrokeEnabled: false, strokeEnabled: false };
let [rects, frames] = [[], 0];
top.on('draw', () => frames++);

exercise({
  build(selected) {
    rects = cards.map(
      ({ x, y, width, height, color: fill }) =>
        new Konva.Rect({
          x,
          y,
          width,
          height,
          fill,
          cornerRadius: RADIUS,
          listening: false,
          ...plain,
        }),
    );
    for (const rect of rects) layer.add(rect);
    let nodes = selected.map(({ id }) => rects[id].listening(true));
    if (variant === 'grouped') nodes = [new Konva.Group().add(...nodes)];
    for (const node of nodes) node.draggable(true);
    if (variant) top.add(...nodes);
    top.add(transformer.nodes(nodes));
    stage.add(...new Set([layer, top]));
  },
  send(type, clientX, clientY) {
    stage.content.dispatchEvent(
      new MouseEvent(`mouse${type}`, { clientX, clientY, bubbles: true }),
    );
  },
  placeOf: ({ id }) => rects[id].getAbsolutePosition(),
  deselect() {
    transformer.nodes([]);
    // The pictures are compared, so the cards go back to their places in the order.
    if (!variant) return;
    for (const rect of rects) rect.setAttrs(rect.getAbsolutePosition());
    top.removeChildren();
    layer.removeChildren();
    for (const rect of rects) layer.add(rect);
  },
  framesDrawn: () => frames,
  async settled() {
    for (let count = 0; count < 2; count++) await new Promise(requestAnimationFrame);
  },
});
