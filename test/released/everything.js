// A scene with every type of item, clip and filter step, and every property of a layer. Each item with
// an id has a cell of 40×40 to itself, ten to a row, in which it is mostly pure blue.
const BLUE = '#0000ff';
const PICTURE = `data:image/svg+xml,${encodeURIComponent(
  `<svg xmlns="http://www.w3.org/2000/svg" width="30" height="30"><path d="M0 0H30V30H0Z" fill="${BLUE}"/></svg>`,
)}`;

const box = (x, y) => ({ x, y, width: 30, height: 30 });
const rect = (x, y, more) => ({ type: 'rect', ...box(x, y), color: BLUE, ...more });
const group = (x, y, more) => ({ type: 'group', items: [rect(x, y)], ...more });
const stops = [BLUE, { color: BLUE, offset: 0.9 }, 'red'];
const shadows = [{ offsetX: 1, offsetY: 1, blur: 1, color: 'gray' }];
const font = 'bold 28px sans-serif';

const FILTER_GRAPH = [
  { type: 'flood', color: 'red', result: 'flood', region: { x: 0, y: 0, width: 2, height: 2 } },
  { type: 'blur', in: 'SourceGraphic', stdDeviation: [0.5, 1], colorInterpolation: 'linearRGB' },
  { type: 'offset', dx: 1, dy: 1 },
  { type: 'morphology', operator: 'erode', radius: 1 },
  { type: 'drop-shadow', dx: 1, dy: 1, stdDeviation: 0.5, color: 'gray' },
  { type: 'color-matrix', values: [1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0] },
  {
    type: 'component-transfer',
    red: { type: 'table', values: [0, 1] },
    green: { type: 'discrete', values: [0, 1] },
    blue: { type: 'linear', slope: 1, intercept: 0 },
    alpha: { type: 'gamma', amplitude: 1, exponent: 1, offset: 0 },
  },
  { type: 'composite', in2: 'SourceAlpha', operator: 'arithmetic', k: [0, 1, 0, 0] },
  { type: 'blend', in2: 'SourceGraphic', mode: 'darken', result: 'blended' },
  { type: 'merge', inputs: ['SourceGraphic', 'blended'] },
  'saturate(1)',
];

