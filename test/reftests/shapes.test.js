// Each scene is drawn from items, and by the browser from SVG that says the same.
import { draw, solid } from '../support/pictures.js';
import { expectAlike } from '../support/pixels.js';
import { EDGES, reftests, ROUNDING } from '../support/reftest.js';
import { serve } from '../support/server.js';
import { group, rect } from '../support/views.js';

const BOX = { x: 15, y: 15, width: 100, height: 80 };
const AS_RECT = 'x="15" y="15" width="100" height="80"';
const AS_ELLIPSE = 'cx="65" cy="55" rx="50" ry="40"';
const ZIGZAG = [20, 85, 45, 25, 75, 80, 110, 30];
const CURVE = 'M20 80C30 0 70 30 70 55A22 22 0 0 0 110 60';
const FLAG = { d: 'M0-3L9 0L0 3Z', fill: 'gold', stroke: 'red', strokeWidth: 0.5, orient: 'auto' };
const STOPS = [{ color: 'red', offset: 0.1 }, 'gold', { color: 'blue', offset: 0.9 }];
const AS_STOPS = `<stop offset=".1" stop-color="red"/><stop offset=".5" stop-color="gold"/><stop offset=".9" stop-color="blue"/>`;

const box = (fields) => ({ type: 'rect', ...BOX, ...fields });
const ellipse = (fields) => ({ type: 'ellipse', ...BOX, ...fields });
const zigzag = (fields) => ({ type: 'polyline', points: new Float32Array(ZIGZAG), ...fields });
const curve = (fields) => ({ type: 'path', d: CURVE, fill: 'none', ...fields });
const like = (item, svg, compare = EDGES) => ({ items: [item].flat(), like: { svg }, compare });

/** Engines resample a turned picture once or twice, which softens it by different amounts. */
const RESAMPLED = (ours, theirs) => expectAlike(ours, theirs, { max: 30, mean: 1.5 });

