import { VIEW } from '../cards.js';
import { fillWindow, nextFrame } from './stage.js';

window.show = async (src) => {
  const image = Object.assign(new Image(), { src });
  await new Promise((resolve) => (image.onload = resolve));
  const { width, height } = image;
  window.goTo = async ({ x, y }, zoom = 1) => {
    const [left, top] = [VIEW.width / 2 - x * zoom, VIEW.height / 2 - y * zoom];
    image.style.cssText = `transform-origin: 0 0; transform: translate(${left}px, ${top}px) scale(${zoom})`;
    await nextFrame();
  };
  fillWindow('div').append(image);
  const zoom = Math.min(VIEW.width / width, VIEW.height / height);
  await window.goTo({ x: width / 2, y: height / 2 }, zoom);
};
