// Valid inputs for each parser, between them using all of its syntax.
import { apng, avif, gif, webp } from '../../support/animations.js';
import * as pictures from '../../support/pictures.js';
import { randomJpeg, SAMPLINGS, SCRIPTS } from '../../support/random-jpeg.js';

const bytesOf = async (file) => [...new Uint8Array(await (await file).arrayBuffer())];
const small = (type) => pictures.solid('teal', 8, 8, type);

const FRAMES = [
  { color: [255, 0, 0, 255], dispose: 'clear' },
  { color: [0, 0, 255, 255], x: 2, y: 4, width: 6, height: 6, hole: true, replaces: true },
  { color: [0, 255, 0, 255], delay: 20 },
];
const all = (files) => Promise.all(files.map(bytesOf));
const bmp = (...fields) => [66, 77, ...Array(12).fill(0), ...fields, ...Array(30).fill(0)];
const jpeg = await small('image/jpeg');

export const ANIMATIONS = {
  gif: await all([gif(FRAMES), gif(FRAMES, { repeats: 0 }), pictures.blinkingGif()]),
  png: await all([apng(FRAMES), apng(FRAMES, { cover: [9, 9, 9, 255], repeats: 2 })]),
  webp: await all([webp(FRAMES), webp(FRAMES, { repeats: 3 })]),
};

export const FILES = [
  ...Object.values(ANIMATIONS).map(([first]) => first),
  ...(await all([
    pictures.withOrientation(jpeg, 6),
    pictures.withOrientation(jpeg, 3, true),
    pictures.withResolution(jpeg, 4, 4, 144),
    small('image/png'),
    small('image/webp'),
    avif().slice(0, 300),
  ])),
  bmp(40, 0, 0, 0, 8, 0, 0, 0, 0xf8, 0xff, 0xff, 0xff, 1, 0, 32, 0),
  bmp(12, 0, 0, 0, 8, 0, 8, 0),
];

export const SCANS = Object.values(SAMPLINGS).flatMap((sampling, n) =>
  [undefined, Object.values(SCRIPTS)[n % 3]].map((script) => [
    ...randomJpeg({
      width: 40,
      height: 30,
      sampling,
      script,
      restart: (n + (n >> 2)) % 3,
      wideTables: n === 4,
    }),
  ]),
);

const png = await small('image/png');
const stated = `--frame\r\nContent-Type: image/png\r\nContent-Length: ${png.size}\r\n\r\n`;
export const STREAMS = await all(
  [
    [stated, png, '\r\n', stated, png, '\r\n--frame--\r\n'],
    ['--frame\nContent-Type: image/jpeg\n\n', jpeg, '\n--frame\nX-Time: 1\n\n', png],
    ['Content-Type: image/png\r\n\r\n', png, '----other\r\n\r\n', png, '\r\n----other\r\n'],
  ].map((parts) => new Blob(parts)),
);
export const STREAM_TYPES = ['; boundary=frame', ';boundary="--frame"; x=y', ''].map(
  (rest) => `multipart/x-mixed-replace${rest}`,
);

export const SRCSETS = [
  'a.png 1x, b.png 2.5x, c.png',
  'a.png 100w, data:image/png;base64,AA== 200w 90h,, c.png 4e1x (one, two)',
];
export const SIZES = [
  '(max-width: 600px) 50vw, (min-width: 9em) and (orientation: portrait) 20em, 300px',
  'auto, not (width > 1px)calc(100vw - 2 * 8px) /* note */, min(10px, 2.5vh)',
];

export const HEADERS = {
  'cache-control': ['public, max-age=3600', 'private="x", no-cache, max-age="60", no-store'],
  age: ['30'],
  date: ['Sun, 06 Nov 2994 08:49:37 GMT'],
  expires: ['Sunday, 06-Nov-94 08:49:37 GMT', 'Sun, 06 Nov 2995 08:49:37 GMT'],
  'last-modified': ['Sun Nov  6 08:49:37 1994'],
  vary: ['Accept, Cookie', '*'],
  'content-type': ['image/png; charset=x', ...STREAM_TYPES],
};

export const CSS_VALUES = {
  color: [
    ...['teal', '#12345678', 'rgb(1 2 3 / 50%)', 'hsl(120deg 50% 50%)', 'oklch(0.5 0.1 20 / 0.5)'],
    ...['color(display-p3 1 0 0.5)', 'color-mix(in srgb, red 20%, blue)', 'rgb(from red r g 9)'],
  ],
  font: ['12px serif', 'italic 700 9.5pt/1.4 "A B", \'C\', sans-serif', '16px/20px monospace'],
  filter: [
    'blur(2px) hue-rotate(0.25turn) drop-shadow(1px 2pt 3px rgb(0 0 0 / 50%))',
    'brightness(150%) contrast(2) invert() saturate(0.5) grayscale(1) sepia(1e-1) opacity(50%)',
  ],
  transform: [
    'translate(4px, 2px) rotate(9deg) scale(2)',
    'perspective(90px) rotateY(1rad)',
    'matrix(1, 0, 0, 1, 2, 3) skew(1deg, 2deg) rotate3d(1, 2, 3, 4deg) translateZ(5px)',
  ],
  textDecoration: ['underline wavy red 2px', 'overline line-through double rgb(1 2 3) 10%'],
  lineHeight: ['20.5px'],
};