const CELLS = {
  rect: (x, y) =>
    rect(x, y, { radius: [4, [6, 3]], zIndex: 1, cursor: 'grab', label: 'A card — “first”' }),
  text: (x, y) => ({ type: 'text', x, y, text: 'M', font, color: BLUE }),
  'laid-out text': (x, y) => ({
    ...{ type: 'text', x, y, text: 'M', font, color: BLUE, width: 30, lineHeight: '30px' },
    ...{ letterSpacing: 1, textDecoration: 'underline wavy red', shadows, lang: 'en' },
    ...{ whiteSpace: 'normal', wordBreak: 'break-all', overflowWrap: 'anywhere', maxLines: 1 },
    ...{ textAlign: 'center', direction: 'auto', textOverflow: 'clip', selectable: true },
    cell: { table: 'prices', row: 0, column: 0 },
  }),
  'rich-text': (x, y) => ({
    ...{ type: 'rich-text', x, y, font: '10px/20px sans-serif' },
    runs: [
      '.',
      { text: '.', color: 'red', background: 'yellow' },
      { src: PICTURE, alt: 'A square', width: 20, height: 20, verticalAlign: 'top' },
    ],
  }),
  image: (x, y) => ({
    ...{ type: 'image', ...box(x, y), src: PICTURE },
    ...{ radius: 3, fit: 'cover', position: [0, 1], rendering: 'pixelated' },
  }),
  'tiled image': (x, y) => ({
    ...{ type: 'image', ...box(x, y), src: PICTURE },
    tile: { width: 12, height: 12, gapX: 2, gapY: 2 },
  }),
  'linear-gradient': (x, y) => ({ type: 'linear-gradient', ...box(x, y), stops, angle: 45 }),
  'repeating gradient': (x, y) => ({
    ...{ type: 'linear-gradient', ...box(x, y), stops },
    ...{ from: [0, 0], to: [15, 0], repeating: true },
  }),
  'radial-gradient': (x, y) => ({
    ...{ type: 'radial-gradient', ...box(x, y), stops },
    ...{ center: [15, 15], size: [15, 12] },
  }),
  'conic-gradient': (x, y) => ({ type: 'conic-gradient', ...box(x, y), stops, angle: 90 }),
  border: (x, y) => ({
    ...{ type: 'border', ...box(x, y), radius: 4, thickness: [8, 3] },
    ...{ color: [BLUE, 'red'], style: ['solid', 'double'] },
  }),
  outline: (x, y) => ({ type: 'outline', ...box(x, y), offset: -6, thickness: 8, color: BLUE }),
  'border-image': (x, y) => ({
    ...{ type: 'border-image', ...box(x, y), thickness: 8, src: PICTURE },
    ...{ slice: 10, repeat: ['round', 'stretch'], fill: true },
  }),
  'gradient border': (x, y) => ({
    ...{ type: 'border-image', ...box(x, y), thickness: 8 },
    gradient: { type: 'linear-gradient', stops },
  }),
  'box-shadow': (x, y) => ({
    ...{ type: 'box-shadow', ...box(x, y), radius: 2, color: BLUE },
    ...{ offsetX: 1, offsetY: 1, blur: 2, spread: 8, inset: true },
  }),
  line: (x, y) => ({
    ...{ type: 'line', x1: x, y1: y + 15, x2: x + 30, y2: y + 15 },
    ...{ thickness: 6, color: BLUE, style: 'wavy', amplitude: 3 },
  }),
  path: (x, y) => ({
    ...{ type: 'path', d: `M${x} ${y}h30q0 30-15 30a15 30 0 0 1-15-30z` },
    ...{ fill: BLUE, fillRule: 'evenodd', stroke: 'red', strokeWidth: 1, strokeMiterlimit: 2 },
    ...{ strokeLinecap: 'round', strokeLinejoin: 'bevel' },
    ...{ strokeDasharray: [3, 2], strokeDashoffset: 1 },
  }),
  // The red square is erased, and the blue one is drawn after that.
  clear: (x, y) => ({
    type: 'group',
    isolation: 'isolate',
    items: [
      rect(x, y, { color: 'red' }),
      { type: 'clear', ...box(x, y), radius: 1 },
      rect(x, y, { width: 10, height: 10 }),
    ],
  }),
  'hit-area': (x, y) => ({
    type: 'group',
    items: [rect(x, y, { pointerEvents: 'none' }), { type: 'hit-area', id: 7, ...box(x, y) }],
  }),
  clips: (x, y) =>
    rect(x, y, {
      clip: [
        { ...box(0, 0), radius: 8, transform: `translate(${x}px, ${y}px)` },
        { path: `M${x} ${y}h9v9z`, fillRule: 'evenodd', invert: true },
        { ...box(x, y), src: PICTURE, mode: 'alpha' },
      ],
    }),
  effects: (x, y) =>
    group(x, y, {
      ...{ transform: 'rotate(90deg)', transformOrigin: [x + 15, y + 15], opacity: 1, shadows },
      ...{
        blendMode: 'multiply',
        tint: 'cyan',
        filter: 'saturate(1)',
        backdropFilter: 'invert(0)',
      },
    }),
  'filter graph': (x, y) => group(x, y, { filter: FILTER_GRAPH }),
  depth: (x, y) => ({
    ...{ type: 'group', perspective: 400, perspectiveOrigin: [x, y] },
    ...{ transformStyle: 'preserve-3d', backfaceVisibility: 'hidden' },
    items: [group(x, y, { transform: 'rotateY(20deg)', transformOrigin: [x, y] })],
  }),
};

export const everything = {
  id: 'everything',
  items: Object.entries(CELLS).map(([id, make], index) => ({
    id,
    ...make((index % 10) * 40 + 5, Math.floor(index / 10) * 40 + 5),
  })),
  children: [
    {
      id: 'scroller',
      transform: new DOMMatrix().translate(0, 120),
      scroll: { ...box(5, 5), radius: 2, content: { width: 100, height: 100 } },
      ...{ scrollLeft: 20, scrollTop: 40 },
      items: [rect(25, 45)],
      children: [
        {
          id: 1,
          sticky: { x: 25, y: 5, width: 30, height: 4, top: 0 },
          items: [rect(25, 5, { height: 4, color: 'red' })],
        },
      ],
    },
    {
      id: 'layer effects',
      ...{ transform: 'translate(40px, 120px)', transformOrigin: [1, 1], zIndex: 2, opacity: 1 },
      ...{ transformStyle: 'preserve-3d', backfaceVisibility: 'hidden', isolation: 'isolate' },
      ...{ perspective: 500, perspectiveOrigin: [20, 20], clip: box(5, 5), shadows },
      ...{ blendMode: 'darken', filter: 'contrast(1)', tint: 'cyan', backdropFilter: 'blur(1px)' },
      items: [rect(5, 5)],
    },
    {
      // Not every browser has WebGL2, so this layer is empty.
      id: 'shader',
      shader: {
        source: 'uniform float k; vec4 shade(vec2 position) { return k * source(position); }',
        uniforms: { k: 1 },
        reach: 1,
      },
    },
  ],
};
