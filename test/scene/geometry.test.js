import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { svgIn } from '../support/as-css.js';
import { make, useStage } from '../support/page.js';
import { randomSource } from '../support/random.js';
import { group, makeView, rect, text } from '../support/views.js';
import { thrown } from '../support/wait.js';

const SQUARE = 'M0 0H100V100H0Z';
const path = (d, more) => ({ type: 'path', id: 'it', d, ...more });
const stroked = (d, strokeWidth, more) =>
  path(d, { fill: 'none', stroke: 'red', strokeWidth, ...more });
const ellipse = (x, y, width, height, more) => ({ type: 'ellipse', x, y, width, height, ...more });
const line = (points, more) => ({ type: 'polyline', points, fill: 'none', stroke: 'red', ...more });
const area = (x, y, width, height) => ({ x, y, width, height });
const CONSTANT = { vectorEffect: 'non-scaling-stroke' };

function expectRect(actual, expected, tolerance, message) {
  const numbers = [actual.x, actual.y, actual.width, actual.height];
  numbers.forEach((each, at) =>
    expect(each, `${message}: ${numbers}`).to.be.closeTo(expected[at], tolerance),
  );
}

/** A view in no document has no compositor, so nothing here can come from pixels. */
function viewOf(items, properties) {
  const view = make('layer-view', {}, null);
  view.root.append(new Layer({ items, ...properties }));
  return view;
}

const idsAt = (view, ...place) => view.hitTest(...place).map(({ id }) => id);

