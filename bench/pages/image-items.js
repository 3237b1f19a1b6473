import '/dist/cdn/layer-view.js';
import { VIEW } from './cards.js';

const BOX = 12;
const COLUMNS = 100;

const contenders = {
  async canvas(items) {
    const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), VIEW));
    const context = canvas.getContext('2d');
    const draw = ({ src, x, y, width, height }) =>
      new Promise((resolve, onerror) => {
        const onload = () => resolve(context.drawImage(image, x, y, width, height));
        const image = Object.assign(new Image(), { onload, onerror, src });
      });
    await Promise.all(items.map(draw));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  },
  async 'layer-view'(items) {
    const view = document.body.appendChild(document.createElement('layer-view'));
    view.style.cssText = `width: ${VIEW.width}px; height: ${VIEW.height}px`;
    view.root.items = items;
    await view.rendered();
  },
};

window.show = async (name, count) => {
  const items = Array.from({ length: count }, (_, n) => ({
    type: 'image',
    src: `/icon?n=${n}`,
    x: (n % COLUMNS) * BOX,
    y: Math.floor(n / COLUMNS) * BOX,
    width: BOX,
    height: BOX,
  }));
  const start = performance.now();
  await contenders[name](items);
  return performance.now() - start;
};
