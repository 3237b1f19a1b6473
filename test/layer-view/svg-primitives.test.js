// What a single small picture cannot show: seams, edits, zoom, limits and errors.
import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { quadrants } from '../support/pictures.js';
import { BLUE, crop, expectAlike, pixel, RED } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { group, makeView, rect, SETUPS } from '../support/views.js';
import { outcome } from '../support/wait.js';

const REGION = { x: 0, y: 0, width: 120, height: 100 };
const SHAPES = [
  rect(0, 0, 70, 60, '#c25'),
  rect(50, 35, 70, 65, '#5be8'),
  rect(20, 70, 9, 9, 'green'),
];
const noise = { type: 'turbulence', baseFrequency: 0.06, numOctaves: 2, result: 'map' };
const smear = { type: 'convolve-matrix', order: 5, kernelMatrix: Array(25).fill(1).with(3, 9) };
const light = { type: 'spot', x: 10, y: 5, z: 60, pointsAtX: 70, pointsAtY: 50 };
const tiles = (region) => [{ type: 'offset', region }, { type: 'tile' }];

const FILTERS = Object.entries({
  turbulence: [{ ...noise, stitchTiles: true }],
  displacement: [
    { type: 'flood', color: '#f008', region: { ...REGION, y: 30 }, result: 'map' },
    { type: 'displacement-map', in: 'SourceGraphic', in2: 'map', scale: 24, xChannelSelector: 'R' },
  ],
  'duplicating convolution': [smear],
  'wrapping convolution': [{ ...smear, edgeMode: 'wrap' }],
  diffuse: [{ type: 'diffuse-lighting', light, surfaceScale: 4 }],
  specular: [{ type: 'specular-lighting', light, color: 'red' }],
  'small tile': tiles({ x: 45, y: 30, width: 31, height: 17 }),
  'large tile': tiles({ x: 15, y: 20, width: 90, height: 70 }),
}).map(([name, steps]) => [name, steps.map((step) => ({ region: REGION, ...step }))]);

/** Dividing by a small alpha would make much of a rounding. */
const paper = () => new Layer({ zIndex: -1, items: [rect(0, 0, 330, 320, '#fff')] });

const placed = (x, y, properties, ...items) =>
  group({ transform: `translate(${x}px, ${y}px)`, ...properties }, ...items);

