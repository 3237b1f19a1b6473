import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { expectAlike } from '../support/pixels.js';
import { group, image, makeView, rect, text } from '../support/views.js';
import { thrown } from '../support/wait.js';

const card = (more) => rect(0, 0, 10, 10, 'red', more);
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => group({}, inner), card());

describe('Layer', () => {
  useStage();

  it('keeps frozen copies of its items, and edits them inside groups', () => {
    const mine = card({ id: 'a' });
    const layer = new Layer({ items: [group({ id: 'g' }, mine, card({ id: 7, radius: 2 }))] });
    mine.x = 99;
    const before = layer.items;
    layer.updateItem(7, { y: 5, radius: undefined });
    layer.updateItem('g', { opacity: 0.5 });
    layer.addItem(text(1, 2, 'Hi'));
    layer.removeItem('a');
    expect(layer.items).to.eql([
      group({ id: 'g', opacity: 0.5 }, card({ id: 7, y: 5 })),
      text(1, 2, 'Hi'),
    ]);
    expect(before[0].items).to.eql([card({ id: 'a' }), card({ id: 7, radius: 2 })]);
    expect([layer.getItem('a'), layer.getItem(7)]).to.eql([undefined, card({ id: 7, y: 5 })]);
    expect(layer.getItem('g')).to.be.frozen;
  });

  it('keeps the order of its items through any number of removals', () => {
    const ids = Array.from({ length: 50 }, (_, id) => id);
    const cards = (list) => list.map((id) => card({ id }));
    const layer = new Layer({
      items: [group({ id: 'g' }, ...cards(ids.splice(30))), ...cards(ids)],
    });
    for (let id = 0; id < 50; id++) if (id % 10) layer.removeItem(id);
    layer.addItem(card({ id: 1 }));
    layer.removeItem(0);
    const left = [group({ id: 'g' }, ...cards([30, 40])), ...cards([10, 20, 1])];
    expect([layer.clone().items, layer.items]).to.eql([left, left]);
  });

  it('lets a group’s new items reuse the ids of its old ones', () => {
    const layer = new Layer({ items: [group({ id: 'g' }, card({ id: 'a' }), card({ id: 'b' }))] });
    layer.updateItem('g', { items: [card({ id: 'a', x: 3 })] });
    expect([layer.getItem('a').x, layer.getItem('b')]).to.eql([3, undefined]);
  });

  it('copies a matrix and a DOMRect', () => {
    const matrix = new DOMMatrix().translate(3, 4);
    const layer = new Layer({ transform: matrix, clip: new DOMRect(1, 2, 3, 4) });
    matrix.e = 9;
    expect([layer.transform.e, layer.clip]).to.eql([3, { x: 1, y: 2, width: 3, height: 4 }]);
  });

  it('keeps its children in order', () => {
    const [parent, a, b] = [new Layer(), new Layer(), new Layer()];
    parent.append(a, b, a);
    expect(parent.children).to.have.ordered.members([b, a]);
    b.remove();
    expect([a.parent === parent, b.parent, parent.children.length]).to.eql([true, null, 1]);
  });

  it('replaces a child in its place, with a new layer or with a sibling', () => {
    const [parent, a, b, c, d] = Array.from({ length: 5 }, () => new Layer());
    parent.append(a, b, c);
    const before = parent.children;
    expect(parent.children).to.equal(before);
    a.replaceWith(d);
    expect(parent.children).to.have.ordered.members([d, b, c]);
    c.replaceWith(b);
    expect(parent.children).to.have.ordered.members([d, b]);
    d.replaceWith(b);
    expect(parent.children).to.have.ordered.members([b]);
    expect(before).to.have.ordered.members([a, b, c]);
  });

  it('takes groups 256 deep', async () => {
    const [deep, flat] = [nested(256), card()].map((item) =>
      makeView({}, new Layer({ items: [item] })),
    );
    expectAlike(await deep.snapshot(), await flat.snapshot());
  });

  const loop = group({ id: 'loop' });
  loop.items.push(loop);

  const refused = [
    [
      (layer) => layer.addItem(card({ id: 'b', width: -1 })),
      'The rect item "b": width must be 0 or more, not -1',
    ],
    [
      (layer) => layer.addItem(card({ x: undefined })),
      'The rect item: x must be a finite number, not undefined',
    ],
    [(layer) => layer.addItem(card({ x: '5' })), 'x must be a finite number, not "5"'],
    [(layer) => layer.addItem(card({ colour: 'red' })), 'colour is not a known field'],
    [(layer) => layer.addItem(card({ color: 'inherit' })), 'color must be a CSS colour'],
    [(layer) => layer.addItem(card({ id: 'a' })), 'item "a": id is already in use'],
    [(layer) => layer.addItem({ type: 'circle' }), '"clear", "hit-area", not "circle"'],
    [(layer) => layer.addItem(null), 'The item must be an object, not null'],
    [(layer) => layer.addItem(text(0, 0, 'A', { font: 'Arial' })), 'The text item: font must be'],
    [(layer) => layer.addItem(text(0, 0, 'A', { font: '1rem serif' })), 'sized in px or pt'],
    [(layer) => layer.addItem(image(0, 0, 1, 1, '')), 'The image item: src must be a URL'],
    [
      (layer) => layer.addItem(group({ clip: { x: 0, y: 0, width: 1 } })),
      'The group item: clip.height must be',
    ],
    [(layer) => layer.addItem(loop), 'The group item "loop" at items[0] contains itself'],
    [(layer) => layer.addItem(nested(257)), 'at most 256 deep'],
    [(layer) => (layer.items = Array(5_000_001)), 'at most 5 million'],
    [
      (layer) => (layer.items = [card(), group({}, card(), card({ color: 'bleu' }))]),
      'The rect item at items[1].items[1]: color must be',
    ],
    [
      (layer) => layer.updateItem('a', { x: 50, y: NaN }),
      'The rect item "a": y must be a finite number, not NaN',
    ],
    [(layer) => layer.updateItem('a', { type: 'text' }), 'type cannot be changed'],
    [(layer) => layer.updateItem('g', { items: [card({ id: 'a' })] }), 'id is already in use'],
    [(layer) => layer.updateItem('z', {}), 'no item with the id "z"'],
    [(layer) => layer.removeItem('z'), 'no item with the id "z"'],
    [(layer) => (layer.opacity = 2), 'The layer: opacity must be a number from 0 to 1, not 2'],
    [(layer) => (layer.transform = 'translate(50%)'), 'transform must be a CSS transform'],
    [
      (layer) => (layer.clip = { path: 'M0 0', transform: 'rotateY(9deg)' }),
      'clip.transform must be a 2D transform',
    ],
    [(layer) => (layer.transform = new DOMMatrix([1, 0, 0, 1, Infinity, 0])), 'finite numbers'],
    [(layer) => layer.append(new Layer({ items: [card({ x: 50 })] }), layer), 'itself'],
    [(layer) => new Layer().append(layer.parent), 'root'],
    [(layer) => layer.append(card()), 'Expected a Layer'],
  ];

  it('refuses bad input at the call, naming it, and the scene stays as it was', async () => {
    const items = [card({ id: 'a' }), group({ id: 'g' }, card({ x: 20 }))];
    const layer = new Layer({ items });
    const view = makeView({}, layer);
    const before = await view.snapshot();
    for (const [call, message] of refused)
      expect(thrown(() => call(layer)).message).to.contain(message);
    expect(layer.items).to.eql(items);
    expectAlike(await view.snapshot(), before);
  });
});
