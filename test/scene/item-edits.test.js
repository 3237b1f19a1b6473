import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { growth, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, CLEAR, expectAlike, expectColor, pixel, RED } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { serve } from '../support/server.js';
import { group, makeView, rect, text } from '../support/views.js';
import { thrown } from '../support/wait.js';

const card = (id, more) => rect(0, 0, 20, 20, 'red', { id, ...more });
const line = (points, more) => ({
  type: 'polyline',
  id: 'line',
  points,
  fill: 'none',
  stroke: 'navy',
  ...more,
});
const outline = (items) => items.map(({ id, items }) => (items ? { [id]: outline(items) } : id));
const CONSTANT = { vectorEffect: 'non-scaling-stroke' };

/** What a new view shows of the same layer. */
const afresh = ({ items, transform }, size) =>
  makeView(size, new Layer({ items, transform })).snapshot();

describe('insertItem and moveItem', () => {
  useStage();

  it('put an item below another, in that one’s group', async () => {
    const layer = new Layer({
      items: [card('a'), group({ id: 'g', transform: 'translate(50px)' }, card('b'))],
    });
    const view = makeView({}, layer);
    await view.rendered();
    layer.insertItem(card('c', { color: 'blue', data: 7 }), { before: 'a' });
    layer.insertItem(card('d'), { before: 'b' });
    layer.insertItem(card('e', { y: 50 }));
    expect(outline(layer.items)).to.eql(['c', 'a', { g: ['d', 'b'] }, 'e']);
    layer.moveItem('c');
    expectColor(pixel(await view.snapshot(), 5, 5), BLUE);
    layer.moveItem('c', { before: 'd' });
    layer.moveItem('c');
    layer.moveItem('g', { before: 'a' });
    expect(outline(layer.items)).to.eql([{ g: ['d', 'b', 'c'] }, 'a', 'e']);
    expect(layer.getItem('c').data).to.equal(7);
    const shot = await view.snapshot();
    expect([pixel(shot, 5, 5), pixel(shot, 55, 5)]).to.eql([RED, BLUE]);
  });

  it('keep the order through many edits at one place, and at random', () => {
    const layer = new Layer({ items: [card('first'), card('last')] });
    const view = makeView({}, layer);
    const [model, random] = [['first', 'last'], randomSource(5)];
    const any = () => model[Math.floor(random(model.length))];
    for (let id = 0; id < 900; id++) {
      const before = id < 300 ? 'last' : id < 600 ? id - 1 : any();
      const moved = id >= 600 && id % 2 ? any() : id;
      if (moved === before) continue;
      if (moved === id) layer.insertItem(card(id), { before });
      else layer.moveItem(...model.splice(model.indexOf(moved), 1), { before });
      model.splice(model.indexOf(before), 0, moved);
      if (id > 600 && id % 7 === 0) layer.removeItem(...model.splice(5, 1));
      if (id % 100 === 0) view.hitTest(5, 5);
    }
    expect(outline(layer.items)).to.eql(model);
    expect(layer.itemsIn({ x: 0, y: 0, width: 9, height: 9 })).to.eql(model);
    expect(view.hitTest(5, 5).map(({ id }) => id)).to.eql(model.reverse());
  });
});

describe('an item’s data', () => {
  useStage();

  it('is kept as it is, and changing it paints nothing', async () => {
    const data = { node: document.body, run() {}, color: 'var(--not-ours)' };
    data.self = data;
    const items = () => [
      card('a', { data }),
      group({ id: 'g', data }),
      text(0, 30, 'Hi', { width: 50, data }),
    ];
    const layer = new Layer({ items: items() });
    const view = makeView({}, layer);
    await view.rendered();
    for (const item of layer.clone().items) expect(item.data).to.equal(data);
    expect(Object.isFrozen(data)).to.equal(false);
    const other = { ...data };
    const work = await growth(view, () => {
      layer.items = items().map((item) => ({ ...item, data: other }));
      layer.updateItem('g', { data: undefined });
      return view.rendered();
    });
    expect(work.tilesRasterized).to.equal(0);
    layer.updateItem('a', { x: 9 });
    expect(layer.items.map((item) => item.data)).to.have.ordered.members([other, undefined, other]);
  });
});

