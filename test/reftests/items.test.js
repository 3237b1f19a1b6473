import { draw } from '../support/pictures.js';
import { BLURRED, EDGES, reftests, ROUNDING } from '../support/reftest.js';
import { serve } from '../support/server.js';
import { group, image, rect } from '../support/views.js';

const BOX = { x: 15, y: 15, width: 100, height: 80 };
const item = (type, fields) => ({ type, ...BOX, ...fields });
const one = (type, fields, compare, like) => ({ items: [item(type, fields)], compare, like });
const turned = (...items) => [
  group({ transform: 'rotate(17deg) scale(0.8)', transformOrigin: [65, 55] }, ...items),
];
const at = (color, offset) => ({ color, offset });
const CORNERS = [30, [10, 40], 0, [50, 20]];
const SIDES = ['red', 'green', 'blue', 'orange'];

async function pictures() {
  const file = async (width, height, paint) =>
    (await serve(await draw(width, height, paint), { headers: { 'cache-control': 'max-age=600' } }))
      .url;
  const checks = (context) => {
    for (let patch = 0; patch < 9; patch++) {
      context.fillStyle = `hsl(${patch * 40} 80% 45%)`;
      context.fillRect((patch % 3) * 20, Math.floor(patch / 3) * 20, 20, 20);
      context.fillStyle = '#000';
      context.fillRect((patch % 3) * 20 + 6, Math.floor(patch / 3) * 20 + 6, 8, 8);
    }
  };
  const fade = (context) => {
    context.fillStyle = '#0000ff80';
    context.fillRect(0, 0, 60, 30);
    context.fillStyle = '#80ff40';
    context.fillRect(0, 30, 30, 30);
  };
  return { patches: await file(60, 60, checks), mask: await file(60, 60, fade) };
}

reftests('boxes draw as CSS draws them', () => ({
  'a rectangle off the pixel grid is snapped': one('rect', {
    x: 10.4,
    y: 20.6,
    width: 50.3,
    height: 30.2,
    color: 'teal',
  }),
  'elliptical corners, each its own': one('rect', { color: 'teal', radius: CORNERS }, EDGES),
  'corners that overlap shrink together': one('rect', { color: 'teal', radius: [200, 50] }, EDGES),
  'a solid border, of four widths': one('border', { thickness: [2, 8, 14, 5], color: 'navy' }),
  'a border’s width is rounded down': one('border', { thickness: 3.9, color: '#0008' }, ROUNDING),
  'a rounded border': one('border', { thickness: [4, 12], radius: CORNERS, color: 'navy' }, EDGES),
  'a border of four colours': one('border', { thickness: [10, 20], color: SIDES }, EDGES),
  'a rounded border of four colours': one(
    'border',
    { thickness: 12, radius: 30, color: SIDES },
    EDGES,
  ),
  'a double border': one('border', { thickness: 9, style: 'double' }),
  'sides with no style have no width': one('border', {
    thickness: 9,
    style: ['solid', 'none', 'solid', 'hidden'],
  }),
  'a turned border': {
    items: turned(item('border', { thickness: 8, radius: 20, color: 'teal' })),
    compare: EDGES,
  },
  // CSS leaves shades and dashes to each browser, so these are compared with what ours should come to.
  'an inset border': one('border', { thickness: 10, style: 'inset', color: '#90f' }, EDGES, [
    item('border', { thickness: 10, color: ['#60a', '#90f', '#90f', '#60a'] }),
  ]),
  'an outset border': one('border', { thickness: 10, style: 'outset', color: '#90f' }, EDGES, [
    item('border', { thickness: 10, color: ['#90f', '#60a', '#60a', '#90f'] }),
  ]),
  'a groove above, and a ridge below': one(
    'border',
    { thickness: [10, 0], style: ['groove', 'none', 'ridge'], color: '#90f' },
    ROUNDING,
    [
      ...[rect(15, 15, 100, 5, '#60a'), rect(15, 20, 100, 5, '#90f')],
      ...[rect(15, 85, 100, 5, '#90f'), rect(15, 90, 100, 5, '#60a')],
    ],
  ),
  'dashes begin and end a side': one(
    'border',
    { width: 84, thickness: [4, 0, 0], style: 'dashed' },
    ROUNDING,
    {
      svg: '<path d="M15 17h84" stroke="#000" stroke-width="4" stroke-dasharray="12"/>',
    },
  ),
  'dots lie on the corners': one(
    'border',
    { width: 90, height: 70, thickness: 10, style: 'dotted', color: 'teal' },
    EDGES,
    {
      svg: '<path d="M20 20h80v60h-80z" fill="none" stroke="teal" stroke-width="10" stroke-linecap="round" stroke-dasharray="0.01 19.99"/>',
    },
  ),
  'dashes close a ring': one(
    'border',
    { width: 80, thickness: 4, radius: 40, style: 'dashed' },
    EDGES,
    {
      svg: '<path d="M55 17a38 38 0 0 1 0 76a38 38 0 0 1 0-76" fill="none" stroke="#000" stroke-width="4" pathLength="20" stroke-dasharray="1"/>',
    },
  ),
  'an outline, apart from its box': one('outline', { thickness: 4, offset: 5, color: 'teal' }),
  'a rounded outline': one('outline', { thickness: 5, offset: 2, radius: 20 }, EDGES),
  'z-index orders siblings': {
    items: [
      rect(10, 10, 60, 60, 'red', { zIndex: 2 }),
      rect(30, 30, 60, 60, 'lime'),
      rect(50, 20, 60, 60, 'blue', { zIndex: 1 }),
    ],
  },
  'a clear rectangle erases its group': {
    items: [
      rect(0, 40, 130, 30, 'gold'),
      group(
        { isolation: 'isolate' },
        item('rect', { color: 'teal' }),
        item('clear', { x: 45, width: 40 }),
        item('hit-area'),
      ),
    ],
    like: [
      rect(0, 40, 130, 30, 'gold'),
      rect(15, 15, 30, 80, 'teal'),
      rect(85, 15, 30, 80, 'teal'),
    ],
  },
}));

