import { expect } from '@open-wc/testing';
import { Transformer, UndoHistory } from '../../components/editor/api.ts';
import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { group, rect, scroller, text } from '../support/views.js';
import { thrown } from '../support/wait.js';
import { cards, editor, expectNear } from './support.js';

const turned = { transform: 'rotate(30deg)', transformOrigin: [40, 40] };
const SHAPES = [
  rect(10, 20, 60, 30, 'red'),
  rect(10, 20, 60, 30, 'red', turned),
  rect(10, 20, 60, 30, 'red', { clip: { x: 0, y: 0, width: 40, height: 40 } }),
  { type: 'ellipse', x: 10, y: 20, width: 60, height: 30, ...turned },
  { type: 'polyline', points: new Float64Array([10, 20, 70, 30, 40, 60]), closed: true, ...turned },
  { type: 'path', d: 'M10 20Q70 0 70 50H30z' },
  group(turned, rect(10, 20, 60, 30, 'red')),
].map((item, id) => ({ ...item, id }));

describe('what a Transformer does to items', () => {
  useStage();

  it('gives each the shape that a group with that transform would, and can undo it', async () => {
    const { layer, transformer, changes } = await editor({ items: SHAPES });
    const before = layer.items;
    transformer.selectAll();
    for (const css of [
      'translate(7px, -3px)',
      'scale(2, 0.5)',
      'rotate(40deg) scale(3)',
      'scale(-1, 1)',
    ]) {
      const transform = new DOMMatrix(css);
      transformer.transform(transform);
      const oracle = new Layer({
        items: SHAPES.map(({ id, ...item }) => group({ id, transform }, item)),
      });
      for (const { id } of SHAPES) {
        const { x, y, width, height } = oracle.boundsOf(id);
        expectNear(layer.boundsOf(id), [x, y, width, height], 1e-3);
      }
      for (const change of changes.pop().changes) layer.updateItem(change.id, change.before);
      expect(layer.items).to.eql(before);
    }
  });

  it('changes geometry where it can, so that strokes and letters keep their size', async () => {
    const items = [
      { type: 'rect', x: 10, y: 10, width: 20, height: 20, stroke: 'red' },
      { type: 'polyline', points: [0, 0, 10, 10], stroke: 'red' },
      { type: 'line', x1: 0, y1: 5, x2: 10, y2: 5 },
      text(10, 10, 'Some words', { width: 50 }),
    ].map((item, id) => ({ ...item, id }));
    const { layer, transformer } = await editor({ items });
    transformer.selectAll();
    transformer.transform(new DOMMatrix().scale(2, 1));
    const patches = [
      { x: 20, width: 40 },
      { points: [0, 0, 20, 10] },
      { x2: 20 },
      { x: 20, width: 100 },
    ];
    expect(layer.items).to.eql(items.map((item, at) => ({ ...item, ...patches[at] })));
  });

  it('frames a shape without its stroke and shadow, wherever its layer has scrolled to', async () => {
    const paper = { x: 0, y: 0, width: 50, height: 40 };
    const note = group(
      { id: 'note' },
      { type: 'box-shadow', ...paper, blur: 20 },
      { type: 'rect', ...paper, id: 'paper', color: 'red' },
    );
    const { view, transformer } = await editor();
    const layer = scroller(0, 0, 99, 99, { height: 500 }, { scrollTop: 30, items: [note] });
    view.root.append(layer);
    transformer.selection = ['paper', 'note', 'note'].map((id) => ({ layer, id }));
    expect(transformer.selection).to.eql([{ layer, id: 'note' }]);
    expectNear(transformer.bounds, [0, -30, 50, 40]);
    layer.remove();
    expect([transformer.selection, transformer.bounds]).to.eql([[], null]);
  });

  it('names what it is wrongly given', async () => {
    const { view, layer, transformer } = await editor();
    for (const [action, cause] of [
      [() => new Transformer(null), /needs a <layer-view>/],
      [() => new Transformer(view, { snapp: {} }), /snapp is not a known field/],
      [() => transformer.configure({ snap: { grid: 0 } }), /snap.grid must be a number above 0/],
      [() => (transformer.selection = [{ layer, id: 'z' }]), /no item with the id "z"/],
      [
        () => (transformer.selection = [{ layer: new Layer(), id: 'a' }]),
        /in the Transformer's view/,
      ],
      [() => transformer.transform(new DOMMatrix().scale(0)), /has an inverse/],
    ])
      expect(thrown(action).message).to.match(cause);
  });
});

describe('an UndoHistory', () => {
  it('takes back whole steps up to its limit, and forgets redo after a new one', () => {
    const layer = new Layer({ items: cards() });
    const history = new UndoHistory(layer, { limit: 2 });
    const state = () => [
      layer.items.map(({ id }) => id).join(''),
      history.canUndo,
      history.canRedo,
    ];
    for (const id of 'abc') {
      layer.removeItem(id);
      history.commit();
      history.commit();
    }
    for (let count = 0; count < 3; count++) history.undo();
    expect(state()).to.eql(['bc', false, true]);
    history.redo();
    history.commit();
    expect(state()).to.eql(['c', true, true]);
    layer.addItem(cards()[0]);
    history.undo();
    expect(state()).to.eql(['c', true, true]);
    history.redo();
    expect(state()).to.eql(['ca', true, false]);
  });

  it('keeps an edit that was not committed, when redo follows it', () => {
    const layer = new Layer({ items: cards() });
    const history = new UndoHistory(layer);
    layer.removeItem('a');
    history.undo();
    layer.removeItem('b');
    history.redo();
    expect([layer.items.map(({ id }) => id), history.canRedo]).to.eql([['a', 'c'], false]);
  });
});