describe('boundsOf', () => {
  useStage();

  it('is tight', () => {
    const sag = 500 - Math.sqrt(500 ** 2 - 50 ** 2);
    const diagonal = 50 * Math.SQRT2;
    const turned = Math.sqrt((50 ** 2 + 10 ** 2) / 2);
    const cases = {
      'a shallow arc': [path('M100 100A500 500 0 0 1 200 100'), [100, 100 - sag, 100, sag]],
      'a curve inside its controls': [path('M0 0C0 100 100 100 100 0'), [0, 0, 100, 75]],
      'a move that draws nothing': [path(`M-50-50${SQUARE}M500 500`), [0, 0, 100, 100]],
      'a stroked square': [stroked(SQUARE, 10), [-5, -5, 110, 110]],
      'butt caps': [stroked('M0 0H100', 10), [0, -5, 100, 10]],
      'round caps': [stroked('M0 0L30 40', 10, { strokeLinecap: 'round' }), [-5, -5, 40, 50]],
      'a round pen': [
        stroked('M0 0L30 40V0', 10, { strokeLinecap: 'round', strokeLinejoin: 'round' }),
        [-5, -5, 40, 50],
      ],
      'square caps': [stroked('M0 0L30 40', 10, { strokeLinecap: 'square' }), [-7, -7, 44, 54]],
      'a miter': [stroked('M0 0L40 30L0 60', 6), [-1.8, -2.4, 46.8, 64.8]],
      'a miter past its limit': [
        stroked('M0 0L40 30L0 60', 6, { strokeMiterlimit: 1.5 }),
        [-1.8, -2.4, 43.6, 64.8],
      ],
      'an arrow': [stroked('M0 0H100', 2, { markerEnd: 'arrow' }), [0, -5, 103, 10]],
      'a turned ellipse': [
        ellipse(-50, -10, 100, 20, { transform: 'rotate(45deg)' }),
        [-turned, -turned, turned * 2, turned * 2],
      ],
      'a circle in a turned group': [
        group({ transform: 'rotate(45deg)' }, ellipse(-50, -50, 100, 100)),
        [-50, -50, 100, 100],
      ],
      'a turned square': [
        rect(0, 0, 100, 100, 'red', { transform: 'rotate(45deg)' }),
        [-diagonal, 0, diagonal * 2, diagonal * 2],
      ],
      'a clip': [rect(0, 0, 100, 100, 'red', { clip: area(20, 30, 500, 10) }), [20, 30, 80, 10]],
      'a hit width': [line([0, 0, 100, 0], { hitWidth: 30 }), [0, -0.5, 100, 1]],
      'dots of two sizes': [
        { type: 'points', positions: [0, 0, 50, 20], size: [2, 10] },
        [-1, -1, 56, 26],
      ],
      'a stroke in the view’s pixels': [
        line([0, 5, 100, 5], { strokeWidth: 9, ...CONSTANT }),
        [0, 5, 100, 0],
      ],
      'a far line': [line([2 ** 40, 0, 2 ** 40 + 8, 0], { strokeWidth: 2 }), [2 ** 40, -1, 8, 2]],
    };
    for (const [name, [item, expected]] of Object.entries(cases))
      expectRect(
        new Layer({ items: [{ ...item, id: 'it' }] }).boundsOf('it'),
        expected,
        0.02,
        name,
      );
  });

  it('agrees with the pixels of random strokes', async () => {
    const random = randomSource(7);
    const pick = (...list) => list[Math.floor(random(list.length))];
    const points = (count) => Array.from({ length: count * 2 }, () => 70 + random(60)).join(' ');
    const items = Array.from({ length: 12 }, (_, id) =>
      stroked(
        `M${points(1)}${pick(`L${points(3)}`, `L${points(2)}Z`, `Q${points(2)}`)}`,
        6 + random(8),
        {
          id,
          strokeLinecap: pick('butt', 'round', 'square'),
          strokeLinejoin: pick('miter', 'round', 'bevel'),
          transform: `translate(${(id % 4) * 200}px, ${(id >> 2) * 200}px) skewX(${random(20) - 10}deg)`,
        },
      ),
    );
    const layer = new Layer({ items });
    const { data, width } = await makeView({ width: 800, height: 600 }, layer).snapshot();
    const boxes = items.map(() => [Infinity, Infinity, 0, 0]);
    for (let at = 0; at < data.length / 4; at++) {
      if (data[at * 4 + 3] === 0) continue;
      const [x, y] = [at % width, Math.floor(at / width)];
      const box = boxes[Math.floor(x / 200) + Math.floor(y / 200) * 4];
      box.splice(
        0,
        4,
        Math.min(box[0], x),
        Math.min(box[1], y),
        Math.max(box[2], x + 1),
        Math.max(box[3], y + 1),
      );
    }
    boxes.forEach((box, id) => {
      const { left, top, right, bottom } = layer.boundsOf(id);
      [left, top, right, bottom].forEach((edge, at) =>
        expect(edge, items[id].d).to.be.closeTo(box[at], 1.25),
      );
    });
  });

  it('goes through the groups above, follows edits under a lock, and is null for nothing', () => {
    const inner = rect(0, 0, 10, 10, 'red', { id: 'a' });
    const layer = new Layer({
      transform: 'scale(9)',
      items: [group({ transform: 'translate(5px) scale(2)' }, inner), group({ id: 'empty' })],
    });
    makeView({}, layer);
    expectRect(layer.boundsOf('a'), [5, 0, 20, 20], 0, 'at first');
    layer.lock();
    layer.updateItem('a', { x: 10 });
    expectRect(layer.boundsOf('a'), [25, 0, 20, 20], 0, 'locked');
    expect(layer.boundsOf('empty')).to.equal(null);
    expect(thrown(() => layer.boundsOf('z'))).to.be.instanceOf(RangeError);
  });

  it('in a view is as tight, and counts the view’s pixels', () => {
    const level = line([0, 200, 100, 200], { id: 'level', strokeWidth: 6, ...CONSTANT });
    const view = viewOf([stroked(SQUARE, 10), level], { transform: 'scale(2)' });
    const [layer] = view.root.children;
    expectRect(view.boundsOf(layer, 'it'), [-10, -10, 220, 220], 0, 'the square');
    expectRect(view.boundsOf(layer, 'level'), [0, 397, 200, 6], 0, 'the line');
    expectRect(view.boundsOf(layer), [-10, -10, 220, 410], 1e-3, 'the layer');
  });
});

