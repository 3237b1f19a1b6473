import {
  Leafer,
  Rect,
  RenderEvent,
  Text,
} from '../../node_modules/leafer-ui/dist/web.module.min.js';
import { cards, FONT, VIEW } from './cards.js';

const view = document.body.appendChild(document.createElement('div'));
// Nothing is hit-tested in this workload, so Leafer is spared that too.
const leafer = new Leafer({ view, ...VIEW, hittable: false });

let frames = 0;
leafer.on(RenderEvent.END, () => frames++);

// Leafer takes a font's capitals to be 0.7 em high. This puts its baseline where CSS has it.
const ruler = new OffscreenCanvas(1, 1).getContext('2d');
ruler.font = `${FONT.size}px sans-serif`;
const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = ruler.measureText('x');
const shift =
  ascent +
  Math.floor((FONT.lineHeight - ascent - descent) / 2) -
  (FONT.lineHeight + FONT.size * 0.7) / 2;

window.board = {
  build() {
    const font = { fontSize: FONT.size, fontFamily: 'sans-serif', lineHeight: FONT.lineHeight };
    for (const { x, y, width, height, color, label } of cards) {
      leafer.add(new Rect({ x, y, width, height, cornerRadius: 4, fill: color }));
      if (label)
        leafer.add(new Text({ x: x + 4, y: y + 4 + shift, text: label, fill: '#fff', ...font }));
    }
  },
  panTo: (x, y) => leafer.set({ x, y }),
  framesDrawn: () => frames,
  settled: () => new Promise((resolve) => leafer.nextRender(resolve)),
};