describe('lists of numbers', () => {
  useStage();

  it('are copied in and out, and keep their kind', () => {
    const points = new Float32Array([0, 0, 10, 10]);
    const layer = new Layer({ items: [line(points)] });
    points[2] = 20;
    const own = layer.getItem('line').points;
    expect(own).to.eql(new Float32Array([0, 0, 10, 10]));
    own[2] = 30;
    layer.updateItem('line', { points: own });
    layer.appendPoints('line', [40, 50]);
    expect(layer.getItem('line').points).to.eql(new Float32Array([0, 0, 30, 10, 40, 50]));
    layer.updateItem('line', { points: [] });
    layer.appendPoints('line', new Float32Array([1, 2]));
    expect(layer.getItem('line').points).to.eql([1, 2]);
  });

  it('and the other new fields are refused with their cause, and nothing changes', () => {
    const dots = (more) => ({ type: 'points', positions: [0, 0, 1, 1], ...more });
    const items = [line([0, 0]), dots({ id: 'dots', size: [1, 2] }), group({ id: 'g' }, card('a'))];
    const layer = new Layer({ items });
    const add = (item) => () => layer.addItem({ ...item, id: 'new' });
    const refused = [
      [add(line([0, 0, 1])), 'points must have a multiple of 2 values, not 3'],
      [add(line(new Float32Array([0, NaN]))), 'points[1] must be a finite number, not NaN'],
      [
        add(
          line([
            [0, 0],
            [1, 1],
          ]),
        ),
        'points[0] must be a finite number, not an array',
      ],
      [add(line('0,0')), 'points must be a Float32Array or a list of numbers'],
      [add(line([], { markerEnd: 'star' })), 'markerEnd must be one of "arrow"'],
      [add(line([], { paintOrder: 'fill fill' })), 'paintOrder must be'],
      [
        add(line([], { stroke: { type: 'linear-gradient', stops: ['bleu'] } })),
        'stroke.stops[0] must be',
      ],
      [add(dots({ size: [1] })), 'size must have 2 values for 2 points, not 1'],
      [add(dots({ size: [1, -1] })), 'size[1] must be 0 or more'],
      [add(dots({ color: new Uint8Array(6) })), 'color must have 8 values for 2 points, not 6'],
      [
        add(dots({ color: new Float32Array(8) })),
        'color must be a colour, a list of them, or a Uint8Array',
      ],
      [
        add(card(0, { color: undefined })),
        'color must be given, unless there is a fill or a stroke',
      ],
      [add(card(0, { transform: 'rotateY(9deg)' })), 'transform must be a 2D transform'],
      [add(text(0, 0, 'A', { font: '9px var(--face)' })), 'font must be'],
      [() => layer.appendPoints('line', [1]), 'The points must have a multiple of 2'],
      [() => layer.appendPoints('a', [1, 1]), 'The rect item "a" has no points'],
      [() => layer.appendPoints('dots', [1, 1]), 'size must have 3 values for 3 points'],
      [() => layer.insertItem(card('new'), { before: 'z' }), 'no item with the id "z"'],
      [() => layer.insertItem(card('new'), 'a'), 'The options must be an object'],
      [() => layer.moveItem('g', { before: 'a' }), 'cannot be moved into itself'],
    ];
    for (const [call, message] of refused) expect(thrown(call).message).to.contain(message);
    expect(layer.items).to.eql(items);
  });
});

