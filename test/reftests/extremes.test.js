// Very thin, very short and very blurred things, and effects in perspective, against the browser.
import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { IS_GECKO, IS_WEBKIT } from '../../src/platform/engine.ts';
import { make, useStage } from '../support/page.js';
import { expectAlike, screenshot, screenshots } from '../support/pixels.js';
import { EDGES, reftests, ROUNDING } from '../support/reftest.js';
import { group, makeView, rect } from '../support/views.js';

/** How much black each band of rows holds, in whole pixels. The picture is on white. */
function inkOfBands({ data, width, height }, rows) {
  const bands = Array(Math.ceil(height / rows)).fill(0);
  for (let at = 0; at < width * height; at++)
    bands[Math.floor(at / width / rows)] += 1 - data[at * 4 + 1] / 255;
  return bands;
}

/** Each band of five rows has about the browser's ink. Hairlines are drawn only roughly by any engine. */
function sameInk(ours, theirs) {
  const wanted = inkOfBands(theirs, 5);
  inkOfBands(ours, 5).forEach((ink, band) =>
    expect(ink, `band ${band}`).to.be.closeTo(wanted[band], wanted[band] * 0.3 + 0.3),
  );
}

const YS = Array.from({ length: 20 }, (_, at) => 30 + at * 102);
/** WebKit's hairlines are uneven, so it is given the faint lines a pixel wide that they stand for. */
const stroke = (width) =>
  IS_WEBKIT ? `stroke-width="20" stroke-opacity="${width / 20}"` : `stroke-width="${width}"`;
const small = (width, items, svg) => ({
  items: [group({ transform: 'scale(0.05)' }, ...items)],
  like: { svg: `<g transform="scale(0.05)" fill="none" stroke="#000" ${stroke(width)}>${svg}</g>` },
  compare: sameInk,
});
const lines = (fields, attributes = '', rise = 0) =>
  small(
    fields.thickness ?? 1,
    YS.map((y) => ({ type: 'line', x1: 100, y1: y, x2: 2400, y2: y + rise, ...fields })),
    YS.map((y) => `<path d="M100 ${y}l2300 ${rise}" ${attributes}/>`).join(''),
  );

reftests('what is thinner than a pixel keeps its ink', () => ({
  'level lines': lines({}),
  'lines that are nearly level': lines({}, '', 2),
  'dashed lines': lines({ style: 'dashed', thickness: 4 }, 'stroke-dasharray="12"'),
  borders: small(
    1,
    YS.map((y, at) => ({ type: 'border', x: 100, y: at * 100 + 22, width: 2300, height: 56 })),
    YS.map((y, at) => `<path d="M100 ${at * 100 + 22}h2300v56h-2300z"/>`).join(''),
  ),
}));

const dashed = (width, height, region) => ({
  items: [
    group(
      { clip: region },
      { type: 'border', x: 10, y: 10, width, height, thickness: 10, style: 'dashed' },
    ),
  ],
  // WebKit leaves the gap, unlike the other two.
  like: IS_WEBKIT ? [{ ...region, type: 'rect', color: '#000' }] : undefined,
  compare: ROUNDING,
});
const path = (d, like) => ({
  items: [{ type: 'path', d, fill: 'teal' }],
  like: [{ type: 'path', d: like, fill: 'teal' }],
  compare: EDGES,
});

reftests('odd shapes', () => ({
  'a dashed border has no gap in a short side': dashed(110, 30, {
    x: 10,
    y: 10,
    width: 10,
    height: 30,
  }),
  'nor in a short top': dashed(26, 90, { x: 10, y: 10, width: 26, height: 10 }),
  'a path may end in a comma': path('M10,10L90,20L50,90,', 'M10 10L90 20L50 90'),
  ...(!IS_GECKO && {
    'a comma may stand before a command': path('M10,10,L90,20 , L50,90,z', 'M10 10L90 20L50 90z'),
  }),
}));

const near = (ours, theirs) => expectAlike(ours, theirs, { max: 13, mean: 9 });
const faint = (ours, theirs) => expectAlike(ours, theirs, { max: 5, mean: 3 });
const blurred = (filter) => [group({ filter }, rect(-200, -200, 300, 300, '#000'))];

