// One loop on a plain canvas, which sets the colour only when it changes.
import { COLORS, VIEW } from '../cards.js';
import { offer } from './scene.js';

const canvas = Object.assign(document.body.appendChild(document.createElement('canvas')), VIEW);
const context = canvas.getContext('2d');

offer({
  draw({ positions, sizes, kinds, shape }) {
    for (let at = 0; at < sizes.length; at++) {
      const [x, y, size] = [positions[at * 2], positions[at * 2 + 1], sizes[at]];
      if (kinds[at] !== kinds[at - 1]) context.fillStyle = COLORS[kinds[at]];
      if (shape === 'square') {
        context.fillRect(x - size / 2, y - size / 2, size, size);
      } else {
        context.beginPath();
        context.arc(x, y, size / 2, 0, 2 * Math.PI);
        context.fill();
      }
    }
  },
  settled: () =>
    new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
});