describe('repainting', () => {
  useStage();
  const SIZE = { width: 760, height: 300, renderer: 'canvas2d' };
  const wave = Array.from({ length: 280 }, (_, at) =>
    at % 2 ? 100 + 60 * Math.sin(at / 9) : at * 2.5,
  );

  it('after appendPoints is of the tail alone, and leaves what a whole repaint would', async () => {
    const items = [
      line(wave, { strokeWidth: 4, stroke: '#00f8', markerEnd: 'arrow' }),
      line(wave, {
        strokeWidth: 3,
        strokeDasharray: [9, 4],
        transform: 'scale(1, 1.1)',
        ...CONSTANT,
      }),
      { type: 'points', id: 'line', positions: wave, size: 6 },
    ];
    const layer = new Layer();
    const view = makeView(SIZE, layer);
    for (const item of items) {
      layer.items = [item];
      await view.rendered();
      const work = await growth(view, () => {
        layer.appendPoints('line', [710, 90]);
        layer.appendPoints('line', [720, 150, 690, 170]);
        return view.rendered();
      });
      expect(work.tilesRasterized, item.type).to.equal(1);
      expectAlike(await view.snapshot(), await afresh(layer, SIZE));
    }
  });

  it('covers all that changes of a filled, closed, shortened or restyled polyline', async () => {
    const layer = new Layer({ items: [line(wave, { fill: 'gold', closed: true })] });
    const view = makeView(SIZE, layer);
    for (const edit of [
      () => layer.appendPoints('line', [700, 280]),
      () => layer.updateItem('line', { points: wave.slice(0, 150) }),
      () => layer.updateItem('line', { points: wave, stroke: 'red' }),
    ]) {
      await view.rendered();
      edit();
      expectAlike(await view.snapshot(), await afresh(layer, SIZE));
    }
  });

  it('follows sizes in the view’s pixels into the next tile, and through a filter', async () => {
    const dot = (x) => ({
      type: 'points',
      id: 'dot',
      positions: [x * 100, 5000],
      size: 40,
      color: 'red',
      ...CONSTANT,
    });
    const upright = (x) =>
      line([x * 100, 10_000, x * 100, 15_000], { stroke: 'red', strokeWidth: 40, ...CONSTANT });
    for (const wrap of [
      (items) => items,
      (items) => [group({ id: 'g', filter: 'opacity(0.999)' }, ...items)],
    ]) {
      const layer = new Layer({ transform: 'scale(0.01)', items: wrap([dot(245), upright(245)]) });
      const view = makeView(SIZE, layer);
      const seen = async (x) => [
        pixel(await view.snapshot(), x, 50),
        pixel(await view.snapshot(), x, 120),
      ];
      expect(await seen(262)).to.eql([RED, RED]);
      layer.items = wrap([dot(100), upright(100)]);
      expect([await seen(262), await seen(117), await seen(122)]).to.eql([
        [CLEAR, CLEAR],
        [RED, RED],
        [CLEAR, CLEAR],
      ]);
      const twice = await view.snapshot({ scale: 2 });
      expect([pixel(twice, 237, 240), pixel(twice, 242, 240)]).to.eql([RED, CLEAR]);
    }
  });

  it('gives the same gradients and patterns far from the origin as near it', async () => {
    const { url: src } = await serve(await solid('blue'));
    const [units, stops] = ['userSpaceOnUse', ['red', 'blue']];
    const at = (x) => {
      const fills = [
        { type: 'linear-gradient', units, stops, from: [x, 0], to: [x + 20, 0] },
        { type: 'radial-gradient', units, stops, center: [x + 10, 40], size: 10 },
        { type: 'image', units, src, tile: { width: 4, height: 4, gapX: 4 } },
      ];
      const items = fills.map((fill, id) => card(id, { x, y: id * 30, fill }));
      return afresh({ items, transform: `translate(${-x}px)` }, SIZE);
    };
    const near = await at(0);
    expect([pixel(near, 1, 61), pixel(near, 5, 61)]).to.eql([BLUE, CLEAR]);
    expectAlike(await at(2 ** 40), near, { max: 1 });
  });

  it('is not needed to hide a layer and show it again', async () => {
    const layer = new Layer({ items: [card('a')] });
    const view = makeView(SIZE, layer);
    await view.rendered();
    const work = await growth(view, async () => {
      layer.visible = false;
      expectColor(pixel(await view.snapshot(), 5, 5), CLEAR);
      layer.visible = true;
      expectColor(pixel(await view.snapshot(), 5, 5), RED);
    });
    expect(work.tilesRasterized).to.equal(0);
  });

  it('gives any item its opacity and transform, as a group around it would', async () => {
    const box = { x: 0, y: 0, width: 50, height: 40 };
    const leaves = [
      text(0, 0, 'Label'),
      text(0, 0, 'Some wrapped text', { width: 50, textDecoration: 'underline' }),
      { type: 'linear-gradient', ...box, stops: ['red', 'blue'], radius: 9 },
      { type: 'border', ...box, thickness: 6, color: ['red', 'blue'], radius: 9 },
      { type: 'box-shadow', ...box, blur: 8 },
      { type: 'line', x1: 0, y1: 0, x2: 50, y2: 40, thickness: 5 },
    ];
    const look = (at) => ({
      opacity: 0.5,
      transform: `translate(${at * 120 + 20}px, 230px) rotate(20deg)`,
    });
    const [own, grouped] = [
      (leaf, at) => ({ ...leaf, ...look(at) }),
      (leaf, at) => group(look(at), leaf),
    ].map((make) => afresh({ items: leaves.map(make) }, SIZE));
    expectAlike(await own, await grouped, { max: 1 });
    const erased = await afresh(
      { items: [card('a'), { type: 'clear', ...box, opacity: 0.5 }] },
      SIZE,
    );
    expectColor(pixel(erased, 5, 5), [255, 0, 0, 128], 1);
  });
});
