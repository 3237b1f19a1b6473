// LeaferJS repaints only what has changed by itself. Hit testing is off until it is needed.
import { Leafer, Rect, RenderEvent, Text } from 'leafer-ui';
import { baseline, cards, FONT, LABEL_INSET, RADIUS, VIEW } from '../cards.js';
import { exercise } from './exercise.js';

const rects = [];
let leafer;
let frames = 0;

function start() {
  const view = document.body.appendChild(document.createElement('div'));
  leafer = new Leafer({ view, ...VIEW, hittable: false });
  leafer.on(RenderEvent.END, () => frames++);
}
if (new URLSearchParams(location.search).get('variant') !== 'cold') start();

// Leafer takes a font's capitals to be 0.7 em high.
const top = LABEL_INSET + baseline() - (FONT.lineHeight + FONT.size * 0.7) / 2;
const font = { fontSize: FONT.size, fontFamily: 'sans-serif', lineHeight: FONT.lineHeight };

exercise({
  build() {
    if (!leafer) start();
    for (const { id, x, y, width, height, color, label: text } of cards) {
      leafer.add(
        (rects[id] = new Rect({ id, x, y, width, height, cornerRadius: RADIUS, fill: color })),
      );
      if (text)
        leafer.add(
          new Text({
            x: x + LABEL_INSET,
            y: y + top,
            text,
            fill: '#fff',
            hittable: false,
            ...font,
          }),
        );
    }
  },
  prepare(name) {
    leafer.hittable = name === 'hit';
  },
  look: (x, y, scale) => leafer.set({ x, y, scaleX: scale, scaleY: scale }),
  recolor: ({ id }, color) => (rects[id].fill = color),
  move: ({ id }, x, y) => rects[id].set({ x, y }),
  idAt: (x, y) => leafer.pick({ x, y }).target?.id,
  framesDrawn: () => frames,
  settled: () => leafer && new Promise((resolve) => leafer.nextRender(resolve)),
});