reftests('shapes draw as SVG draws them', () => ({
  'an ellipse is black by default': like(ellipse(), `<ellipse ${AS_ELLIPSE}/>`),
  'an ellipse with a translucent stroke over its fill': like(
    ellipse({ fill: 'gold', stroke: '#00f8', strokeWidth: 12 }),
    `<ellipse ${AS_ELLIPSE} fill="gold" stroke="#00f8" stroke-width="12"/>`,
  ),
  'an ellipse’s dashes start at its right': like(
    ellipse({ fill: 'none', stroke: 'teal', strokeWidth: 4, strokeDasharray: [70, 25] }),
    `<ellipse ${AS_ELLIPSE} fill="none" stroke="teal" stroke-width="4" stroke-dasharray="70 25"/>`,
  ),
  'a rectangle’s stroke is centred on its edge': like(
    box({ color: 'gold', stroke: 'navy', strokeWidth: 10 }),
    `<rect ${AS_RECT} fill="gold" stroke="navy" stroke-width="10"/>`,
    ROUNDING,
  ),
  'a rectangle with a fill is not snapped': like(
    box({ x: 15.5, fill: 'teal' }),
    `<rect x="15.5" y="15" width="100" height="80" fill="teal"/>`,
    ROUNDING,
  ),
  'a rounded rectangle’s dashes': like(
    box({
      radius: 20,
      fill: 'none',
      stroke: 'navy',
      strokeWidth: 4,
      strokeDasharray: [50, 20],
      strokeDashoffset: 8,
    }),
    `<rect ${AS_RECT} rx="20" fill="none" stroke="navy" stroke-width="4" stroke-dasharray="50 20" stroke-dashoffset="8"/>`,
  ),
  'a shape with no width has no stroke': like(
    [box({ fill: 'gold' }), ellipse({ width: 0, stroke: 'red', strokeWidth: 9 })],
    `<rect ${AS_RECT} fill="gold"/>`,
    ROUNDING,
  ),
  'a polyline is filled but not closed': like(
    zigzag({ fill: 'gold', stroke: 'navy', strokeWidth: 6 }),
    `<polyline points="${ZIGZAG}" fill="gold" stroke="navy" stroke-width="6"/>`,
  ),
  'a polyline’s caps, joins and dashes': like(
    zigzag({
      fill: 'none',
      stroke: 'navy',
      strokeWidth: 8,
      strokeLinecap: 'round',
      strokeLinejoin: 'bevel',
      strokeDasharray: [40, 14],
    }),
    `<polyline points="${ZIGZAG}" fill="none" stroke="navy" stroke-width="8" stroke-linecap="round" stroke-linejoin="bevel" stroke-dasharray="40 14"/>`,
  ),
  'a miter limit of 10': like(
    zigzag({
      points: [45, 49.5, 75, 55, 45, 60.5],
      fill: 'none',
      stroke: 'navy',
      strokeWidth: 16,
      strokeMiterlimit: 10,
    }),
    `<polyline points="45,49.5 75,55 45,60.5" fill="none" stroke="navy" stroke-width="16" stroke-miterlimit="10"/>`,
  ),
  'a polygon with a fill rule': like(
    zigzag({
      points: [65, 10, 92, 98, 20, 42, 110, 42, 38, 98],
      closed: true,
      fillRule: 'evenodd',
      fill: 'teal',
      stroke: '#000',
      strokeWidth: 2,
    }),
    `<polygon points="65,10 92,98 20,42 110,42 38,98" fill-rule="evenodd" fill="teal" stroke="#000" stroke-width="2"/>`,
  ),
  'a stroke below the fill': like(
    ellipse({ fill: 'gold', stroke: 'navy', strokeWidth: 16, paintOrder: 'stroke' }),
    `<ellipse ${AS_ELLIPSE} fill="gold" stroke="navy" stroke-width="16" paint-order="stroke"/>`,
  ),
  'opacity applies to fill and stroke as one': like(
    box({ fill: 'red', stroke: 'navy', strokeWidth: 16, opacity: 0.5 }),
    `<rect ${AS_RECT} fill="red" stroke="navy" stroke-width="16" opacity=".5"/>`,
    ROUNDING,
  ),
  'a translucent rectangle hides nothing': like(
    [box({ color: 'navy' }), rect(0, 0, 130, 90, 'red', { opacity: 0.5 })],
    `<rect ${AS_RECT} fill="navy"/><rect width="130" height="90" fill="red" opacity=".5"/>`,
    ROUNDING,
  ),
  'a transform about an origin, with a clip inside it': {
    ...like(
      box({
        color: 'teal',
        transform: 'rotate(30deg) scale(0.8)',
        transformOrigin: [65, 55],
        clip: { x: 0, y: 0, width: 80, height: 200 },
      }),
      `<rect x="15" y="15" width="65" height="80" fill="teal" transform="translate(65 55) rotate(30) scale(.8) translate(-65 -55)"/>`,
    ),
    // Firefox draws the slanted edge of the file's clip fainter than a shape's.
    exported: EDGES,
  },
  'a stroke that does not scale': like(
    group(
      { transform: 'scale(5, 0.5)' },
      ellipse({
        x: 3,
        y: 30,
        width: 20,
        height: 160,
        fill: 'gold',
        stroke: 'navy',
        strokeWidth: 10,
        vectorEffect: 'non-scaling-stroke',
      }),
    ),
    `<ellipse cx="13" cy="110" rx="10" ry="80" transform="scale(5 .5)" fill="gold" stroke="navy" stroke-width="10" vector-effect="non-scaling-stroke"/>`,
  ),
  'dashes that do not scale, on a level line': like(
    zigzag({
      points: [200, 500, 1100, 500],
      transform: 'scale(0.1)',
      stroke: 'navy',
      strokeWidth: 30,
      strokeDasharray: [20, 10],
      vectorEffect: 'non-scaling-stroke',
    }),
    `<path d="M20 50H110" stroke="navy" stroke-width="30" stroke-dasharray="20 10"/>`,
  ),
  // WebKit also marks the middle of an arc, so the dot is drawn by itself.
  'arrows point outwards, in the stroke’s colour': like(
    curve({
      stroke: 'teal',
      strokeWidth: 4,
      markerStart: 'arrow',
      markerMid: 'circle',
      markerEnd: 'arrow',
    }),
    `<marker id="arrow" orient="auto-start-reverse" overflow="visible"><path d="M1.5 0L-3.5 2.5V-2.5Z" fill="teal"/></marker>
     <circle cx="70" cy="55" r="8" fill="teal"/>
     <path d="${CURVE}" fill="none" stroke="teal" stroke-width="4" marker-start="url(#arrow)" marker-end="url(#arrow)"/>`,
  ),
  // WebKit turns the markers at a closing line wrongly, so these are placed as the specification says.
  'markers turn halfway at a polygon’s corners': like(
    zigzag({
      points: [25, 25, 105, 25, 105, 85, 25, 85],
      closed: true,
      fill: 'none',
      stroke: 'navy',
      strokeWidth: 2,
      paintOrder: 'markers',
      ...{ markerStart: FLAG, markerMid: FLAG, markerEnd: FLAG },
    }),
    [
      '25 25) rotate(-45',
      '105 25) rotate(45',
      '105 85) rotate(135',
      '25 85) rotate(225',
      '25 25) rotate(-45',
    ]
      .map(
        (place) =>
          `<path d="${FLAG.d}" fill="gold" stroke="red" stroke-width=".5" transform="translate(${place}) scale(2)"/>`,
      )
      .join('') + '<path d="M25 25H105V85H25Z" fill="none" stroke="navy" stroke-width="2"/>',
  ),
  'a line with no length has its caps': like(
    [
      curve({ d: 'M30 30L30 30', stroke: 'teal', strokeWidth: 20, strokeLinecap: 'round' }),
      curve({ d: 'M70 30ZM60 60H110', stroke: 'teal', strokeWidth: 20, strokeLinecap: 'square' }),
      zigzag({ points: [30, 80, 30, 80], stroke: 'teal', strokeWidth: 20, strokeLinecap: 'round' }),
      zigzag({ points: [70, 90, 70, 90], stroke: 'teal', strokeWidth: 20 }),
    ],
    `<g fill="teal"><circle cx="30" cy="30" r="10"/><circle cx="30" cy="80" r="10"/><path d="M60 20H80V40H60ZM50 50H120V70H50Z"/></g>`,
  ),
  'markers of constant size': like(
    zigzag({
      points: [2, 160, 11, 60],
      transform: 'scale(10, 0.5)',
      stroke: 'teal',
      strokeWidth: 5,
      vectorEffect: 'non-scaling-stroke',
      markerStart: { d: 'M-2-2H2V2H-2Z', orient: 0 },
      markerEnd: 'arrow',
    }),
    `<marker id="tip" orient="auto" overflow="visible"><path d="M1.5 0L-3.5 2.5V-2.5Z" fill="teal"/></marker>
     <path d="M20 80L110 30" stroke="teal" stroke-width="5" marker-end="url(#tip)"/><rect x="10" y="70" width="20" height="20" fill="teal"/>`,
  ),
  'points with a size and a colour each': like(
    {
      type: 'points',
      positions: new Float32Array([30.3, 30, 40, 36.6, 90, 70]),
      size: [20, 15, 7],
      color: ['red', '#00f8', 'teal'],
    },
    `<circle cx="30.3" cy="30" r="10" fill="red"/><circle cx="40" cy="36.6" r="7.5" fill="#00f8"/><circle cx="90" cy="70" r="3.5" fill="teal"/>`,
  ),
  'square points in the view’s pixels': like(
    {
      type: 'points',
      positions: [3, 300, 3.55, 355],
      size: 20,
      shape: 'square',
      color: new Uint8Array([255, 0, 0, 255, 0, 0, 255, 128]),
      transform: 'scale(10, 0.1)',
      vectorEffect: 'non-scaling-stroke',
    },
    `<rect x="20" y="20" width="20" height="20" fill="red"/><rect x="25.5" y="25.5" width="20" height="20" fill="#0000ff80"/>`,
    ROUNDING,
  ),
  'large points, stretched': like(
    {
      type: 'points',
      positions: [25, 40, 40, 70],
      size: 40,
      color: 'teal',
      transform: 'scale(2, 1)',
      opacity: 0.5,
    },
    `<g fill="teal" opacity=".5"><ellipse cx="50" cy="40" rx="40" ry="20"/><ellipse cx="80" cy="70" rx="40" ry="20"/></g>`,
  ),
}));

