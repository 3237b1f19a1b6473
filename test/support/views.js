import { Layer } from '../../components/layer-view/define.ts';
import { make } from './page.js';

export const THREADS = ['worker', 'main'];

export const rect = (x, y, width, height, color, more) => ({
  type: 'rect',
  x,
  y,
  width,
  height,
  color,
  ...more,
});
export const text = (x, y, string, more) => ({ type: 'text', x, y, text: string, ...more });
export const image = (x, y, width, height, src, more) => ({
  type: 'image',
  x,
  y,
  width,
  height,
  src,
  ...more,
});
export const group = (properties, ...items) => ({ type: 'group', ...properties, items });

export const scroller = (x, y, width, height, content, more) =>
  new Layer({ scroll: { x, y, width, height, content }, ...more });

export function makeView({ width = 600, height = 400, ...attributes } = {}, ...layers) {
  const view = make('layer-view', {
    ...attributes,
    style: `width: ${width}px; height: ${height}px`,
  });
  view.root.append(...layers);
  return view;
}

/** A layer tree from plain data: a layer's options, and `children` of the same form. */
export function build({ children = [], ...options }) {
  const layer = new Layer(options);
  layer.append(...children.map(build));
  return layer;
}

/** The same data as HTML elements, for the browser to draw. */
export function asCss(node, parent) {
  const element = make(node.type === 'image' ? 'img' : 'div', {}, parent);
  const px = (value) => `${value ?? 0}px`;
  Object.assign(element.style, { position: 'absolute', left: px(node.x), top: px(node.y) });
  if (node.type === 'text') {
    element.textContent = node.text;
    Object.assign(element.style, {
      font: node.font ?? '16px sans-serif',
      color: node.color,
      whiteSpace: 'pre',
    });
  } else if (node.width !== undefined) {
    Object.assign(element.style, { width: px(node.width), height: px(node.height) });
    if (node.src) element.src = node.src;
    else Object.assign(element.style, { background: node.color, borderRadius: px(node.radius) });
  } else {
    const { transform, opacity, clip } = node;
    Object.assign(element.style, { transform, opacity, transformOrigin: '0 0' });
    if (clip) {
      const { x, y, width, height, radius } = clip;
      element.style.clipPath = `inset(${px(y)} ${px(-x - width)} ${px(-y - height)} ${px(x)} round ${px(radius)})`;
    }
    for (const child of [...(node.items ?? []), ...(node.children ?? [])]) asCss(child, element);
  }
  return element;
}

/** A board of `columns` × `rows` cards, 100 pixels apart, with ids like `'3,2'`. */
export function cards(columns, rows) {
  return Array.from({ length: columns * rows }, (_, i) => {
    const [column, row] = [i % columns, Math.floor(i / columns)];
    const color = `hsl(${(i * 47) % 360} 60% 50%)`;
    return rect(column * 100 + 10, row * 100 + 10, 30, 30, color, {
      id: `${column},${row}`,
      radius: 4,
    });
  });
}
