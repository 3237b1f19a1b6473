// A scene with what version 2 of the file added. Each item is mostly blue, in a cell of 40 pixels of its own.
const box = { x: 5, y: 5, width: 30, height: 30 };
const stops = ['blue', 'blue'];
const light = { type: 'distant', azimuth: 0, elevation: 90 };
const square = { type: 'rect', ...box, color: 'blue' };
const filtered = (...filter) => ({ type: 'group', filter, items: [square] });
const thenBlue = { type: 'flood', color: 'blue', region: box };

const items = [
  { ...square, opacity: 1, hitWidth: 4, data: { kept: [1, 'a'] } },
  { type: 'rect', ...box, fill: 'var(--absent, blue)', stroke: 'blue', paintOrder: 'stroke' },
  { type: 'ellipse', ...box, fill: { type: 'linear-gradient', stops, spreadMethod: 'reflect' } },
  {
    ...{
      type: 'ellipse',
      ...box,
      fill: 'none',
      strokeWidth: 6,
      vectorEffect: 'non-scaling-stroke',
    },
    stroke: { type: 'radial-gradient', stops, units: 'objectBoundingBox', focus: [0.4, 0.4] },
  },
  {
    ...{
      type: 'polyline',
      points: new Float32Array([8, 20, 24, 20]),
      fill: 'none',
      stroke: 'blue',
    },
    ...{ strokeWidth: 4, markerStart: 'circle', markerEnd: { d: 'M0 -1L2 0L0 1z' } },
  },
  {
    ...{ type: 'points', positions: new Float64Array([20, 20]), size: [20], shape: 'square' },
    color: new Uint8Array([0, 0, 255, 255]),
  },
  {
    ...{ type: 'text', x: 5, y: 0, text: 'H', font: 'bold 32px sans-serif', editable: true },
    ...{ fill: 'blue', stroke: 'blue', strokeWidth: 2 },
  },
  {
    type: 'group',
    isolation: 'isolate',
    items: [
      square,
      { type: 'group', blendMode: 'destination-out', items: [{ ...square, width: 9 }] },
    ],
  },
  filtered({ type: 'turbulence', baseFrequency: 0.1, seed: 2, region: box }, thenBlue),
  filtered({ type: 'convolve-matrix', order: 1, kernelMatrix: [1] }),
  filtered({ type: 'diffuse-lighting', light, color: 'blue' }),
];

export const everything2 = {
  items: items.map((item, at) => ({
    ...item,
    id: `${at} ${item.type}`,
    transform: `translate(${(at % 10) * 40}px, ${Math.floor(at / 10) * 40}px)`,
  })),
  children: [
    { fixed: true, pointerEvents: 'none', items: [{ ...square, y: 125, id: 'fixed' }] },
    { visible: false, items: [{ ...square, color: 'red', id: 'hidden' }] },
  ],
};