describe('itemsIn', () => {
  useStage();

  it('goes by each item’s shape, not its box', () => {
    const box = area(0, 0, 100, 100);
    const [corner, middle, side] = [
      area(-5, -5, 12, 12),
      area(45, 45, 10, 10),
      area(-5, 45, 8, 10),
    ];
    const cases = [
      [ellipse(0, 0, 100, 100), middle, corner],
      [ellipse(0, 0, 100, 100, { fill: 'none', stroke: 'red' }), side, middle],
      [rect(0, 0, 100, 100, 'red', { radius: 40 }), side, corner],
      [
        rect(0, 0, 100, 100, 'red', { transform: 'rotate(45deg)', transformOrigin: [50, 50] }),
        side,
        corner,
      ],
      [rect(0, 0, 100, 100, 'red', { clip: area(40, 0, 99, 99) }), middle, side],
      [{ type: 'border', ...box, thickness: 4 }, side, middle],
      [{ type: 'outline', ...box, thickness: 4 }, side, middle],
      [{ type: 'line', x1: 0, y1: 0, x2: 100, y2: 100 }, middle, side],
      [line([100, 0, 0, 100], { hitWidth: 200 }), middle, corner],
      [line([0, 50, 100, 50], CONSTANT), middle, corner],
      [path(`${SQUARE}M20 20H80V80H20Z`, { fillRule: 'evenodd' }), corner, middle],
      [stroked('M0 70H50', 8, { markerEnd: 'square' }), middle, side],
      [{ type: 'points', positions: [0, 0, 100, 100] }, corner, middle],
      [text(0, 0, 'Hello'), corner, middle],
      [group({}, { type: 'box-shadow', ...box }, ellipse(0, 0, 9, 9)), corner, middle],
      [
        group(
          { transform: 'translate(50px, 50px)' },
          { type: 'points', positions: [0, 0], ...CONSTANT },
        ),
        middle,
        side,
      ],
      [group({}, ellipse(0, 0, 9, 9), ellipse(90, 90, 9, 9)), corner, middle],
    ];
    for (const [item, touching, missing] of cases) {
      const layer = new Layer({ items: [{ ...item, id: 'it' }] });
      const found = [touching, missing].map((each) => layer.itemsIn(each));
      expect(found, JSON.stringify(item)).to.eql([['it'], []]);
    }
  });

  it('names groups before what they hold, and can ask for what is wholly inside', () => {
    const layer = new Layer({
      items: [
        stroked(SQUARE, 10, { zIndex: 1 }),
        group(
          { id: 'pair', transform: 'translate(50px)' },
          ellipse(0, 0, 9, 9, { id: 0 }),
          ellipse(200, 0, 9, 9),
        ),
        rect(0, 0, 9, 9, 'red'),
      ],
    });
    const marquee = new DOMRect(-5, -5, 110, 110);
    expect(layer.itemsIn(marquee)).to.eql(['pair', 0, 'it']);
    expect(layer.itemsIn(marquee, { contained: true })).to.eql([0, 'it']);
    expect(layer.itemsIn(area(-4, -5, 400, 110), { contained: true })).to.eql(['pair', 0]);
    layer.removeItem(0);
    expect(layer.itemsIn(marquee)).to.eql(['it']);
    expect(thrown(() => layer.itemsIn({ x: 0 })).message).to.contain('The rectangle: y must be');
  });
});

