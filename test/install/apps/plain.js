import { cardOf } from './card.js';

/** Properties are set before the elements are defined. */
export function start() {
  const make = (tag, parent = document.body) => parent.appendChild(document.createElement(tag));
  const [img, view, output, button] = ['moz-img', 'layer-view', 'output', 'button'].map((tag) =>
    make(tag),
  );
  const layer = make('moz-layer', view);
  function show(color) {
    Object.assign(img, { src: `/${color}.png`, width: 40, alt: color === 'red' ? 'Red' : null });
    Object.assign(view, { panZoom: color === 'red', minZoom: 0.5 });
    layer.items = cardOf(color);
  }
  show('red');
  img.addEventListener('load', () => output.value++);
  view.addEventListener('item-click', () => show('blue'));
  button.addEventListener('click', () => [img, view].forEach((element) => element.remove()));
}
