// Each contender's `show(src)` shows the picture whole. It then offers `goTo(point)`, which puts a point of the
// picture in the middle at 100%.
import { VIEW } from '../cards.js';

export const nextFrame = () =>
  new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

export function fillWindow(tag) {
  const element = document.body.appendChild(document.createElement(tag));
  element.style.cssText = `display: block; width: ${VIEW.width}px; height: ${VIEW.height}px; overflow: hidden`;
  return element;
}