export const PATHS = [
  'M0 0H20V20h-5v-5L3,4l1-1z',
  'm1 2 3 4C1 2 3 4 5 6s1e1 .5.5 4Q1 2 3 4t5 6T7 8',
  'M10 10A5 8 30 1 0 20 20a1 1 0 0110 10Z',
];

export const ENCODER_OPTIONS = [
  'transparency=no; frames=2; plays=3;skipfirstframe=yes',
  'quality=80',
  'delay=40;dispose=previous;blend=over;xoffset=0;yoffset=0',
];

const BOX = { x: 4, y: 4, width: 40, height: 30 };
const stops = ['red', { color: 'blue', offset: 0.5 }];
const tile = { width: 9, height: 9, gapX: 1 };
const src = `data:image/png;base64,${btoa(String.fromCharCode(...(await bytesOf(png))))}`;
const shadows = [{ offsetX: 1, offsetY: 2, blur: 3, color: 'gray' }];
const filter = [
  { type: 'blur', stdDeviation: [1, 2], result: 'a' },
  { type: 'offset', dx: 2, dy: 1 },
  { type: 'morphology', radius: 1, operator: 'dilate' },
  { type: 'component-transfer', red: { type: 'table', values: [0, 1] } },
  { type: 'composite', in2: 'a', operator: 'arithmetic', k: [0, 1, 1, 0], region: BOX },
];
const ITEMS = [
  { type: 'rect', ...BOX, id: 1, label: 'a', color: 'teal', radius: [2, [3, 4]], zIndex: 1 },
  { type: 'image', ...BOX, src, fit: 'cover', position: [0.5, 0.5], tile },
  { type: 'border', ...BOX, thickness: [1, 2, 3, 4], style: ['dashed', 'dotted'], radius: 5 },
  { type: 'outline', ...BOX, thickness: 2, offset: 1, style: 'dotted' },
  { type: 'border-image', ...BOX, src, thickness: 4, slice: 2, repeat: ['round', 'repeat'] },
  { type: 'box-shadow', ...BOX, ...shadows[0], spread: 2, radius: 3, inset: true },
  { type: 'linear-gradient', ...BOX, stops, repeating: true, from: [0, 0], to: [9, 9] },
  { type: 'radial-gradient', ...BOX, stops, repeating: true, center: [9, 9], size: 5, tile },
  { type: 'conic-gradient', ...BOX, stops, repeating: true, angle: 20 },
  { type: 'line', x1: 0, y1: 9, x2: 50, y2: 20, thickness: 2, style: 'wavy', amplitude: 2 },
  { type: 'line', x1: 0, y1: 9, x2: 50, y2: 9, thickness: 2, style: 'dotted' },
  { type: 'path', d: PATHS[2], stroke: 'red', strokeWidth: 2, strokeDasharray: [2, 1] },
  { type: 'text', x: 1, y: 2, text: 'Hello', font: '12px serif', letterSpacing: 1, shadows },
  {
    ...{ type: 'text', x: 1, y: 2, width: 40, maxLines: 2, lineHeight: 1.2, selectable: true },
    runs: ['One ', { text: 'two', textDecoration: 'underline wavy 1px' }, { src, width: 9 }],
  },
];
const EFFECTS = [
  { opacity: 0.5, transform: 'rotate(9deg) scale(1.5)', transformOrigin: [9, 9] },
  { clip: [{ ...BOX, radius: 4 }, { path: PATHS[0] }], blendMode: 'multiply' },
  { filter: 'blur(2px)', shadows, tint: 'red' },
  { filter },
  { transform: 'perspective(90px) rotateY(20deg)', transformStyle: 'preserve-3d' },
  { clip: BOX, backdropFilter: 'blur(1px)' },
];
export const SCENES = ITEMS.map((item, at) => ({
  format: 'moz-elements/scene',
  version: 1,
  root: {
    items: [item],
    children: [
      { ...EFFECTS[at % EFFECTS.length], items: [item] },
      at % 2
        ? { scroll: { ...BOX, content: { height: 90 } }, scrollTop: 5, children: [] }
        : { items: [{ type: 'group', ...EFFECTS[(at / 2) % EFFECTS.length], items: [ITEMS[0]] }] },
    ],
  },
}));
