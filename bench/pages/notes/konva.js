import Konva from 'konva';
import { VIEW } from '../cards.js';
import { NOTE, notes } from './scene.js';

Konva.autoDrawEnabled = false;
const container = document.body.appendChild(document.createElement('div'));
const layer = new Konva.Layer({ listening: false });
new Konva.Stage({ container, ...VIEW }).add(layer);

const { width, height, inset, fontSize, lineHeight, paper } = NOTE;
const plain = { perfectDrawEnabled: false, strokeEnabled: false };
const style = { fontSize, fontFamily: 'sans-serif', lineHeight: lineHeight / fontSize, ...plain };

window.scene = {
  build() {
    for (const { x, y, text } of notes) {
      const place = { x: x + inset, y: y + inset, width: width - 2 * inset };
      layer.add(new Konva.Rect({ x, y, width, height, fill: paper, ...plain }));
      layer.add(new Konva.Text({ ...place, text, fill: '#000', ...style }));
    }
    layer.draw();
  },
  recolor(color) {
    for (const text of layer.find('Text')) text.fill(color);
    layer.draw();
  },
  settled: () => new Promise(requestAnimationFrame),
};
