import { expect } from '@open-wc/testing';
import { Layer, TextEdit } from '../../components/layer-view/define.ts';
import { EditHistory } from '../../src/selection/editing/history.ts';
import { editBetween } from '../../src/text/text-edit.ts';
import { useStage } from '../support/page.js';
import { BLUE, pixel, screenshot, WHITE } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { rect } from '../support/views.js';
import { sceneOf, textIn, words } from './scenes.js';

const RED = { color: 'red' };

describe('an edit', () => {
  it('maps offsets, and is undone by its inverse', () => {
    const edit = new TextEdit(1, 3, 'xyz');
    expect(edit).to.deep.include({ from: 1, to: 3, insert: 'xyz' });
    expect([0, 1, 2, 3, 4].map((offset) => edit.map(offset))).to.eql([0, 1, 4, 4, 5]);
    expect([edit.map(2, 'before'), new TextEdit(1, 1, 'x').map(1, 'before')]).to.eql([1, 1]);
    expect(edit.apply('abcd')).to.equal('axyzd');
    expect(edit.invert('abcd').apply('axyzd')).to.equal('abcd');
  });

  it('is found between two texts without splitting a character', () => {
    expect({ ...editBetween('a😀b', 'a😁b') }).to.eql({ from: 1, to: 3, insert: '😁' });
    expect({ ...editBetween('\u{1f600}', '\u{1fa00}') }).to.include({ from: 0, to: 2 });
  });

  it("is never undone at the cost of someone else's text", () => {
    const random = randomSource(7);
    const below = (limit) => Math.floor(random(limit));
    let undone = 0;
    for (let round = 0; round < 500; round++) {
      const history = new EditHistory();
      let text = '....';
      let theirs = 0;
      const make = (edit, inputType) => {
        if (inputType) history.add({ before: { text }, edit }, inputType, false);
        else history.rebase(edit);
        text = edit.apply(text);
      };
      for (let step = 0; step < 8; step++) {
        const [at, kind] = [below(text.length + 1), below(4)];
        theirs += Number(kind === 0);
        if (kind === 0) make(new TextEdit(at, at, 'T'));
        else if (kind === 1 && /[.u]/.test(text[at] ?? ''))
          make(new TextEdit(at, at + 1, ''), 'deleteContentForward');
        else make(new TextEdit(at, at, 'u'), 'insertText');
      }
      const steps = (type) => {
        let count = 0;
        for (let step; (step = history.next(type)); count++) make(step.edit, type);
        return count;
      };
      const last = text;
      undone += steps('historyUndo');
      expect(text.replace(/[^T]/g, '')).to.have.length(theirs);
      if (theirs === 0) expect(text).to.equal('....');
      steps('historyRedo');
      expect(text).to.equal(last);
    }
    expect(undone).to.be.above(1500);
  });
});

describe('replaceText', () => {
  useStage();

  it('gives new text the style that it replaces or follows, and takes runs', () => {
    const image = { src: 'data:,', width: 5, height: 5 };
    const after = (start, end, text) => {
      const layer = new Layer({ items: [words('a', 0, 0, ['ab', { text: 'cd', ...RED }, image])] });
      layer.replaceText('a', start, end, text);
      return layer.getItem('a').runs;
    };
    const red = (text) => ({ text, ...RED });
    expect(after(0, 0, 'x')).to.eql(['xab', red('cd'), image]);
    expect(after(2, 2, 'x')).to.eql(['abx', red('cd'), image]);
    expect(after(2, 3, 'x')).to.eql(['ab', red('xd'), image]);
    expect(after(5, 5, 'x')).to.eql(['ab', red('cd'), image, red('x')]);
    expect(after(1, 5, '')).to.eql(['a']);
    expect(after(1, 3, [image, red('x')])).to.eql(['a', image, red('xd'), image]);
  });

  it('keeps a style for rich text that is emptied', () => {
    const layer = new Layer({ items: [words('a', 0, 0, [{ text: 'ab', ...RED }])] });
    layer.replaceText('a', 0, 2, '');
    layer.replaceText('a', 0, 0, 'c');
    expect(layer.getItem('a').runs).to.eql([{ text: 'c', ...RED }]);
  });

  it('names what is wrong, and changes nothing', () => {
    const layer = new Layer({
      items: [words('a', 0, 0, 'ab'), rect(0, 0, 1, 1, 'red', { id: 1 })],
    });
    for (const [args, error, message] of [
      [['b', 0, 0, ''], RangeError, 'no item with the id "b"'],
      [[1, 0, 0, ''], TypeError, 'The rect item 1 has no text'],
      [['a', 0, 3, ''], RangeError, "The end 3 is past the item's 2 characters"],
      [['a', 2, 1, ''], TypeError, 'The end must be a whole number from 2'],
      [['a', 0.5, 1, ''], TypeError, 'The start must be a whole number'],
      [['a', 0, 1, ['x']], TypeError, 'The text must be a string'],
      [['a', 0, 0, 'x'.repeat(100_000)], TypeError, 'at most 100,000 characters'],
    ])
      expect(() => layer.replaceText(...args)).to.throw(error, message);
    expect(textIn(layer, 'a')).to.equal('ab');
  });

  it('moves the selection exactly, through several edits in one commit and through a lock', () => {
    const { layer, selection, at } = sceneOf([words('a', 0, 0, 'aab'), words('b', 0, 30, 'bbb')]);
    selection.select(at('a', 2));
    layer.replaceText('a', 0, 0, 'a');
    expect(selection.focus.offset).to.equal(3);
    selection.setBaseAndExtent(at('b', 2), at('a', 1));
    layer.lock();
    layer.replaceText('a', 0, 1, '');
    layer.updateItem('b', { text: 'bbb!' });
    layer.replaceText('b', 0, 0, 'b');
    layer.replaceText('b', 3, 3, 'b');
    expect([selection.anchor.offset, selection.focus.offset]).to.eql([2, 1]);
    layer.unlock();
    expect([selection.anchor.offset, selection.focus.offset]).to.eql([3, 0]);
  });
});

