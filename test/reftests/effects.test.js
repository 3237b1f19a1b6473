import { BLEND_MODES } from '../../src/display-list/effects.ts';
import { BLURRED, EDGES, reftests, ROUNDING } from '../support/reftest.js';
import { group, rect } from '../support/views.js';

const layered = { layered: true };
const casesOf = (names, make) => Object.fromEntries(names.map((name) => [name, make(name)]));

const backdrop = [
  rect(10, 10, 110, 30, '#d83'),
  rect(10, 40, 110, 30, '#248'),
  rect(10, 70, 110, 30, '#9fc'),
];
const subject = [
  rect(30, 25, 25, 60, '#c25'),
  rect(55, 25, 25, 60, '#5be'),
  rect(80, 25, 25, 60, '#a9e04080'),
];

const blended = (properties) => group({ blendMode: 'multiply', ...properties }, ...subject);

reftests(
  'blending is as in CSS',
  () => ({
    ...casesOf(BLEND_MODES, (blendMode) => ({
      items: [...backdrop, blended({ blendMode })],
      compare: ROUNDING,
    })),
    'isolation keeps a blend from what is outside': {
      items: [
        ...backdrop,
        group(
          { isolation: 'isolate' },
          rect(0, 50, 130, 15, 'gold'),
          blended({ blendMode: 'difference' }),
        ),
      ],
      compare: ROUNDING,
    },
    'opacity, a clip and a filter come before the blend': {
      items: [
        ...backdrop,
        blended({
          opacity: 0.7,
          filter: 'invert(1)',
          clip: { x: 40, y: 0, width: 55, height: 80 },
        }),
      ],
      compare: ROUNDING,
    },
    'an identity filter changes no blend, on it or around it': {
      items: [
        ...backdrop,
        group(
          { filter: 'blur(0) opacity(1)' },
          blended({ filter: 'brightness(1) hue-rotate(0deg)' }),
        ),
      ],
      like: [...backdrop, blended()],
      compare: ROUNDING,
    },
    'a blend passes through a rounded clip': {
      items: [
        ...backdrop,
        group({ clip: { x: 35, y: 30, width: 65, height: 50, radius: 20 } }, blended()),
      ],
      like: [...backdrop, blended({ clip: { x: 35, y: 30, width: 65, height: 50, radius: 20 } })],
      compare: EDGES,
    },
  }),
  layered,
);

const filtered = (filter, compare, more) => ({
  items: [group({ filter, ...more }, ...subject)],
  compare,
});

const behind = (filter, compare, { radius = 0, opacity = 1 } = {}) => ({
  items: [
    ...backdrop,
    group(
      { backdropFilter: filter, opacity, clip: { x: 30, y: 25, width: 70, height: 60, radius } },
      rect(40, 30, 20, 20, '#fff8'),
    ),
  ],
  // Not every engine has backdrop filters without a GPU, so the browser filters a reflected copy of the backdrop.
  like: [
    ...backdrop,
    group(
      { opacity, clip: { x: 30, y: 25, width: 70, height: 60, radius } },
      group(
        { filter },
        ...['#248', '#d83', '#248', '#9fc', '#248'].map((color, row) =>
          rect(-40, row * 30 - 20, 210, 30, color),
        ),
      ),
      rect(40, 30, 20, 20, '#fff8'),
    ),
  ],
  compare,
});

reftests(
  'filters are as in CSS',
  () => ({
    ...casesOf(
      [
        'brightness(1.4)',
        'contrast(60%)',
        'grayscale(0.7)',
        'hue-rotate(0.3turn)',
        'invert(0.8)',
        'opacity(0.4)',
        'saturate(2)',
        'sepia()',
        'invert(1) brightness(2) sepia(0.5)',
      ],
      (filter) => filtered(filter, ROUNDING),
    ),
    ...casesOf(
      [
        'blur(3px)',
        'blur(7px)',
        'blur(22px)',
        'drop-shadow(6px 8px 4px #008)',
        'blur(4px) drop-shadow(red -9px 5px)',
      ],
      (filter) => filtered(filter, BLURRED),
    ),
    'a clip cuts what the filter gives': filtered('blur(6px)', BLURRED, {
      clip: { x: 20, y: 40, width: 70, height: 60 },
    }),
    'a blur is scaled with its group': filtered('blur(5px)', BLURRED, {
      transform: 'scale(1.6, 0.8)',
      transformOrigin: [65, 55],
    }),
    'a shadow turns with its group': filtered('blur(4px) drop-shadow(14px 0 #000)', BLURRED, {
      transform: 'rotate(60deg)',
      transformOrigin: [65, 55],
    }),
    'a filter inside a filter': {
      items: [
        group({ filter: 'blur(4px)' }, ...backdrop, group({ filter: 'invert(1)' }, ...subject)),
      ],
      compare: BLURRED,
    },
    'a tint multiplies every channel': {
      items: [group({ tint: '#ff800080' }, rect(20, 20, 90, 70, '#4080c0'))],
      like: [rect(20, 20, 90, 70, '#40400080')],
      compare: ROUNDING,
    },
    'a backdrop filter': behind('invert(1)', ROUNDING),
    'a backdrop filter with opacity and round corners': behind('hue-rotate(90deg)', EDGES, {
      radius: 20,
      opacity: 0.6,
    }),
    'a backdrop blur, which reflects at its edges': behind('blur(5px)', BLURRED),
    'a wide backdrop blur': behind('blur(9px)', BLURRED),
  }),
  layered,
);

