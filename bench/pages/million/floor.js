// The least that the job allows: typed arrays, a packed index, and pixels filled with no antialiasing.
import Flatbush from 'flatbush';
import { COLORS, VIEW } from '../cards.js';
import { offer } from './scene.js';

const canvas = Object.assign(document.body.appendChild(document.createElement('canvas')), VIEW);
const pixelOf = (color) => {
  const rgb = parseInt(color.slice(1), 16);
  return 0xff000000 | ((rgb & 255) << 16) | (rgb & 0xff00) | (rgb >> 16);
};
const palette = new Map(COLORS.map((color) => [color, pixelOf(color)]));
let boxes, colors, index;

function draw(scale) {
  const image = new ImageData(VIEW.width, VIEW.height);
  const pixels = new Int32Array(image.data.buffer);
  for (const at of index.search(0, 0, VIEW.width / scale, VIEW.height / scale)) {
    const [left, top] = [Math.floor(boxes[at * 4] * scale), Math.floor(boxes[at * 4 + 1] * scale)];
    const right = Math.min(VIEW.width, left + Math.max(1, Math.round(boxes[at * 4 + 2] * scale)));
    const bottom = Math.min(VIEW.height, top + Math.max(1, Math.round(boxes[at * 4 + 3] * scale)));
    for (let y = top; y < bottom; y++)
      for (let x = left; x < right; x++) pixels[y * VIEW.width + x] = colors[at];
  }
  canvas.getContext('2d').putImageData(image, 0, 0);
}

offer({
  build(rects) {
    [boxes, colors] = [new Float64Array(rects.length * 4), new Int32Array(rects.length)];
    index = new Flatbush(rects.length);
    rects.forEach(({ x, y, width, height, color }, at) => {
      boxes[at * 4] = x;
      boxes[at * 4 + 1] = y;
      boxes[at * 4 + 2] = width;
      boxes[at * 4 + 3] = height;
      colors[at] = palette.get(color);
      index.add(x, y, x + width, y + height);
    });
    index.finish();
    draw(1);
  },
  zoom: draw,
  settled: () => new Promise(requestAnimationFrame),
});