const SMALL = { x: 35, y: 30, width: 60, height: 50, color: '#000' };

reftests('shadows and gradients draw as CSS draws them', () => ({
  'a hard shadow with spread': one('box-shadow', { ...SMALL, offsetX: 8, offsetY: -6, spread: 5 }),
  'a shadow’s corners grow with it': one(
    'box-shadow',
    { ...SMALL, radius: [20, 0], spread: 14 },
    EDGES,
  ),
  'a blurred shadow': one(
    'box-shadow',
    { ...SMALL, offsetX: 6, offsetY: 4, blur: 14, color: '#008c' },
    BLURRED,
  ),
  'a very wide blur': one('box-shadow', { ...SMALL, blur: 70, spread: 20 }, BLURRED),
  'an inset shadow': one(
    'box-shadow',
    { inset: true, offsetX: 8, blur: 12, spread: 4, color: 'maroon' },
    BLURRED,
  ),
  'a hard inset shadow, rounded': one(
    'box-shadow',
    { inset: true, offsetY: 8, spread: 6, radius: 24 },
    EDGES,
  ),
  'a stretched shadow': {
    items: [
      group(
        { transform: 'scale(2, 1)' },
        item('box-shadow', { ...SMALL, x: 20, width: 25, blur: 12, spread: 3 }),
      ),
    ],
    // Chromium stretches the shape, but not the blur.
    like: {
      svg: `<filter id="wide" x="-1" y="-1" width="3" height="3"><feGaussianBlur stdDeviation="12 6"/></filter>
      <rect x="34" y="27" width="62" height="56" filter="url(#wide)"/><rect x="40" y="30" width="50" height="50" fill="#fff"/>`,
    },
    compare: BLURRED,
  },
  'shadows under a run of items, the first on top': {
    items: [
      group(
        {
          shadows: [
            { offsetX: 6, offsetY: 6, color: 'red' },
            { offsetX: 12, color: 'blue' },
          ],
        },
        rect(20, 20, 30, 60, 'gold'),
        rect(54, 30, 30, 30, 'lime'),
      ),
    ],
    like: [
      ['blue', 12, 0],
      ['red', 6, 6],
      [undefined, 0, 0],
    ].flatMap(([color, x, y]) => [
      rect(20 + x, 20 + y, 30, 60, color ?? 'gold'),
      rect(54 + x, 30 + y, 30, 30, color ?? 'lime'),
    ]),
  },
  'a linear gradient, with stops spread evenly': one(
    'linear-gradient',
    { stops: ['red', 'gold', at('teal', 0.8), 'navy'] },
    ROUNDING,
  ),
  'a slanted one, rounded': one(
    'linear-gradient',
    { angle: 55, radius: 20, stops: ['red', 'blue'] },
    EDGES,
  ),
  'stops outside the box': one(
    'linear-gradient',
    { angle: 90, stops: [at('red', -1), at('lime', 0.4), at('blue', 3)] },
    ROUNDING,
  ),
  'a hard stop': one(
    'linear-gradient',
    { angle: 90, stops: ['red', at('red', 0.3), at('blue', 0.1), 'blue'] },
    ROUNDING,
  ),
  'colours mixed premultiplied': one(
    'linear-gradient',
    { angle: 90, stops: ['red', 'transparent', '#0000ff40', 'lime'] },
    ROUNDING,
  ),
  'between two points': one(
    'linear-gradient',
    { from: [20, 0], to: [70, 0], stops: ['red', 'blue'] },
    ROUNDING,
    [item('linear-gradient', { angle: 90, stops: [at('red', 0.2), at('blue', 0.7)] })],
  ),
  'a repeating linear gradient': one(
    'linear-gradient',
    { angle: 30, repeating: true, stops: [at('red', 0.1), at('blue', 0.3), at('red', 0.5)] },
    ROUNDING,
  ),
  'a tiled gradient': one(
    'linear-gradient',
    { tile: { width: 40, height: 32 }, angle: 120, stops: ['red', 'blue'] },
    ROUNDING,
  ),
  'tiles too small to draw one by one': one(
    'linear-gradient',
    { tile: { width: 8, height: 6 }, angle: 90, stops: ['red', 'blue'] },
    ROUNDING,
  ),
  'tiles with gaps': one(
    'radial-gradient',
    { tile: { width: 40, height: 30, gapX: 20, gapY: 20 }, stops: ['red', 'blue'] },
    ROUNDING,
    [15, 75].flatMap((x) =>
      [15, 65].map((y) =>
        item('radial-gradient', { x, y, width: 40, height: 30, stops: ['red', 'blue'] }),
      ),
    ),
  ),
  'a radial gradient to the farthest corner': one(
    'radial-gradient',
    { center: [30, 20], stops: ['gold', 'navy'] },
    ROUNDING,
  ),
  'a repeating circle': one(
    'radial-gradient',
    { size: 50, repeating: true, stops: [at('red', -0.2), at('blue', 0.2), at('red', 0.6)] },
    ROUNDING,
  ),
  'a conic gradient': one(
    'conic-gradient',
    { angle: 90, center: [40, 30], stops: ['red', 'gold', 'blue'] },
    ROUNDING,
  ),
  'a repeating conic gradient': one(
    'conic-gradient',
    { center: [-20, 40], repeating: true, stops: ['red', at('blue', 0.1), at('red', 0.2)] },
    ROUNDING,
  ),
}));

