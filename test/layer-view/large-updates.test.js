import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { growth, useStage } from '../support/page.js';
import { expectAlike } from '../support/pixels.js';
import { group, makeView, rect, text } from '../support/views.js';
import { thrown } from '../support/wait.js';

const SIZE = { width: 300, height: 200, renderer: 'canvas2d' };

/** Cards 40 pixels apart. Some are labels that run into their neighbours, and some are in groups. */
function board(side) {
  return Array.from({ length: side * side }, (_, id) => {
    const [x, y] = [(id % side) * 40, Math.floor(id / side) * 40];
    const card = rect(x, y, 34, 30, `hsl(${id * 47} 60% 50%)`, { id, radius: 4 });
    if (id % 7 === 0) return text(x, y, id % 2 ? 'A label that is long' : 'Ωμέγα', { id });
    if (id % 11 === 0) return group({ transform: 'translate(-400px, -300px)', opacity: 0.5 }, card);
    return id % 501 === 0 ? group({ filter: 'drop-shadow(-300px -300px red)' }, card) : card;
  });
}

async function expectAsFresh(view) {
  const fresh = makeView({ ...SIZE, thread: view.thread }, Layer.fromJSON(view.root.toJSON()));
  expectAlike(...(await Promise.all([view.snapshot(), fresh.snapshot()])));
  fresh.remove();
}

describe('a large new layer', () => {
  useStage();

  it('paints no tile twice', async () => {
    const view = makeView(SIZE);
    await view.rendered();
    const items = board(100).filter(({ type }) => type !== 'group');
    const work = await growth(
      view,
      () => (view.root.append(new Layer({ items })), view.rendered()),
    );
    expect(work.tilesRasterized).to.equal(2);
  });

  it('takes edits and copies that come before its first frame', async () => {
    const [edited, copied] = [0, 1].map(() => new Layer({ items: board(90) }));
    const view = makeView(SIZE, edited, copied);
    view.hitTest(0, 0);
    edited.updateItem(8000, { x: 5, y: 5 });
    edited.removeItem(8001);
    const copy = Object.assign(copied.clone(), { transform: 'translate(-3000px, -3000px)' });
    view.root.append(copy);
    copied.opacity = 0;
    await view.rendered();
    await expectAsFresh(view);
  });
});

describe('many items that move', () => {
  useStage();
  const ids = Array.from({ length: 400 }, (_, id) => id);
  const shift = (layer, by) => {
    for (const id of ids) {
      const { x, y } = layer.getItem(id);
      layer.updateItem(id, { x: x + by, y: y - by });
    }
  };
  const start = async () => {
    const world = new Layer({ items: board(20), transform: 'scale(0.35)' });
    const view = makeView(SIZE, world);
    await view.rendered();
    return { world, view };
  };

  it('are drawn and hit where they went, alone or among other edits', async () => {
    const { world, view } = await start();
    shift(world, 10.5);
    await expectAsFresh(view);
    expect(view.hitTest(95 * 0.35, 2).map(({ id }) => id)).to.include(2);
    shift(world, 3);
    world.updateItem(23, { color: 'black' });
    await expectAsFresh(view);
    expect(Object.isFrozen(world.getItem(23)) && world.items.every(Object.isFrozen)).to.be.true;
  });

  it('take along what depends on their place, whatever their type', async () => {
    const size = { width: 34, height: 30 };
    const kinds = [
      { type: 'text', text: 'Two lines', width: 34, font: '12px serif' },
      { type: 'linear-gradient', ...size, stops: ['red', 'blue'] },
      { type: 'box-shadow', ...size, blur: 4, color: 'teal' },
      { type: 'border', ...size, thickness: 3, color: 'navy' },
      { type: 'rect', ...size, color: 'gold', clip: { x: 0, y: 0, width: 500, height: 333 } },
    ];
    const items = ids.map((id) => ({
      ...kinds[id % kinds.length],
      ...{ id, x: (id % 20) * 40, y: Math.floor(id / 20) * 40 },
    }));
    const world = new Layer({ items, transform: 'scale(0.35)' });
    const view = makeView(SIZE, world);
    await view.rendered();
    shift(world, 17);
    await expectAsFresh(view);
  });

  it('move in a copy, and stay in its original', async () => {
    const { world, view } = await start();
    const copy = world.clone();
    shift(copy, 15);
    view.root.append(copy);
    await expectAsFresh(view);
    shift(copy, 15);
    await expectAsFresh(view);
  });

  it('keep their earlier edits when the compositor starts again', async () => {
    const { world, view } = await start();
    for (const id of ids) world.updateItem(id, { color: 'navy' });
    await view.rendered();
    shift(world, 4);
    await view.rendered();
    view.renderer = 'auto';
    view.renderer = 'canvas2d';
    await view.rendered();
    await expectAsFresh(view);
  });

  it('are checked as any edit is', () => {
    const line = { type: 'line', id: 'line', x1: 0, y1: 0, x2: 1, y2: 1 };
    const layer = new Layer({ items: [rect(1, 2, 3, 4, 'red', { id: 'card' }), line] });
    const refusal = (...edit) => thrown(() => layer.updateItem(...edit)).message;
    expect(refusal('card', { x: 5, y: NaN })).to.include('y must be a finite number');
    expect(refusal('card', { x: '5', y: 5 })).to.include('x must be a finite number');
    expect(refusal('line', { x: 5, y: 5 })).to.include('x is not a known field');
    expect(layer.getItem('card')).to.include({ x: 1, y: 2 });
  });
});
