import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, centre, expectAlike, RED } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { cards, group, image, makeView, rect, text, THREADS } from '../support/views.js';
import { thrown } from '../support/wait.js';

const idsAt = (view, x, y) => view.hitTest(x, y).map(({ id }) => id);

/** How many times `action` has the browser parse a path or a colour. */
async function parsesIn(action) {
  const [{ Path2D }, { supports }] = [window, CSS];
  let count = 0;
  window.Path2D = new Proxy(Path2D, { construct: (_, given) => (count++, new Path2D(...given)) });
  CSS.supports = (...given) => (count++, supports(...given));
  try {
    await action();
  } finally {
    [window.Path2D, CSS.supports] = [Path2D, supports];
  }
  return count;
}

describe("a layer's table of items", () => {
  useStage();

  it('holds and hits what a plain list would, through any run of edits, and so do its clones', () => {
    const random = randomSource(3);
    const pick = (list) => list[Math.floor(random(list.length))];
    let nextId = 0;
    const leaf = () =>
      rect(Math.floor(random(9)) * 10, 0, 10, 10, pick(['red', 'blue']), {
        ...pick([{}, { id: nextId++ }, { id: `#${nextId++}`, radius: [1, 2] }]),
      });
    const item = () => (random(5) < 1 ? group({ id: nextId++ }, leaf(), leaf()) : leaf());
    const all = (items) => items.flatMap((each) => [each, ...all(each.items ?? [])]);
    const changed = (items, id, change) =>
      items.flatMap((each) => {
        if (each.id === id) return change(each);
        return each.items ? { ...each, items: changed(each.items, id, change) } : each;
      });
    const under = (items, x, owner) =>
      items.flatMap((each) => {
        if (each.items) return under(each.items, x, each.id);
        return each.x === x ? (each.id ?? owner ?? []) : [];
      });

    const layer = new Layer();
    const view = makeView({}, layer);
    const clones = [];
    let model = [];
    for (let step = 0; step < 1500; step++) {
      const { id, type } = pick(all(model).filter(({ id }) => id !== undefined)) ?? {};
      const edits = [
        () => layer.addItem((model = [...model, item()]).at(-1)),
        () => {
          const kept = model.filter(() => random(1) < 0.9).sort(() => random(1) - 0.1);
          layer.items = structuredClone((model = [item(), ...kept, item()]));
        },
      ];
      const patch = type === 'group' ? { items: [leaf()] } : { x: Math.floor(random(9)) * 10 };
      const targeted = [
        () => (layer.removeItem(id), (model = changed(model, id, () => []))),
        () => (
          layer.updateItem(id, patch),
          (model = changed(model, id, (old) => ({ ...old, ...patch })))
        ),
      ];
      pick(id === undefined ? edits : [...edits, ...targeted])();
      if (step % 100 === 0) clones.push([layer.clone(), model]);
      if (random(4) > 1) continue;
      const x = Math.floor(random(9)) * 10;
      expect(layer.items).to.eql(model);
      expect(idsAt(view, x + 5, 5)).to.eql([...new Set(under(model, x).reverse())]);
    }
    for (const [clone, items] of clones) expect(clone.items).to.eql(items);
  });

  it('checks each item, however many with its look came before', () => {
    const layer = new Layer({ items: [rect(0, 0, 1, 1, 'red', { id: 1 }), text(0, 0, 'A')] });
    for (const [item, message] of [
      [rect(0, NaN, 1, 1, 'red', { id: 2 }), 'y must be a finite number'],
      [rect(0, 0, -1, 1, 'red', { id: 2 }), 'width must be 0 or more'],
      [rect(0, 0, '1', 1, 'red', { id: 2 }), 'width must be a finite number'],
      [rect(0, 0, 1, 1, 'red', { id: null }), 'id must be a string or a number'],
      [text(0, 0, 7), 'text must be a string'],
    ])
      expect(thrown(() => layer.addItem(item)).message).to.include(message);
  });

  it('keeps an item the same object until it changes', () => {
    const layer = new Layer({ items: cards(2, 1) });
    const [first, second] = layer.items;
    layer.updateItem('1,0', { x: 0 });
    layer.items = structuredClone(layer.items);
    expect([layer.items[0] === first, layer.getItem('0,0') === first]).to.eql([true, true]);
    expect([second.x, layer.items[1].x]).to.eql([110, 0]);
  });

  it('notices what was changed in place and assigned again, however deep', () => {
    const clip = { x: 0, y: 0, width: 5, height: 5 };
    const transform = new DOMMatrix();
    const items = [
      rect(0, 0, 9, 9, 'red', { id: 'a', clip }),
      group({ transform }, text(0, 0, 'A')),
    ];
    const layer = new Layer({ items });
    const view = makeView({}, layer);
    expect(idsAt(view, 7, 2)).to.eql([]);
    [clip.width, transform.e, items[1].items[0].text] = [9, 4, 'B'];
    layer.items = items;
    expect(idsAt(view, 7, 2)).to.eql(['a']);
    expect([layer.items[1].transform.e, layer.items[1].items[0].text]).to.eql([4, 'B']);
    clip.width = -1;
    expect(thrown(() => (layer.items = items)).message).to.include('clip.width must be 0 or more');
  });

  it('parses no path again for a new colour, however much path data there is', async () => {
    const zigzag = 'l1 .000000001 -1 0'.repeat(700);
    const strokes = Array.from({ length: 400 }, (_, n) => ({
      type: 'path',
      ...(n % 2 && { id: n }),
      d: `M${n} 9${zigzag}v9h1z`,
    }));
    const layer = new Layer({ items: [rect(0, 0, 1, 1, 'teal'), ...strokes] });
    const view = makeView({ thread: 'main' }, layer);
    await view.rendered();
    const recolored = strokes.map((stroke) => ({ ...stroke, fill: 'teal' }));
    expect(await parsesIn(() => ((layer.items = recolored), view.rendered()))).to.equal(0);
  });

  for (const thread of THREADS) {
    it(`draws a table of several chunks after edits all over it (${thread})`, async () => {
      const layer = new Layer({ items: cards(150, 150), transform: 'scale(0.04)' });
      const view = makeView({ thread }, layer);
      await view.rendered();
      const copy = layer.clone();
      for (let n = 0; n < 150; n += 7) layer.updateItem(`${n},${n}`, { width: 300 });
      for (let n = 0; n < 150; n += 5) layer.removeItem(`3,${n}`);
      const fresh = makeView({ thread }, Layer.fromJSON(layer.toJSON()));
      expectAlike(await view.snapshot(), await fresh.snapshot());
      expect(copy.items).to.eql(cards(150, 150));
    });
  }

  it('draws an image from a Blob, tells it from another, and will not save it', async () => {
    const [red, blue] = await Promise.all([solid('red'), solid('blue')]);
    const layer = new Layer({ items: [image(0, 0, 600, 400, red)] });
    const view = makeView({}, layer);
    expect([centre(await view.snapshot()), layer.items[0].src === red]).to.eql([RED, true]);
    layer.items = [image(0, 0, 600, 400, blue)];
    expect(centre(await view.snapshot())).to.eql(BLUE);
    expect(() => layer.toJSON()).to.throw(TypeError, 'a Blob for its src');
  });

  it('names no other item for one that a locked layer has not shown yet', () => {
    const layer = new Layer({ items: [rect(0, 0, 9, 9, 'red', { id: 'old' })] });
    const view = makeView({}, layer);
    layer.lock();
    layer.removeItem('old');
    layer.addItem(rect(50, 0, 9, 9, 'red', { id: 'new' }));
    expect(view.boundsOf(layer, 'new')).to.equal(null);
    layer.unlock();
    expect(view.boundsOf(layer, 'new').x).to.equal(50);
  });
});