describe('highlights', () => {
  useStage();

  const offsets = (selection, name) =>
    selection.getHighlight(name).map(({ id, start, end }) => `${id} ${start}-${end}`);

  it('follow edits, and go with their text or their item', () => {
    const { layer, selection } = sceneOf([words('a', 0, 0, 'la la la'), words('b', 0, 30, 'la')]);
    const range = (id, start, end) => ({ layer, id, start, end });
    selection.setHighlight('find', [range('b', 0, 2), range('a', 3, 5), range('a', 6, 8)]);
    selection.setHighlight('Ada', [range('a', 7, 7)], { label: 'Ada' });
    layer.replaceText('a', 0, 0, 'la ');
    layer.replaceText('a', 8, 8, 'a');
    expect(offsets(selection, 'find')).to.eql(['a 6-8', 'a 10-12', 'b 0-2']);
    layer.replaceText('a', 9, 12, '');
    layer.removeItem('b');
    expect([offsets(selection, 'find'), offsets(selection, 'Ada')]).to.eql([['a 6-8'], ['a 9-9']]);
    expect(() => selection.setHighlight('find', [range('a', 0, 99)])).to.throw(RangeError, 'past');
    expect(() => selection.setHighlight('find', [], { mark: 'x' })).to.throw(TypeError, 'mark');
    selection.removeHighlight('Ada');
    expect([offsets(selection, 'find'), offsets(selection, 'Ada')]).to.eql([['a 6-8'], []]);
  });

  it('are drawn over their text under a transform, once it is near, and in no snapshot', async () => {
    const { view, layer, selection, pointOf } = sceneOf(
      [words('a', 20, 20, 'a      b      c'), words('far', 5000, 20, 'a      b')],
      {},
      { transform: 'rotate(10deg) scale(2)' },
    );
    await view.rendered();
    const bare = await view.snapshot();
    const ranges = ['a', 'far'].map((id) => ({ layer, id, start: 1, end: 7 }));
    selection.setHighlight('find', ranges, { color: 'blue' });
    const colorsAt = async (...spots) => {
      await view.rendered();
      const screen = await screenshot(view);
      return spots.map((spot) => pixel(screen, ...pointOf(...spot)));
    };
    expect(await colorsAt(['a', 1, 7], ['a', 8, 14])).to.eql([BLUE, WHITE]);
    expect(view.shadowRoot.querySelectorAll('[inert]')).to.have.length(1);
    expect((await view.snapshot()).data.every((byte, at) => byte === bare.data[at])).to.equal(true);
    layer.replaceText('a', 0, 0, '       ');
    expect(await colorsAt(['a', 1, 7], ['a', 8, 14])).to.eql([WHITE, BLUE]);
    layer.transform = 'translate(-4900px)';
    expect(await colorsAt(['far', 1, 7])).to.eql([BLUE]);
    selection.removeHighlight('find');
    expect(await colorsAt(['far', 1, 7])).to.eql([WHITE]);
  });
});
