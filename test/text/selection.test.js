import { expect } from '@open-wc/testing';
import { Layer, measureText } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { group, text } from '../support/views.js';
import { record, thrown } from '../support/wait.js';
import { sceneOf, table, words } from './scenes.js';

/** The focus after each of `count` moves. */
function walk(selection, count, ...move) {
  return Array.from({ length: count }, () => {
    selection.modify('move', ...move);
    return selection.focus;
  });
}

const offsets = (positions) => positions.map(({ offset }) => offset);
const WRAPPED = { width: measureText(words('', 0, 0, 'one two three')).width - 5 };

describe('view.selection', () => {
  useStage();

  it('selects all that is selectable, in the order given, before any frame', () => {
    const { selection, layer } = sceneOf([
      words('a', 0, 50, 'first', { zIndex: 2 }),
      text(0, 0, 'not selectable'),
      group(
        {},
        words(undefined, 0, 0, ['second ', { src: 'data:,', alt: ':)', width: 0, height: 0 }]),
      ),
    ]);
    layer.append(
      new Layer({ items: [words('c', 0, 0, 'third \n  one', { whiteSpace: 'normal' })] }),
    );
    expect([selection.type, selection.toString(), selection.focus]).to.eql(['none', '', null]);
    selection.selectAll();
    expect(selection.toString()).to.equal('first\nsecond :)\nthird one');
    const [, unnamed] = selection.ranges;
    expect(selection.rangeOf(unnamed)).to.eql({ layer, id: undefined, start: 0, end: 8 });
  });

  it('moves by graphemes and words, and on into the next item', () => {
    const content = 'a👩‍👩‍👧e\u0301🇳🇴🇸🇪\r\nक्षि';
    const { selection, at } = sceneOf([
      words('a', 0, 0, content),
      words('b', 0, 60, "it's 3.5, 日本語"),
      words('c', 0, 90, 'a   b', { whiteSpace: 'normal' }),
    ]);
    const ends = [...new Intl.Segmenter().segment(content)].map(
      ({ index, segment }) => index + segment.length,
    );
    selection.select(at('a', 0));
    expect(offsets(walk(selection, ends.length + 1, 'forward', 'character'))).to.eql([...ends, 0]);
    expect(selection.focus.id).to.equal('b');
    expect(offsets(walk(selection, ends.length + 2, 'backward', 'character'))).to.eql([
      ...ends.toReversed(),
      0,
      0,
    ]);
    for (const { offset } of walk(selection, 6, 'right', 'character'))
      expect(ends).to.include(offset);
    selection.select(at('a', 4));
    expect(selection.focus.offset).to.equal(1);
    for (let x = 0; x < 120; x += 3)
      expect([0, ...ends]).to.include(selection.positionAt(x, 10).offset);

    selection.select(at('b', 0));
    expect(offsets(walk(selection, 2, 'forward', 'word'))).to.eql([4, 8]);
    expect(offsets(walk(selection, 2, 'backward', 'word'))).to.eql([5, 0]);
    selection.select(at('c', 0));
    expect(offsets(walk(selection, 3, 'forward', 'character'))).to.eql([1, 4, 5]);
  });

  it('gives the caret its side at a wrap and at a change of direction', () => {
    const { selection, at } = sceneOf([
      words('p', 10, 0, 'one two three', WRAPPED),
      words('b', 10, 100, 'abc שלום 123'),
    ]);
    const caretAt = (...position) => (selection.select(at(...position)), selection.caret);
    const [endOfFirst, startOfSecond] = [
      caretAt('p', 8, 'before').rect,
      caretAt('p', 8, 'after').rect,
    ];
    expect([startOfSecond.x, startOfSecond.y - endOfFirst.y]).to.eql([10, 20]);
    selection.select(at('p', 2));
    selection.modify('move', 'forward', 'lineboundary');
    expect(selection.focus).to.include({ offset: 8, side: 'before' });
    selection.modify('extend', 'backward', 'lineboundary');
    expect(selection.toString()).to.equal('one two ');

    const [latin, hebrew] = measureText(words('', 0, 0, 'abc שלום 123')).lines[0].fragments;
    const [before, after] = [caretAt('b', 4, 'before'), caretAt('b', 4, 'after')];
    expect([before.direction, after.direction]).to.eql(['ltr', 'rtl']);
    expect(before.rect.x).to.be.closeTo(10 + latin.width, 0.01);
    expect(after.rect.x).to.be.closeTo(10 + hebrew.x + hebrew.width, 0.01);
    selection.select(at('b', 0));
    const xs = Array.from(
      { length: 12 },
      () => (selection.modify('move', 'right', 'character'), selection.caret.rect.x),
    );
    xs.forEach((x, index) => expect(x).to.be.above(xs[index - 1] ?? 10));
  });

  it('moves by lines in one column, and by pages, and shows where it gets to', () => {
    const lines = Array.from({ length: 40 }, (_, n) => (n === 1 ? '0' : '00000000')).join('\n');
    const scroll = { x: 0, y: 0, width: 200, height: 160, content: { height: 900 } };
    const { selection, at, layer } = sceneOf(
      [words('a', 0, 0, lines), words('b', 0, 850, '00000000')],
      {},
      { scroll },
    );
    selection.select(at('a', 5));
    expect(offsets(walk(selection, 2, 'forward', 'line'))).to.eql([10, 16]);
    const { y } = selection.caret.rect;
    selection.modify('extend', 'forward', 'page');
    expect([selection.focus.offset, layer.scrollTop, selection.caret.rect.y]).to.eql([
      16 + 7 * 9,
      140,
      y,
    ]);
    selection.select(at('a', lines.length - 3));
    expect(walk(selection, 1, 'forward', 'line')[0]).to.include({ id: 'b', offset: 5 });
    expect(selection.caret.rect.bottom).to.be.within(140, 160);
    selection.modify('extend', 'backward', 'documentboundary');
    expect([selection.focus.offset, layer.scrollTop]).to.eql([0, 0]);
    selection.scrollIntoView('anchor');
    expect(layer.scrollTop).to.be.above(700);
  });

  it('keeps a word or a line selected as it is extended either way', () => {
    const { selection, at } = sceneOf([words('p', 0, 0, 'one two three\nfour', WRAPPED)]);
    const extended = (offset) => (selection.extend(at('p', offset)), selection.toString());
    selection.select(at('p', 5), 'word');
    expect([9, 1, 6].map(extended)).to.eql(['two three', 'one two', 'two']);
    selection.select(at('p', 9), 'line');
    expect([10, 5, 15].map(extended)).to.eql(['three', 'one two three', 'three\nfour']);
    selection.select(at('p', 9), 'paragraph');
    expect(selection.toString()).to.equal('one two three');
  });

  it('stays inside its limiter', () => {
    const { selection, at, layer } = sceneOf([
      words('a', 0, 0, 'aaa'),
      group({ id: 'g' }, words('b', 0, 30, 'bbb'), words('c', 0, 60, 'ccc')),
      words('d', 0, 90, 'ddd'),
    ]);
    selection.selectAll();
    selection.limiter = { layer, id: 'g' };
    expect(selection.toString()).to.equal('bbb\nccc');
    selection.select(at('c', 2));
    expect(walk(selection, 3, 'forward', 'word').at(-1)).to.include({ id: 'c', offset: 3 });
    selection.extend(at('a', 1));
    expect([selection.toString(), selection.positionAt(5, 100).id]).to.eql(['bbb\nccc', 'c']);
    selection.limiter = { layer, id: 'd' };
    expect(selection.type).to.equal('none');
    selection.limiter = layer;
    selection.selectAll();
    expect(selection.ranges).to.have.length(4);
  });

  it('fires one event for a batch, and none when nothing changes', () => {
    const { view, selection, at } = sceneOf([words('a', 0, 0, 'one two')]);
    const log = record(view, ['selection-change']);
    selection.batch(() => {
      selection.selectAll();
      selection.batch(() => selection.select(at('a', 0)));
      selection.modify('extend', 'forward', 'word');
      expect([log.length, selection.toString()]).to.eql([0, 'one']);
    });
    expect(log).to.have.length(1);
    selection.setBaseAndExtent(selection.anchor, selection.focus);
    thrown(() => selection.batch(() => (selection.clear(), selection.select(at('a', 99)))));
    expect(log).to.have.length(2);
  });

  it('looks up ranges and rectangles by item, through transforms', () => {
    const item = words('p', 10, 0, 'one two three', WRAPPED);
    const { selection, at, layer } = sceneOf(
      [item, words('q', 0, 90, 'other')],
      {},
      { transform: 'translate(100px, 0) scale(2)' },
    );
    selection.setBaseAndExtent(at('p', 13), at('p', 4));
    expect(selection.ranges).to.eql([{ layer, id: 'p', start: 4, end: 13 }]);
    expect([selection.rangeOf({ layer, id: 'q' }), selection.rectsOf({ layer, id: 'q' })]).to.eql([
      null,
      [],
    ]);
    const [first, second] = selection.rectsOf({ layer, id: 'p' });
    const widthOf = (string) => measureText({ ...item, width: undefined, text: string }).width * 2;
    expect(first.x).to.be.closeTo(120 + widthOf('one '), 2);
    expect([first.y, second.x, second.y, second.height]).to.eql([0, 120, 40, 40]);
    expect(second.width).to.be.closeTo(widthOf('three'), 2);
    expect(thrown(() => selection.select(at('nothing', 0))).message).to.contain(
      'no item with the id',
    );
    expect(thrown(() => selection.modify('move', 'up', 'line')).message).to.contain(
      'The direction',
    );
  });

  it('deletes text from the items, and follows their edits', async () => {
    const bold = { text: 'bold', font: 'bold 16px serif' };
    const { view, selection, at, layer } = sceneOf([
      words('a', 0, 0, 'one two'),
      words(undefined, 0, 30, 'all of it'),
      words('c', 0, 60, ['plain ', bold, '!']),
    ]);
    const log = record(view, ['selection-change']);
    selection.setBaseAndExtent(at('c', 8), at('a', 3));
    selection.deleteFromDocument();
    expect(layer.items.map(({ text, runs }) => text ?? runs)).to.eql([
      'one',
      '',
      [{ ...bold, text: 'ld' }, '!'],
    ]);
    expect([selection.type, selection.focus.offset, log.length]).to.eql(['caret', 3, 2]);

    selection.setBaseAndExtent(at('a', 1), at('a', 3));
    layer.updateItem('a', { text: 'not one' });
    expect(selection.toString()).to.equal('ne');
    layer.removeItem('a');
    await view.rendered();
    expect([selection.type, log.length]).to.eql(['none', 4]);
  });

  it('selects cells, rows, columns and ranges, and copies no formula', () => {
    const { selection, at } = sceneOf(
      table([
        ['a', 'b', 'c'],
        ['=1+1', null, '-5'],
        ['<b>', 'x\n=y', ' @z'],
      ]),
    );
    const selected = (method, range) => (selection[method]('sheet', range), selection.toString());
    expect(selected('selectCells', { rows: 0 })).to.equal('a\tb\tc');
    expect(selected('selectCells', { columns: 2 })).to.equal("c\n-5\n' @z");
    expect(selected('addCells', { rows: [1, 0], columns: 0 })).to.equal("a\tc\n'=1+1\t-5\n\t' @z");
    expect(selected('removeCells', { rows: 0 })).to.equal("'=1+1\t-5\n\t' @z");
    expect(selected('restrictCells', { columns: 0 })).to.equal("'=1+1");
    expect(selected('selectCells')).to.equal('a\tb\tc\n\'=1+1\t\t-5\n<b>\t"x\n=y"\t\' @z');
    const { rows } = new DOMParser()
      .parseFromString(selection.toHTML(), 'text/html')
      .querySelector('table');
    expect([...rows].map(({ cells }) => cells[0].textContent)).to.eql(['a', "'=1+1", '<b>']);

    selection.select(at('0,1', 0));
    selection.extend(at('1,2', 1));
    expect([selection.type, selection.toString()]).to.eql(['cells', 'b\tc\n\t-5']);
    selection.modify('extend', 'backward', 'line');
    expect(selection.toString()).to.equal('b\tc');
    expect(thrown(() => selection.selectCells('other')).message).to.contain(
      'no table named "other"',
    );
  });
});
