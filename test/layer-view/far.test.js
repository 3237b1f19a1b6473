import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { expectAlike } from '../support/pixels.js';
import { group, makeView, rect, SETUPS, text } from '../support/views.js';

/** One of each way to draw, with its top left at `x`, `y`. */
function sampler(x, y) {
  const box = (left, top) => ({ x: x + left, y: y + top, width: 41, height: 31 });
  const card = (left, top, more) => ({ ...rect(0, 0, 0, 0, 'teal', more), ...box(left, top) });
  const turned = (...items) =>
    group({ transform: 'matrix(1, 0.25, -0.25, 1, 0, 0)', transformOrigin: [x, y] }, ...items);
  return [
    card(3, 3, { id: 'card' }),
    card(53, 3, { radius: 9 }),
    text(x + 103, y + 3, 'Label', { id: 'label' }),
    text(x + 163, y + 3, 'Two lines', { width: 45 }),
    { type: 'linear-gradient', ...box(233, 3), stops: ['#f00', '#00f'] },
    { type: 'border', ...box(3, 53), thickness: 3, style: 'dashed' },
    { type: 'box-shadow', ...box(63, 53), blur: 6 },
    { type: 'line', x1: x + 123, y1: y + 53, x2: x + 153, y2: y + 93, thickness: 3 },
    {
      type: 'path',
      id: 'path',
      d: `M${x + 173} ${y + 53}h41v31h-41z`,
      stroke: 'red',
      strokeWidth: 2,
    },
    card(233, 53, { clip: { ...box(243, 63), radius: 9 } }),
    card(3, 103, { clip: { path: `M${x + 13} ${y + 113}h11v11h-11z` } }),
    group({ filter: 'blur(2px)', opacity: 0.5 }, card(63, 103)),
    group(
      { transform: `translate(${x + 123}px, ${y + 103}px)` },
      rect(0, 0, 9, 9, 'navy', { id: 'in' }),
    ),
    turned(card(203, 63), card(263, 53, { clip: { ...box(273, 63), radius: 9 } })),
  ];
}

const SIZE = { width: 300, height: 180 };
const PROBES = [
  [2.5, 9],
  [3.5, 9],
  [110, 12],
  [171.5, 60],
  [172.5, 60],
  [124, 104],
];

describe('a scene far from its origin', () => {
  useStage();

  for (const setup of SETUPS) {
    it(`is drawn and hit as one at it is (${Object.values(setup)})`, async () => {
      const near = makeView({ ...SIZE, ...setup }, new Layer({ items: sampler(0, 0) }));
      const far = makeView({ ...SIZE, ...setup });
      const hits = (view) => PROBES.map((point) => view.hitTest(...point).map(({ id }) => id));
      expect(hits(near)).to.eql([[], ['card'], ['label'], [], ['path'], ['in']]);
      // The tiles lie the same way under each, since a tile's corner has a part in dithering.
      for (const [x, y] of [
        [34_000_128, 0],
        [1_700_000_000_000, -(2 ** 33)],
        [-(2 ** 45), 2 ** 45 - 256],
      ]) {
        const layer = new Layer({ items: sampler(x, y), transform: `translate(${-x}px, ${-y}px)` });
        far.root.children[0]?.remove();
        far.root.append(Layer.fromJSON(JSON.stringify(layer)));
        expectAlike(await far.snapshot(), await near.snapshot(), { max: 1 });
        expect(hits(far)).to.eql(hits(near));
      }
    });
  }

  it('keeps every digit of a transform, as a string and through a scene file', () => {
    const x = 2 ** 45 - 1;
    for (const transform of [
      `translate(${-x}px)`,
      `rotate(0deg) TranslateX( ${-x}px ) /* ) */ translateY(calc(1px - 1px))`,
      `scale(0.5) matrix(2, 0, 0, 2, ${-2 * x}, 0)`,
      `translate3d(${-x}px, 0, 0px)`,
      new DOMMatrix([1, 0, 0, 1, -x, 0]),
    ]) {
      const saved = JSON.stringify(new Layer({ transform, items: [rect(x + 3, 0, 5, 5, 'red')] }));
      const layer = Layer.fromJSON(saved);
      expect(makeView({}, layer).boundsOf(layer).x, String(transform)).to.equal(3);
    }
  });
});