describe('a hit on a shape', () => {
  useStage();

  it('is where SVG’s is', () => {
    const d = 'M20 80C30 0 70 30 70 55L110 20L100 90';
    const holder = make('div');
    svgIn(holder, `<path d="${d}" stroke="red" stroke-width="14" stroke-linecap="square"/>`);
    const oracle = holder.querySelector('path');
    const view = viewOf([path(d, { stroke: 'red', strokeWidth: 14, strokeLinecap: 'square' })]);
    const random = randomSource(3);
    const inside = (x, y) =>
      oracle.isPointInFill(new DOMPoint(x, y)) || oracle.isPointInStroke(new DOMPoint(x, y));
    for (let count = 0; count < 600; count++) {
      const [x, y] = [random(130), random(110)];
      const near = [-0.3, 0.3].flatMap((dx) => [-0.3, 0.3].map((dy) => inside(x + dx, y + dy)));
      expect(near, `${x}, ${y}`).to.include(idsAt(view, x, y).length > 0);
    }
  });

  it('reaches further by hitWidth, by a radius, and by a stroke in the view’s pixels', () => {
    const level = (more) => line([0, 10, 20, 10], { id: 'it', ...more });
    // Each is hit this far below the view's y of 100, where the layer's 10 comes out.
    const cases = [
      [level(), 5],
      [level({ hitWidth: 4 }), 20],
      [level({ strokeWidth: 6, ...CONSTANT }), 3],
      [level({ hitWidth: 16, ...CONSTANT }), 8],
      [level(), 12, 7],
      [level({ hitWidth: 4 }), 27, 7],
      [rect(0, 0, 20, 10, 'red', { id: 'it' }), 7, 7],
      [rect(0, 0, 20, 10, 'red', { id: 'it', hitWidth: 2 }), 10],
      [{ type: 'line', id: 'it', x1: 0, y1: 10, x2: 20, y2: 10, thickness: 0.2, hitWidth: 2 }, 11],
      [group({ id: 'it' }, { type: 'points', positions: [10, 10], size: 12, ...CONSTANT }), 6],
      [{ type: 'points', id: 'it', positions: [10, 10], size: 2, hitWidth: 10, ...CONSTANT }, 6],
    ];
    for (const [item, reach, radius] of cases) {
      const view = viewOf([item], { transform: 'scale(2, 10)' });
      const found = [-0.3, 0.3].map((more) => idsAt(view, 20, 100 + reach + more, { radius }));
      expect(found, JSON.stringify(item)).to.eql([['it'], []]);
    }
    expect(thrown(() => viewOf([]).hitTest(0, 0, { radius: -1 })).message).to.contain(
      'radius must be 0 or more',
    );
  });

  it('names its groups, its dot, and its point inside the item’s transform', () => {
    const dots = {
      type: 'points',
      id: 'dots',
      positions: [0, 0, 3, 0, 30, 0],
      size: 10,
      transform: 'translate(50px, 50px)',
    };
    const view = viewOf([group({ id: 'outer' }, group({}, group({ id: 0 }, dots)))]);
    const [hit] = view.hitTest(51, 50);
    expect(hit).to.include({ id: 'dots', index: 1, x: 1, y: 0 });
    expect(hit.groups).to.eql([0, 'outer']);
    expect(view.hitTest(70, 50)).to.eql([]);
    expect(view.hitTest(70, 50, { radius: 20 })[0].index).to.equal(2);
  });

  it('passes through a layer that is hidden or takes no pointer events, and through its children', () => {
    const view = viewOf([rect(0, 0, 9, 9, 'red', { id: 'own' })]);
    const [layer] = view.root.children;
    layer.append(new Layer({ items: [rect(0, 0, 9, 9, 'red', { id: 'child' })] }));
    for (const each of [layer, view.root]) {
      for (const [name, value] of Object.entries({ visible: false, pointerEvents: 'none' })) {
        each[name] = value;
        expect(idsAt(view, 5, 5), name).to.eql([]);
        each[name] = undefined;
        expect(idsAt(view, 5, 5), name).to.eql(['child', 'own']);
      }
    }
  });
});