const STAR = 'M65 8L95 100L17 42H113L35 100z';
const line = (fields, compare, svg) => ({
  items: [
    { type: 'line', x1: 10, y1: 50, x2: 118, y2: 50, thickness: 6, color: 'teal', ...fields },
  ],
  like: { svg: `<g fill="none" stroke="teal" stroke-width="6">${svg}</g>` },
  compare,
});
const path = (fields) => ({ items: [{ type: 'path', ...fields }], compare: EDGES });
const teal = (clip) => item('rect', { x: 0, y: 0, width: 130, height: 110, color: 'teal', clip });
const both = (clip) => [
  group({ clip }, rect(0, 0, 65, 110, 'teal'), rect(65, 0, 65, 110, 'maroon')),
];
const bothAsSvg = (clip) => ({
  svg: `<clipPath id="${clip.length}">${clip}</clipPath><g clip-path="url(#${clip.length})"><path d="M0 0h65v110H0" fill="teal"/><path d="M65 0h65v110H65" fill="maroon"/></g>`,
});

reftests(
  'images, lines, paths and clips draw as CSS and SVG draw them',
  ({ patches: src, mask }) => ({
    'an image that is contained': one('image', {
      src,
      height: 60,
      fit: 'contain',
      position: [1, 0],
    }),
    'an image that covers': one('image', { src, width: 60, height: 30, fit: 'cover' }),
    'an image at its own size': one('image', { src, width: 40, fit: 'none' }),
    'an image that need not scale down': one('image', { src, fit: 'scale-down' }),
    'a pixelated image': one('image', {
      src,
      x: 5,
      y: -5,
      width: 120,
      height: 120,
      rendering: 'pixelated',
    }),
    'a smooth image, rounded': one('image', { src, radius: 24 }, EDGES),
    'a tiled image': one('image', { src, tile: { width: 60, height: 60 } }),
    'a stretched nine-patch': one('border-image', { src, thickness: 20 }, EDGES),
    'a repeated nine-patch, filled': one(
      'border-image',
      { src, thickness: 20, width: 90, repeat: 'repeat', fill: true },
      EDGES,
    ),
    'a rounded nine-patch': one(
      'border-image',
      { src, thickness: 10, slice: 20, rendering: 'pixelated', repeat: ['round', 'stretch'] },
      EDGES,
    ),
    'a spaced nine-patch': one(
      'border-image',
      { src, thickness: 20, width: 92, height: 70, repeat: 'space' },
      EDGES,
    ),
    'a nine-patch of a gradient': one(
      'border-image',
      {
        thickness: [8, 20],
        gradient: { type: 'linear-gradient', angle: 40, stops: ['red', 'blue'] },
      },
      ROUNDING,
    ),
    'a solid line': line({}, undefined, '<path d="M10 50H118"/>'),
    'a dashed line, slanted': line(
      { style: 'dashed', y1: 10, y2: 91 },
      EDGES,
      '<path d="M10 10L118 91" stroke-dasharray="18"/>',
    ),
    'a dotted line': line(
      { style: 'dotted' },
      EDGES,
      '<path d="M13 50H116" stroke-linecap="round" stroke-dasharray="0.01 11.99"/>',
    ),
    'a wavy line': line(
      { style: 'wavy', x1: -26, x2: 154 },
      EDGES,
      `<path d="M-26 50${'q9-12 18 0q9 12 18 0'.repeat(5)}"/>`,
    ),
    'a path filled by the even-odd rule': path({ d: STAR, fill: 'teal', fillRule: 'evenodd' }),
    'curves and arcs, with a dashed round stroke': path({
      d: 'm15 60c0-60 40-60 40 0s20 30 25 0a18 25 20 1 1 30-20',
      ...{
        fill: 'gold',
        stroke: 'navy',
        strokeWidth: 5,
        strokeLinecap: 'round',
        strokeDasharray: [14, 10],
        strokeDashoffset: 3,
      },
    }),
    'a miter that reaches far from its path': path({
      d: 'M40 100L65 50L90 100',
      fill: 'none',
      stroke: 'navy',
      strokeWidth: 24,
      strokeMiterlimit: 9,
    }),
    'a rounded clip on an item': { items: [teal({ ...BOX, radius: CORNERS })], compare: EDGES },
    'a chain of clips': {
      items: both([
        { ...BOX, radius: 30 },
        { x: 40, y: 0, width: 90, height: 70 },
      ]),
      compare: EDGES,
    },
    'a path clip': { items: both({ path: STAR, fillRule: 'evenodd' }), compare: EDGES },
    'an inverted rounded clip': {
      items: both({ ...BOX, width: 80, radius: 40, invert: true }),
      like: bothAsSvg(
        '<path clip-rule="evenodd" d="M0 0h130v110H0zM55 15a40 40 0 0 0 0 80a40 40 0 0 0 0-80"/>',
      ),
      compare: EDGES,
    },
    'an inverted path clip': {
      items: both({ path: 'M20 20H110L65 95z', invert: true }),
      like: bothAsSvg('<path clip-rule="evenodd" d="M0 0h130v110H0zM20 20H110L65 95z"/>'),
      compare: EDGES,
    },
    'a clip with a transform of its own': {
      items: both({
        x: 0,
        y: 0,
        width: 70,
        height: 50,
        transform: 'translate(50px, 10px) rotate(30deg)',
      }),
      like: bothAsSvg('<rect width="70" height="50" transform="translate(50 10) rotate(30)"/>'),
      compare: EDGES,
    },
    'an image mask': {
      items: both({ x: 35, y: 25, width: 60, height: 60, src: mask }),
      compare: ROUNDING,
    },
    'a luminance mask': {
      items: both({ x: 35, y: 25, width: 60, height: 60, src: mask, mode: 'luminance' }),
      compare: ROUNDING,
    },
    'a clip that cuts through an image': {
      items: turned(image(15, 15, 100, 80, src, { clip: { ...BOX, radius: [[50, 40]] } })),
      compare: EDGES,
    },
  }),
  { pictures },
);