reftests('a huge blur is capped', () => ({
  'in a box shadow': {
    items: [{ type: 'box-shadow', x: -180, y: -50, width: 200, height: 200, blur: 5000 }],
    like: [{ type: 'box-shadow', x: -180, y: -50, width: 200, height: 200, blur: 300 }],
    compare: near,
  },
  // Firefox stops at 100 pixels. The other two agree on this.
  ...(!IS_GECKO && {
    'in a filter': {
      items: [...blurred('blur(1000000px)'), rect(0, 0, 9, 9, 'red')],
      compare: faint,
      exported: faint,
    },
  }),
  'but not where it is small on the screen': {
    items: [
      group(
        { transform: 'scale(0.001)', filter: 'blur(8000px)' },
        rect(30_000, 30_000, 60_000, 50_000, '#000'),
      ),
    ],
    like: [group({ filter: 'blur(8px)' }, rect(30, 30, 60, 50, '#000'))],
    compare: near,
  },
}));

const TILTED = { transform: 'perspective(150px) rotateY(40deg)', transformOrigin: [64, 56] };
const PANE = { x: 20, y: 15, width: 85, height: 80, radius: 25 };
const halves = (left, right) => [rect(0, 0, 130, 50, left), rect(0, 50, 130, 60, right)];

/** Where the browser's own matrix puts a shape's outline. Not every engine has backdrops without a GPU. */
function projected(shape) {
  const matrix = new DOMMatrix(`translate(64px, 56px) ${TILTED.transform} translate(-64px, -56px)`);
  const outline = document.createElementNS('http://www.w3.org/2000/svg', 'path');
  outline.setAttribute('d', shape);
  const length = outline.getTotalLength();
  const points = Array.from({ length: Math.ceil(length) }, (_, at) => {
    const { x, y } = outline.getPointAtLength(at);
    const point = matrix.transformPoint({ x, y });
    return `${point.x / point.w} ${point.y / point.w}`;
  });
  return `M${points.join('L')}z`;
}

const inverted = (shape, ...items) => ({
  items: [...halves('#f00', '#00f'), ...items],
  like: [
    ...halves('#f00', '#00f'),
    group({ clip: { path: projected(shape) } }, ...halves('#0ff', '#ff0')),
  ],
  compare: (ours, theirs) => expectAlike(ours, theirs, { max: 110, mean: 0.7 }),
});
const arc = (x, y) => `a25 25 0 0 1 ${x} ${y}`;
const ROUNDED = `M45 15h35${arc(25, 25)}v30${arc(-25, 25)}h-35${arc(-25, -25)}v-30${arc(25, -25)}`;

reftests(
  'a backdrop filter in perspective reads what is behind the plane',
  () => ({
    'inside its rounded clip': inverted(
      ROUNDED,
      group({ ...TILTED, backdropFilter: 'invert(1)', clip: PANE }),
    ),
    'from inside a group': inverted(
      ROUNDED,
      group(TILTED, group({ backdropFilter: 'invert(1)', clip: PANE })),
    ),
    'through moved and clipped groups': inverted(
      'M40 30h30v50h-30z',
      group(
        { ...TILTED, clip: { x: 0, y: 0, width: 70, height: 80 } },
        group(
          { transform: 'translate(40px, 30px)' },
          group({ backdropFilter: 'invert(1)', clip: { x: 0, y: 0, width: 80, height: 70 } }),
        ),
      ),
    ),
  }),
  { layered: true },
);

describe('a view under CSS zoom', () => {
  useStage();

  for (const zoom of [2, 0.5]) {
    it(`of ${zoom} is as sharp as the page`, async () => {
      const outer = make('div', { style: 'width: 200px; height: 100px' });
      const twin = make('div', { style: 'width: 200px; height: 100px' });
      const holder = make('div', { style: `zoom: ${zoom}` }, outer);
      const items = [rect(10, 10, 40, 20, '#000'), rect(54, 10, 2, 20, '#000')];
      const view = holder.appendChild(makeView({ width: 100, height: 50 }, new Layer({ items })));
      const unzoomed = makeView(
        { width: 200, height: 100 },
        new Layer({ items, transform: `scale(${zoom})` }),
      );
      twin.append(unzoomed);
      await Promise.all([view.rendered(), unzoomed.rendered()]);
      expect((await view.snapshot()).width).to.equal(100 * zoom);
      expectAlike(...(await screenshots(outer, twin)));

      twin.innerHTML = `<div style="zoom: ${zoom}; padding: 10px"><div style="width: 2px; height: 20px;
        border-left: 40px solid; border-right: 2px solid; padding-left: 2px"></div></div>`;
      expectAlike(await screenshot(outer), await screenshot(twin));
    });
  }
});
