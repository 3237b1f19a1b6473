import { Layer } from '../../components/layer-view/define.ts';
import { make } from './page.js';

export const THREADS = ['worker', 'main'];

/** Whether the browser has WebGL2 on each thread. Headless Firefox has none, and WebKit none in workers. */
export const WEBGL2 = {
  main: document.createElement('canvas').getContext('webgl2') !== null,
  worker: await new Promise((resolve) => {
    const probe = "postMessage(new OffscreenCanvas(1, 1).getContext('webgl2') !== null); close()";
    new Worker(`data:text/javascript,${probe}`).onmessage = ({ data }) => resolve(data);
  }),
};

/** Each renderer on each thread that can have it. */
export const SETUPS = THREADS.flatMap((thread) =>
  ['canvas2d', ...(WEBGL2[thread] ? ['webgl2'] : [])].map((renderer) => ({ renderer, thread })),
);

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
