import { IS_GECKO, IS_WEBKIT } from '../../src/platform/engine.ts';
import { draw } from '../support/pictures.js';
import { expectAlike, expectAlikeButForEdges } from '../support/pixels.js';
import { BLURRED, CELL, EXACT, reftests, ROUNDING } from '../support/reftest.js';
import { serve } from '../support/server.js';
import { group, rect } from '../support/views.js';

const SUBJECT = [
  rect(30, 25, 25, 60, '#c25'),
  rect(55, 25, 25, 60, '#5be'),
  rect(80, 25, 25, 60, '#a9e04080'),
];

const attributes = (fields) =>
  Object.entries(fields)
    .map(([name, value]) => `${name}="${value}"`)
    .join(' ');

let filterCount = 0;

/** Each step is paired with its element. One with no region of its own has the filter's, which is the cell. */
function graph(pairs, compare, { space = 'sRGB', transform = 'scale(1)', items = SUBJECT } = {}) {
  const id = `primitive-${filterCount++}`;
  const steps = pairs.map(([step]) => ({ region: CELL, ...step, colorInterpolation: space }));
  const elements = pairs.map(([, element], index) =>
    element.replace(/^<\w+/, `$& ${attributes(steps[index].region)}`),
  );
  const shapes = items.map(({ color, ...box }) => `<rect ${attributes(box)} fill="${color}"/>`);
  const svg = `<filter id="${id}" filterUnits="userSpaceOnUse" ${attributes(CELL)}
    color-interpolation-filters="${space}">${elements.join('')}</filter>
    <g style="transform: ${transform}" filter="url(#${id})">${shapes.join('')}</g>`;
  return {
    items: [group({ filter: steps, transform }, ...items)],
    like: { svg },
    compare,
    exported: compare,
  };
}

const INSET = { x: 20, y: 15, width: 90, height: 80 };

const noise = ({ region = CELL, noise = 'turbulence', stitchTiles, ...fields }) => [
  { type: 'turbulence', region, noise, stitchTiles, ...fields },
  `<feTurbulence type="${noise}" stitchTiles="${stitchTiles ? 'stitch' : 'noStitch'}" ${attributes(fields)}/>`,
];
const convolve = ({ region = CELL, ...fields }) => [
  { type: 'convolve-matrix', region, ...fields },
  `<feConvolveMatrix ${attributes(fields)}/>`,
];
const displace = (fields) => [
  { type: 'displacement-map', in: 'SourceGraphic', in2: 'map', ...fields },
  `<feDisplacementMap in="SourceGraphic" in2="map" ${attributes(fields)}/>`,
];
const flood = (color, region = CELL) => [
  { type: 'flood', color, region, result: 'map' },
  `<feFlood flood-color="${color}" result="map"/>`,
];
const blur = (stdDeviation) => [
  { type: 'blur', stdDeviation },
  `<feGaussianBlur stdDeviation="${stdDeviation}"/>`,
];
const cut = (region) => [{ type: 'offset', region }, '<feOffset/>'];
const tile = (region = CELL) => [{ type: 'tile', region }, '<feTile/>'];

const capital = (word) => word[0].toUpperCase() + word.slice(1);
function lit(kind, { type, ...light }, { color = '#fff', ...fields } = {}) {
  const name = `fe${capital(kind)}Lighting`;
  return [
    { type: `${kind}-lighting`, light: { type, ...light }, color, ...fields },
    `<${name} lighting-color="${color}" ${attributes(fields)}><fe${capital(type)}Light ${attributes(light)}/></${name}>`,
  ];
}

const SUN = { type: 'distant', azimuth: 215, elevation: 40 };
const LAMP = { type: 'point', x: 40, y: 30, z: 45 };
const SPOT = { type: 'spot', x: 10, y: 10, z: 70, pointsAtX: 70, pointsAtY: 60 };
const EMBOSS = [-2, -1, 0, -1, 1, 1, 0, 1, 2];
const SMEAR = { order: [7, 1], kernelMatrix: [1, 1, 1, 2, 2, 2, 3], targetX: 1 };
const STRIPS = { x: 40, y: 30, width: 55, height: 50 };
const linear = { space: 'linearRGB' };

/** Where the engines disagree we do as Chromium does, and hold the others to this tolerance. */
const asChromium = (tolerance, exactly = ROUNDING) =>
  IS_GECKO || IS_WEBKIT ? (ours, theirs) => expectAlike(ours, theirs, tolerance) : exactly;
/** They read the noise up to a pixel apart. */
const NOISE = asChromium({ max: 32, mean: 3.5 });
/** They light a pixel at its centre or at its corner. All keep dark linear light in only 8 bits. */
const LIT = asChromium({ max: 16, mean: 1.6 }, (ours, theirs) =>
  expectAlike(ours, theirs, { max: 6, mean: 0.5 }),
);
/** They soften a cone's edge over different widths. */
const CONE = asChromium({ max: 16, pixels: 1100 });
/** WebKit rounds a shift up or to the left towards zero. */
const SHIFTED = IS_WEBKIT ? (ours, theirs) => expectAlikeButForEdges(ours, theirs, 1) : ROUNDING;
/** Engines round translucent input differently, and large weights multiply that. */
const WEIGHTED = (ours, theirs) => expectAlike(ours, theirs, { max: 6, mean: 0.3 });

