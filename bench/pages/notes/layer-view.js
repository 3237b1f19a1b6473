import { newView } from '../new-view.js';
import { NOTE, notes } from './scene.js';

const { view, world } = newView();
const { width, height, inset, fontSize, lineHeight, paper } = NOTE;
const font = `${fontSize}px/${lineHeight}px sans-serif`;

function write(color) {
  world.items = notes.flatMap(({ id, x, y, text }) => [
    { type: 'rect', x, y, width, height, color: paper },
    { type: 'text', id, x: x + inset, y: y + inset, width: width - 2 * inset, text, font, color },
  ]);
}

window.scene = { build: () => write('#000'), recolor: write, settled: () => view.rendered() };
