// A map of square-ish regions with ragged borders, shown by import or as an inline <svg>.
import '/dist/cdn/layer-view.js';
import { layerFromSVG } from '/dist/cdn/svg.js';
import { VIEW } from './cards.js';

const CELL = 24;
const POINTS_A_SIDE = 6;

/** The map is seen close up and crossed, or whole and swung to and fro. `at` is in the view's pixels. */
const SHOTS = {
  close: { scale: 1, steps: 240, at: (step) => [-7 * step, -3 * step] },
  whole: {
    scale: 0.4,
    steps: 60,
    at: (step) => [7, 3].map((speed) => speed * (Math.abs(step - 30) - 30)),
  },
};

/** A point of the grid is moved the same way for each region that has it. */
function corner(x, y) {
  const shift = (seed) => ((Math.sin(x * 12.9898 + y * 78.233 + seed) * 43758.5453) % 1) * 1.8;
  return `${(x * CELL + shift(0)).toFixed(2)} ${(y * CELL + shift(1)).toFixed(2)}`;
}

function region(column, row) {
  const steps = Array.from({ length: POINTS_A_SIDE }, (_, step) => step);
  const side = (x, y, dx, dy) =>
    steps.map((step) =>
      corner(
        (x * POINTS_A_SIDE + dx * step) / POINTS_A_SIDE,
        (y * POINTS_A_SIDE + dy * step) / POINTS_A_SIDE,
      ),
    );
  const points = [
    side(column, row, 1, 0),
    side(column + 1, row, 0, 1),
    side(column + 1, row + 1, -1, 0),
    side(column, row + 1, 0, -1),
  ];
  const shade = (column * 7 + row * 13 + column * row) % 9;
  return `<path id="r${column}-${row}" class="q${shade}" d="M${points.flat().join('L')}Z"/>`;
}

function mapOf(count, scale = 1) {
  const columns = Math.sqrt(count * 1.5625);
  const paths = Array.from({ length: count }, (_, at) =>
    region(at % columns, Math.floor(at / columns)),
  );
  const shades = Array.from(
    { length: 9 },
    (_, n) => `.q${n} { fill: hsl(210 60% ${90 - n * 7}%) }`,
  );
  const [width, height] = [columns * CELL, (count / columns) * CELL];
  const size = `width="${width * scale}" height="${height * scale}" viewBox="0 0 ${width} ${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}><style>${shades.join('')}</style>
    <g stroke="#fff" stroke-width="0.75" stroke-linejoin="round">${paths.join('\n')}</g></svg>`;
}

const stage = (tag) =>
  Object.assign(document.body.appendChild(document.createElement(tag)), {
    style: `width: ${VIEW.width}px; height: ${VIEW.height}px; overflow: hidden`,
  });
const frame = () => new Promise(requestAnimationFrame);
const drawn = () => frame().then(frame);

function inline(text) {
  const holder = stage('div');
  holder.innerHTML = text;
  return holder.firstElementChild;
}

/** Each shows the map, and gives a way to move it and a way to wait for it. */
const contenders = {
  async 'layer-view'(text) {
    const view = stage('layer-view');
    const map = await layerFromSVG(text);
    view.root.append(map);
    return {
      move: (x, y) => (map.transform = `translate(${x}px, ${y}px)`),
      settled: () => view.rendered(),
    };
  },
  // As d3-zoom and svg-pan-zoom move a map.
  svg(text, scale) {
    const group = inline(text).querySelector('g');
    return {
      move: (x, y) => group.setAttribute('transform', `translate(${x / scale} ${y / scale})`),
      settled: drawn,
    };
  },
  // The whole map as a layer of the browser's compositor.
  'svg-will-change'(text) {
    const { style } = inline(text);
    style.willChange = 'transform';
    return { move: (x, y) => (style.transform = `translate(${x}px, ${y}px)`), settled: drawn };
  },
};

let shown, shot;

window.map = {
  /** Resolves with the milliseconds from the file's text to its first picture. */
  async show(name, count, shotName) {
    shot = SHOTS[shotName];
    const text = mapOf(count, shot.scale);
    const start = performance.now();
    shown = await contenders[name](text, shot.scale);
    await shown.settled();
    return performance.now() - start;
  },
  async pan() {
    for (let step = 1; step <= shot.steps; step++) {
      await frame();
      shown.move(...shot.at(step));
    }
    await shown.settled();
  },
  /** Resolves with the microseconds that each path takes to import. */
  async timeImport(count) {
    const text = mapOf(count);
    const start = performance.now();
    await layerFromSVG(text);
    return ((performance.now() - start) * 1000) / count;
  },
};