async function pictures() {
  const file = await draw(40, 20, (context) => {
    context.fillStyle = '#e80';
    context.fillRect(0, 0, 40, 12);
    context.fillStyle = '#04c8';
    context.fillRect(8, 4, 12, 16);
  });
  return { src: (await serve(file, { headers: { 'cache-control': 'max-age=600' } })).url };
}

reftests(
  'SVG’s own filter primitives are as in SVG',
  ({ src }) => ({
    turbulence: graph([noise({ baseFrequency: 0.02, numOctaves: 2 })], NOISE),
    'fractal noise, with a seed and two frequencies': graph(
      [noise({ noise: 'fractalNoise', baseFrequency: [0.01, 0.04], numOctaves: 3, seed: 7.8 })],
      NOISE,
    ),
    'noise in linear light, with a negative seed': graph(
      [noise({ noise: 'fractalNoise', baseFrequency: 0.03, seed: -12, region: INSET })],
      NOISE,
      linear,
    ),
    'stitched noise, tiled': graph(
      [
        noise({
          noise: 'fractalNoise',
          baseFrequency: 0.035,
          stitchTiles: true,
          region: { x: 0, y: 0, width: 60, height: 50 },
        }),
        tile(),
      ],
      NOISE,
    ),
    'noise is scaled with its group': graph([noise({ baseFrequency: 0.02 })], NOISE, {
      transform: 'scale(2, 3)',
    }),
    'a displacement by colour': graph(
      [flood('#f30'), displace({ scale: 20, xChannelSelector: 'R', yChannelSelector: 'G' })],
      SHIFTED,
    ),
    'a displacement by alpha, where the map ends': graph(
      [flood('#000', STRIPS), displace({ scale: -16 })],
      SHIFTED,
    ),
    'a displacement by a map in linear light': graph(
      [flood('#bc0000'), displace({ scale: 30, xChannelSelector: 'R', yChannelSelector: 'B' })],
      SHIFTED,
      linear,
    ),
    'a convolution': graph([convolve({ kernelMatrix: EMBOSS })], WEIGHTED),
    'a convolution with a divisor and a bias, keeping alpha': graph(
      [convolve({ kernelMatrix: EMBOSS, divisor: 4, bias: 0.25, preserveAlpha: true })],
      ROUNDING,
    ),
    ...Object.fromEntries(
      ['duplicate', 'wrap', 'none'].map((edgeMode) => [
        `a convolution off centre, with the edge mode ${edgeMode}`,
        graph([cut(STRIPS), convolve({ ...SMEAR, edgeMode, region: STRIPS })], ROUNDING),
      ]),
    ),
    'diffuse light from afar': graph([lit('diffuse', SUN, { surfaceScale: 2 })], LIT),
    'diffuse light from a point, in colour and linear light': graph(
      // Firefox takes the light's colour to be linear already.
      [lit('diffuse', LAMP, { color: IS_GECKO ? '#ff0' : '#fc8', diffuseConstant: 0.8 })],
      LIT,
      linear,
    ),
    'diffuse light from a spot': graph([lit('diffuse', { ...SPOT, specularExponent: 8 })], LIT),
    'a spot light’s cone': graph([lit('diffuse', { ...SPOT, limitingConeAngle: 20 })], CONE),
    'a highlight from afar': graph(
      [lit('specular', SUN, { color: '#08f', specularExponent: 6, surfaceScale: -3 })],
      LIT,
    ),
    'a highlight from a point': graph(
      [lit('specular', LAMP, { color: '#f40', specularExponent: 12, specularConstant: 1.2 })],
      LIT,
    ),
    'a highlight from a spot': graph([lit('specular', SPOT, { color: '#0a4' })], LIT),
    'a tile': graph([cut({ x: 48, y: 70, width: 37, height: 23 }), tile(INSET)], ROUNDING),
    'a tile, blurred wide': graph(
      [cut({ x: 70, y: 70, width: 47, height: 33 }), tile(), blur(10)],
      BLURRED,
    ),
    'an image': graph(
      [
        [
          {
            type: 'image',
            src,
            x: 20,
            y: 15,
            width: 40,
            height: 80,
            fit: 'contain',
            region: { x: 20, y: 15, width: 40, height: 80 },
          },
          `<feImage href="${src}"/>`,
        ],
        [{ type: 'composite', in2: 'SourceGraphic' }, '<feComposite in2="SourceGraphic"/>'],
      ],
      ROUNDING,
    ),
    'a group with no items is flooded': graph([flood('teal', INSET)], EXACT, { items: [] }),
  }),
  { layered: true, pictures },
);