async function pictures() {
  const bytes = await draw(20, 20, (context) => {
    context.fillStyle = 'teal';
    context.fillRect(0, 0, 20, 20);
    context.fillStyle = context.createRadialGradient(9, 9, 0, 9, 9, 9);
    context.fillStyle.addColorStop(0, 'gold');
    context.fillStyle.addColorStop(1, 'teal');
    context.fillRect(0, 0, 20, 20);
  });
  const urlOf = async (file) =>
    (await serve(file, { headers: { 'cache-control': 'max-age=600' } })).url;
  return { src: await urlOf(bytes), plain: await urlOf(await solid('teal')) };
}

reftests(
  'gradients and patterns paint as SVG’s do',
  ({ src, plain }) => {
    const linear = (fields) => ({ type: 'linear-gradient', stops: STOPS, ...fields });
    const radial = (fields) => ({ type: 'radial-gradient', stops: STOPS, ...fields });
    const user = { units: 'userSpaceOnUse' };
    const inUser = 'gradientUnits="userSpaceOnUse"';
    let count = 0;
    /** A rectangle that is filled with the paint, or `stroked` with it. */
    const painted = (paint, tag, attributes, { inside = AS_STOPS, stroked, compare } = {}) => {
      const url = `url(#paint${++count})`;
      return like(
        box(stroked ? { fill: 'none', stroke: paint, strokeWidth: 20 } : { fill: paint }),
        `<${tag} id="paint${count}" ${attributes}>${inside}</${tag}>
         <rect ${AS_RECT} ${stroked ? `fill="none" stroke="${url}" stroke-width="20"` : `fill="${url}"`}/>`,
        compare,
      );
    };
    const tile = `<image href="${src}" width="20" height="20"/>`;
    return {
      'a gradient spans the box': painted(linear({ angle: 90 }), 'linearGradient', ''),
      'a gradient stroke': painted(linear(), 'linearGradient', 'x2="0" y2="1"', { stroked: true }),
      'fractions of the box skew a diagonal': painted(
        linear({ units: 'objectBoundingBox', from: [0, 0], to: [1, 1] }),
        'linearGradient',
        'x2="1" y2="1"',
      ),
      'a skewed gradient that repeats': painted(
        linear({
          ...user,
          from: [30, 0],
          to: [80, 0],
          spreadMethod: 'repeat',
          transform: 'skewX(20deg)',
        }),
        'linearGradient',
        `${inUser} x1="30" x2="80" spreadMethod="repeat" gradientTransform="skewX(20)"`,
      ),
      'a gradient that reflects': painted(
        linear({ from: [40, 0], to: [70, 0], spreadMethod: 'reflect' }),
        'linearGradient',
        `${inUser} x1="55" x2="85" spreadMethod="reflect"`,
      ),
      'colour and opacity mixed apart': painted(
        linear({ angle: 90, stops: ['red', '#00f0'], premultiplied: false, opacity: 0.5 }),
        'linearGradient',
        '',
        {
          inside:
            '<stop stop-color="red" stop-opacity=".5"/><stop offset="1" stop-color="blue" stop-opacity="0"/>',
        },
      ),
      'an elliptical gradient stroke keeps its width': painted(
        radial({ units: 'objectBoundingBox', center: [0.3, 0.5], size: 0.7 }),
        'radialGradient',
        'cx=".3" r=".7"',
        { stroked: true },
      ),
      'a focus with a radius': painted(
        radial({ ...user, center: [65, 55], size: 45, focus: [45, 45], focusRadius: 8 }),
        'radialGradient',
        `${inUser} cx="65" cy="55" r="45" fx="45" fy="45" fr="8"`,
      ),
      'rings that reflect about a focus': painted(
        radial({ ...user, center: [65, 55], size: 25, focus: [55, 55], spreadMethod: 'reflect' }),
        'radialGradient',
        `${inUser} cx="65" cy="55" r="25" fx="55" spreadMethod="reflect"`,
      ),
      'a path’s box is tight': like(
        curve({ stroke: linear(), strokeWidth: 10 }),
        `<linearGradient id="down" x2="0" y2="1">${AS_STOPS}</linearGradient><path d="${CURVE}" fill="none" stroke="url(#down)" stroke-width="10"/>`,
      ),
      'a pattern with gaps': painted(
        { type: 'image', src, tile: { width: 20, height: 20, gapX: 5 } },
        'pattern',
        'patternUnits="userSpaceOnUse" x="15" y="15" width="25" height="20"',
        { inside: tile },
      ),
      'a turned pattern has no seams': like(
        ellipse({
          fill: {
            type: 'image',
            src: plain,
            tile: { width: 23, height: 23 },
            transform: 'rotate(30deg)',
          },
        }),
        `<ellipse ${AS_ELLIPSE} fill="teal"/>`,
      ),
      'a turned pattern as a stroke': painted(
        {
          type: 'image',
          src,
          ...user,
          tile: { width: 20, height: 20 },
          transform: 'rotate(30deg)',
        },
        'pattern',
        'patternUnits="userSpaceOnUse" width="20" height="20" patternTransform="rotate(30)"',
        { inside: tile, stroked: true, compare: RESAMPLED },
      ),
      'a picture that fills the box': like(
        ellipse({ x: 20, y: 20, width: 20, height: 20, fill: { type: 'image', src } }),
        `<image href="${src}" x="20" y="20" width="20" height="20" style="clip-path: circle()"/>`,
      ),
    };
  },
  { pictures },
);
