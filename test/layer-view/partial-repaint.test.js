import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { growth, useStage } from '../support/page.js';
import { expectAlike } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { group, makeView, rect, text } from '../support/views.js';

const SIZE = { width: 300, height: 280, renderer: 'canvas2d' };

function smallItems(random) {
  const pick = (list) => list[Math.floor(random(list.length))];
  const color = () => `hsl(${random(360)} 70% 50% / ${pick([1, 0.6])})`;
  const item = (id) => {
    const [x, y, width, height] = [random(290), random(270), random(40), random(40)];
    const box = { id, x, y, width, height };
    return pick([
      () => rect(x, y, width, height, color(), { id, radius: pick([0, 5, 20]) }),
      () => text(x, y, pick(['jÅf', 'Wy']), { id, font: 'italic 15px serif', color: color() }),
      () => ({ type: 'linear-gradient', ...box, stops: [color(), color()] }),
      () => ({ type: 'box-shadow', ...box, blur: random(12), color: color() }),
      () => ({ type: 'border', ...box, thickness: random(5), style: 'dashed' }),
      () => ({ type: 'path', id, d: `M${x} ${y}q-20 30 20 20z`, stroke: color() }),
      () =>
        group(
          { id, transform: `translate(${x}px, ${y}px) rotate(20deg)` },
          rect(0, 0, 9, 30, color()),
        ),
    ])();
  };
  return { pick, item };
}

const cards = () =>
  Array.from({ length: 900 }, (_, id) =>
    rect((id % 30) * 10, Math.floor(id / 30) * 10, 8, 8, 'teal', { id, radius: 2 }),
  );

describe('a small edit', () => {
  useStage();

  it('paints the items near it, and draws only its tile to the screen', async () => {
    const world = new Layer({ items: [rect(0, 0, 300, 300, 'white'), ...cards()] });
    const view = makeView(SIZE, world);
    await view.rendered();
    const work = await growth(
      view,
      () => (world.updateItem(124, { color: 'red' }), view.rendered()),
    );
    expect(work).to.include({ tilesRasterized: 1, drawCalls: 2 });
    expect(work.itemsPainted).to.be.within(2, 20);
  });

  it('reaches the screen whole, wherever it is in its tile', async () => {
    const place = { transform: 'translate(-13px, 21px)' };
    const world = new Layer({ ...place, items: cards().slice(60) });
    const [edited, fresh] = [makeView(SIZE, world), makeView(SIZE)];
    await edited.rendered();
    for (let id = 62; id < 780; id += 31) {
      world.updateItem(id, { color: '#f008' });
      await edited.rendered();
    }
    fresh.root.append(new Layer({ ...place, items: world.items }));
    expectAlike(...(await Promise.all([edited.snapshot(), fresh.snapshot()])));
  });

  for (const [seed, transform, ground] of [
    [1, 'none', []],
    [2, 'translate(-20px, 9px) scale(1.3)', [rect(0, 0, 200, 150, 'ivory')]],
    [3, 'rotate(5deg)', []],
  ]) {
    it(`gives the very pixels of a fresh render (${transform})`, async () => {
      const { pick, item } = smallItems(randomSource(seed));
      const items = Array.from({ length: 60 }, (_, id) => item(id));
      const world = new Layer({ transform, items: [...ground, ...items] });
      const [edited, fresh] = [makeView(SIZE, world), makeView(SIZE)];
      for (let round = 0; round < 12; round++) {
        for (let step = 0; step < 2; step++) {
          await edited.rendered();
          const { id } = pick(items);
          world.removeItem(id);
          world.addItem(item(id));
        }
        fresh.root.children[0]?.remove();
        fresh.root.append(Layer.fromJSON(JSON.stringify(world)));
        expectAlike(...(await Promise.all([edited.snapshot(), fresh.snapshot()])));
      }
    });
  }
});