describe('SVG’s own filter primitives', () => {
  useStage();

  for (const setup of SETUPS.filter(({ thread }) => thread === 'main')) {
    describe(`on ${setup.renderer}`, () => {
      const show = (...items) =>
        makeView({ ...setup, width: 330, height: 320 }, new Layer({ items }), paper());

      it('leave no seam where four tiles meet', async () => {
        const view = show();
        for (const [name, filter] of FILTERS) {
          // A filter's tiles begin at its own origin, so the contents are what must be moved.
          const moved = (step, by) => ({
            ...step,
            region: { ...step.region, x: step.region.x + by, y: step.region.y + by },
            ...(step.light && {
              light: { ...light, x: 10 + by, y: 5 + by, pointsAtX: 70 + by, pointsAtY: 50 + by },
            }),
            // The noise then repeats every 200 pixels.
            ...(step.baseFrequency && { baseFrequency: 1.28, stitchTiles: false }),
          });
          view.root.children[0].items = [0, 200].map((by) =>
            group({ filter: filter.map((step) => moved(step, by)) }, placed(by, by, {}, ...SHAPES)),
          );
          const picture = await view.snapshot();
          const across = crop(picture, { ...REGION, x: 200, y: 200 });
          expect(new Set(new Uint32Array(across.data.buffer)).size, name).to.be.above(1);
          expectAlike(across, crop(picture, REGION), { max: 1 }, name);
        }
      });

      it('are mirrored with their group', async () => {
        const view = show();
        for (const [name, filter] of FILTERS) {
          view.root.children[0].items = [
            group({ filter }, ...SHAPES),
            group({ filter, transform: 'translate(240px, 200px) scale(-1)' }, ...SHAPES),
          ];
          const picture = await view.snapshot();
          const turned = crop(picture, { ...REGION, x: 120, y: 100 });
          new Uint32Array(turned.data.buffer).reverse();
          expectAlike(turned, crop(picture, REGION), { max: 1 }, name);
        }
      });

      it('follow an edit wherever it shows', async () => {
        const wide = { x: 0, y: 0, width: 330, height: 320 };
        const filter = tiles({ x: 0, y: 0, width: 50, height: 50 }).map((step) => ({
          region: wide,
          ...step,
        }));
        const view = show(group({ filter }, rect(10, 10, 9, 9, 'red', { id: 'dot' })));
        expect(pixel(await view.snapshot(), 312, 312)).to.eql(RED);
        view.root.children[0].updateItem('dot', { color: 'blue' });
        expect(pixel(await view.snapshot(), 312, 312)).to.eql(BLUE);
      });

      it('filter a backdrop across tiles, with an image that arrives later', async () => {
        const { url } = await serve(await quadrants(40, 40));
        const clip = { x: 200, y: 200, width: 120, height: 100 };
        const filter = [
          { ...smear, region: clip, result: 'soft' },
          { type: 'image', src: url, x: 236, y: 236, width: 40, height: 40 },
          { type: 'composite', in2: 'soft' },
        ];
        const below = [rect(200, 200, 120, 100, '#fff'), placed(200, 200, {}, ...SHAPES)];
        const view = show(...below, group({ backdropFilter: filter, clip }));
        const behind = await view.snapshot();
        view.root.children[0].items = [group({ filter }, ...below)];
        expect(pixel(behind, 240, 240)).to.eql([200, 50, 50, 255]);
        expectAlike(behind, await view.snapshot(), { max: 1 });
      });
    });
  }

  it('repeat a tile at a zoom that makes it far larger than memory', async () => {
    const filter = [
      { type: 'offset', region: { x: 0, y: 0, width: 100, height: 100 } },
      { type: 'tile', region: { x: 0, y: 0, width: 900, height: 900 } },
    ];
    const transform = 'translate(100px, 100px) scale(1000) translate(-300px, -300px)';
    const items = [rect(0, 0, 100, 100, 'red'), rect(0, 0, 1, 1, 'blue')];
    const picture = await makeView({}, new Layer({ filter, transform, items })).snapshot();
    expect([pixel(picture, 99, 99), pixel(picture, 99, 100), pixel(picture, 100, 100)]).to.eql([
      RED,
      RED,
      BLUE,
    ]);
  });

  it('count towards the work that a frame is allowed', async () => {
    const heavy = { type: 'convolve-matrix', order: 16, kernelMatrix: Array(256).fill(1) };
    const layer = new Layer({
      filter: Array(40).fill(heavy),
      items: [rect(0, 0, 600, 400, 'red')],
    });
    const { error } = await outcome(makeView({}, layer));
    expect(error.message).to.contain('filters need more work');
  });

  it('name what is wrong with a step', () => {
    for (const [step, message] of [
      [{ type: 'turbulence', baseFrequency: [1, -1] }, 'baseFrequency[1] must be 0 or more'],
      [{ ...noise, numOctaves: 1.5 }, 'numOctaves must be a whole number, not 1.5'],
      [{ type: 'displacement-map', in2: 'map', scale: 1 }, 'reads "map"'],
      [{ ...smear, order: [5, 4] }, 'kernelMatrix must have 20 values, not 25'],
      [{ ...smear, order: 17, kernelMatrix: Array(289).fill(1) }, 'must have 1 to 256 values'],
      [{ ...smear, targetY: 5 }, 'targetY must be less than the order, 5'],
      [{ type: 'diffuse-lighting' }, 'light must be an object'],
      [
        { type: 'specular-lighting', light: { type: 'point', azimuth: 1 } },
        'light.azimuth is not a known',
      ],
      [{ type: 'image', ...REGION }, 'src must be a string'],
    ])
      expect(() => new Layer({ filter: [step] })).to.throw(TypeError, message);
  });
});