const SUBJECT = subject
  .map(
    ({ x, y, width, height, color }) =>
      `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${color}"/>`,
  )
  .join('');
let filterCount = 0;

function graph(filter, primitives, compare = ROUNDING, space = 'sRGB') {
  const id = `filter-${filterCount++}`;
  const region = 'filterUnits="userSpaceOnUse" x="0" y="0" width="130" height="110"';
  const svg = `<filter id="${id}" ${region} color-interpolation-filters="${space}">${primitives}</filter><g filter="url(#${id})">${SUBJECT}</g>`;
  const steps = filter.map((step) => ({ ...step, colorInterpolation: space }));
  return { items: [group({ filter: steps }, ...subject)], like: { svg }, compare };
}

const flood = {
  type: 'flood',
  color: '#fa3c',
  region: { x: 15, y: 45, width: 100, height: 55 },
  result: 'paint',
};
const FLOOD =
  '<feFlood flood-color="#fa3" flood-opacity="0.8" x="15" y="45" width="100" height="55" result="paint"/>';
const WHOLE = 'x="0" y="0" width="130" height="110"';
const over = (step, element, ...rest) =>
  graph(
    [flood, { ...step, in: 'SourceGraphic', in2: 'paint' }],
    `${FLOOD}<${element} in="SourceGraphic" in2="paint" ${WHOLE}/>`,
    ...rest,
  );
const MATRIX = [0.2, 0.9, 0, 0, 0, 0, 0.3, 0.6, 0, 0.1, 0.8, 0, 0.1, 0, 0, 0, 0, 0, 0.9, 0];

reftests(
  'filter graphs are as in SVG',
  () => ({
    ...casesOf(['over', 'in', 'out', 'atop', 'xor'], (operator) =>
      over({ type: 'composite', operator }, `feComposite operator="${operator}"`),
    ),
    arithmetic: over(
      { type: 'composite', operator: 'arithmetic', k: [0.5, 0.4, 0.3, 0] },
      'feComposite operator="arithmetic" k1=".5" k2=".4" k3=".3"',
    ),
    ...casesOf(['multiply', 'soft-light', 'color-dodge', 'hue', 'luminosity'], (mode) =>
      over({ type: 'blend', mode }, `feBlend mode="${mode}"`),
    ),
    'a blend in linear light': over(
      { type: 'blend', mode: 'screen' },
      'feBlend mode="screen"',
      BLURRED,
      'linearRGB',
    ),
    'a colour matrix': graph(
      [{ type: 'color-matrix', values: MATRIX }],
      `<feColorMatrix values="${MATRIX}"/>`,
    ),
    'a colour matrix in linear light': graph(
      [{ type: 'color-matrix', values: MATRIX }],
      `<feColorMatrix values="${MATRIX}"/>`,
      ROUNDING,
      'linearRGB',
    ),
    'component transfer': graph(
      [
        {
          type: 'component-transfer',
          red: { type: 'table', values: [1, 0.2, 0.6] },
          green: { type: 'discrete', values: [0.9, 0.1, 0.5] },
          blue: { type: 'gamma', amplitude: 0.8, exponent: 2, offset: 0.1 },
          alpha: { type: 'linear', slope: 0.8 },
        },
      ],
      `<feComponentTransfer><feFuncR type="table" tableValues="1 .2 .6"/><feFuncG type="discrete" tableValues=".9 .1 .5"/>
        <feFuncB type="gamma" amplitude=".8" exponent="2" offset=".1"/><feFuncA type="linear" slope=".8"/></feComponentTransfer>`,
    ),
    'a blur along one axis': graph(
      [{ type: 'blur', stdDeviation: [6, 0] }],
      '<feGaussianBlur stdDeviation="6 0"/>',
      BLURRED,
    ),
    'a blur in linear light': graph(
      [{ type: 'blur', stdDeviation: 6.4 }],
      '<feGaussianBlur stdDeviation="6.4"/>',
      BLURRED,
      'linearRGB',
    ),
    'an offset, cut to its region': graph(
      [{ type: 'offset', dx: -15, dy: 12, region: { x: 25, y: 0, width: 50, height: 80 } }],
      '<feOffset dx="-15" dy="12" x="25" y="0" width="50" height="80"/>',
    ),
    'a drop shadow': graph(
      [{ type: 'drop-shadow', dx: 7, dy: 9, stdDeviation: 3, color: 'navy' }],
      '<feDropShadow dx="7" dy="9" stdDeviation="3" flood-color="navy"/>',
      BLURRED,
    ),
    erosion: graph([{ type: 'morphology', radius: [3, 8] }], '<feMorphology radius="3 8"/>'),
    'an outline: dilated alpha, merged below': graph(
      [
        { type: 'morphology', operator: 'dilate', radius: 5, in: 'SourceAlpha', result: 'edge' },
        { type: 'merge', inputs: ['edge', 'SourceGraphic'] },
      ],
      `<feMorphology operator="dilate" radius="5" in="SourceAlpha" result="edge"/>
        <feMerge><feMergeNode in="edge"/><feMergeNode in="SourceGraphic"/></feMerge>`,
    ),
  }),
  layered,
);
