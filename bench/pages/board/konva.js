// Konva with its performance tips: no listening until it is needed, and no perfect drawing. Cached by
// hand, each block of cards is a cached group, and the cards that move go to a layer of their own.
import Konva from 'konva';
import { baseline, cards, FONT, LABEL_INSET, RADIUS, VIEW } from '../cards.js';
import { exercise } from './exercise.js';

const cached = new URLSearchParams(location.search).get('variant') === 'cached';
Konva.autoDrawEnabled = false;
const container = document.body.appendChild(document.createElement('div'));
const stage = new Konva.Stage({ container, ...VIEW });
const [layer, above] = [0, 1].map(() => new Konva.Layer({ listening: false }));
stage.add(layer);
const [rects, blocks] = [[], new Map()];
const [outdated, dirty] = [new Set(), new Set()];
let frames = 0;

function parentOf({ block }) {
  if (!cached) return layer;
  if (!blocks.has(block)) layer.add(blocks.set(block, new Konva.Group()).get(block));
  outdated.add(blocks.get(block));
  return blocks.get(block);
}

const plain = { perfectDrawEnabled: false, shadowForStrokeEnabled: false, strokeEnabled: false };
const font = { fontSize: FONT.size, fontFamily: 'sans-serif', fill: '#fff', listening: false };
// Konva centres the font's ascent and descent in a line as high as its size.
const ruler = new Konva.Text(font).measureSize('M');
const top =
  LABEL_INSET +
  baseline() -
  (ruler.fontBoundingBoxAscent - ruler.fontBoundingBoxDescent + FONT.size) / 2;

exercise({
  build() {
    for (const card of cards) {
      const { id, x, y, width, height, color: fill, label: text } = card;
      const parent = parentOf(card);
      rects[id] = new Konva.Rect({
        card: id,
        x,
        y,
        width,
        height,
        cornerRadius: RADIUS,
        fill,
        ...plain,
      });
      parent.add(rects[id]);
      if (text)
        parent.add(new Konva.Text({ x: x + LABEL_INSET, y: y + top, text, ...font, ...plain }));
    }
    dirty.add(layer);
  },
  prepare(name, movers) {
    layer.listening(name === 'hit');
    if (cached && name === 'move') {
      stage.add(above);
      for (const card of movers) outdated.add(rects[card.id].moveTo(above) && parentOf(card));
      dirty.add(above);
    }
    return !cached || !['zoom', 'hit'].includes(name);
  },
  look(x, y, scale) {
    stage.setAttrs({ x, y, scaleX: scale, scaleY: scale });
    for (const each of stage.getLayers()) dirty.add(each);
  },
  recolor(card, color) {
    dirty.add(rects[card.id].fill(color).getLayer());
    parentOf(card);
  },
  move: ({ id }, x, y) => dirty.add(rects[id].position({ x, y }).getLayer()),
  idAt: (x, y) => stage.getIntersection({ x, y })?.getAttr('card'),
  draw() {
    for (const block of outdated) block.cache();
    for (const each of dirty) each.draw();
    outdated.clear();
    dirty.clear();
    frames++;
  },
  framesDrawn: () => frames,
  settled: () => new Promise(requestAnimationFrame),
});
