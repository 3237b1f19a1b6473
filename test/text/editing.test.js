import { expect } from '@open-wc/testing';
import { Layer, measureText } from '../../components/layer-view/define.ts';
import { click, drag, input, press } from '../support/input.js';
import { make, useStage } from '../support/page.js';
import { group, makeView, rect, scroller } from '../support/views.js';
import { record, until } from '../support/wait.js';
import { editable, editing, fieldOf, sceneOf, textIn, type, words } from './scenes.js';

const BOLD = 'bold 16px/20px sans-serif';
const [UNDO, REDO] = [
  ['Control', 'z'],
  ['Control', 'y'],
];

function phasesOf(view) {
  const log = [];
  for (const name of ['start', 'end'])
    view.addEventListener(`text-edit-${name}`, ({ id }) => log.push(`${name} ${id}`));
  return log;
}

async function putOnClipboard(text) {
  const area = Object.assign(make('textarea'), { value: text });
  area.select();
  area.focus({ preventScroll: true });
  await press(['Control', 'c']);
  area.remove();
}

describe('typing in a text item', () => {
  useStage();

  it('starts at a click under a transform, and the canvas draws what is typed', async () => {
    const placed = { transform: 'translate(60px, 10px) rotate(12deg) scale(1.5)' };
    const { view, layer, selection, pointOf } = sceneOf(
      [editable('a', 20, 20, 'one three', { width: 120 })],
      { 'pan-zoom': '' },
      placed,
    );
    const panned = record(view, ['pan-zoom']);
    await view.rendered();
    await click(...pointOf('a', 4));
    expect(selection.editing).to.eql({ layer, id: 'a' });
    await type('two + 0 ');
    expect([textIn(layer, 'a'), selection.focus.offset]).to.eql(['one two + 0 three', 12]);
    expect([panned, view.zoom]).to.eql([[], 1]);

    // The browser's text, by which an input method places its window, lies on the canvas's.
    const [ends] = getSelection().getComposedRanges({ shadowRoots: [view.shadowRoot] });
    const range = new Range();
    range.setStart(ends.startContainer, ends.startOffset + 1);
    range.setEnd(ends.startContainer, ends.startOffset + 2);
    const native = range.getBoundingClientRect();
    const [x, y] = pointOf('a', 13, 14);
    expect(native.x + native.width / 2).to.be.closeTo(x, 1.5);
    expect(native.y + native.height / 2).to.be.closeTo(y, 1.5);

    const items = [words('a', 20, 20, 'one two + 0 three', { width: 120 })];
    const reference = makeView({}, new Layer({ items, ...placed }));
    const [drawn, wanted] = [await view.snapshot(), await reference.snapshot()];
    expect(drawn.data.some((byte) => byte > 0)).to.equal(true);
    expect(drawn.data.every((byte, at) => byte === wanted.data[at])).to.equal(true);
  });

  it('ends with the text and the caret of a <textarea>, after the same keys', async () => {
    const keys = [
      ...['End', 'Enter', 'Backspace', 'Enter', 'x', 'Backspace', 'Enter', 'y', ' ', ' ', 'Home'],
      ...['Backspace', 'ArrowLeft', 'Delete', ['Control', 'Home'], 'Enter', 'ArrowUp', 'a'],
      ...['Delete', 'Delete', ['Shift', 'End'], 'Backspace', ['Control', 'a'], 'Delete', 'Enter'],
      ...[' ', 'b', ['Control', 'a'], 'c', ' ', 'd', ['Control', 'Backspace'], 'Enter', 'Delete'],
      ...[['Control', 'a'], 'e', 'Home', ['Control', 'Backspace']],
    ];
    const start = 'ab 👩‍👩‍👧 c\nd';
    const states = async (element, read) => {
      const log = [];
      element.addEventListener('keyup', () => log.push(read()), true);
      await press(...keys);
      return log;
    };
    const area = Object.assign(make('textarea'), { value: start });
    area.focus();
    area.setSelectionRange(start.length, start.length);
    const wanted = await states(area, () => area.value);
    area.remove();
    const rich = ['ab ', { text: '👩‍👩‍👧 c\n', font: BOLD }, 'd'];
    for (const content of [start, rich]) {
      const { view, text, selection } = await editing(content, start.length, { width: 200 });
      expect(await states(view, text)).to.eql(wanted);
      expect(selection.focus.offset).to.equal(area.selectionStart);
      view.remove();
    }
  });

  it('reports each edit at its place among repeated letters', async () => {
    const { edits, text } = await editing('aab', 0);
    await press('a', 'ArrowRight', 'Backspace', 'Delete', ['Shift', 'Home'], 'a', 'Enter');
    expect(edits).to.eql([
      ['insertText', 0, 0, 'a'],
      ['deleteContentBackward', 1, 2, ''],
      ['deleteContentForward', 1, 2, ''],
      ['insertText', 0, 1, 'a'],
      ['insertLineBreak', 1, 1, '\n'],
    ]);
    expect(text()).to.equal('a\nb');
  });

  it('keeps the styles and images of runs, through undo and redo too', async () => {
    const image = { src: 'data:,', alt: 'star', width: 10, height: 10 };
    const runs = ['a ', { text: 'bold', font: BOLD }, image, { text: 'red', color: 'red' }];
    const { layer, selection, at } = await editing(runs, 6);
    const now = () => layer.getItem('a').runs;
    await type('er');
    const typed = runs.with(1, { text: 'bolder', font: BOLD });
    expect(now()).to.eql(typed);
    await press('Delete');
    expect(now()).to.eql(typed.toSpliced(2, 1));
    selection.setBaseAndExtent(at('a', 1), at('a', 9));
    await type('-');
    expect(now()).to.eql(['a-', { text: 'ed', color: 'red' }]);
    await press(UNDO);
    expect(selection.toString()).to.equal(' bolderr');
    await press(UNDO);
    expect(now()).to.eql(typed);
    await press(UNDO, UNDO);
    expect(now()).to.eql(runs);
    await press(REDO, ['Control', 'Shift', 'z'], REDO, REDO);
    expect(now()).to.eql(['a-', { text: 'ed', color: 'red' }]);
  });

  it('breaks a line after a letter that the browser put in the wrong run', async () => {
    const { layer } = await editing([{ text: 'a\n', font: BOLD }, '\nb'], 2);
    await press('x', 'Enter', 'y');
    expect(layer.getItem('a').runs).to.eql([{ text: 'a\nx\ny', font: BOLD }, '\nb']);
  });

  it('cuts, and pastes as plain text', async () => {
    const { text, edits, selection, at, view } = await editing(
      ['x', { text: '<b>', font: BOLD }],
      0,
    );
    const heard = [];
    for (const name of ['cut', 'paste', 'keydown'])
      view.addEventListener(name, ({ type, key = type }) => key === 'Control' || heard.push(key));
    selection.setBaseAndExtent(at('a', 1), at('a', 4));
    await press(['Control', 'x'], 'Home', ['Control', 'v'], ['Control', 'm']);
    await until(() => edits.length === 2);
    expect(edits).to.eql([
      ['deleteByCut', 1, 4, ''],
      ['insertFromPaste', 0, 0, '<b>'],
    ]);
    expect(heard).to.eql(['m']);
    await putOnClipboard('1\n\n2\t');
    await selection.edit(at('a', 4));
    await press(['Control', 'v']);
    await until(() => text() === '<b>x1\n\n2\t');
    expect(fieldOf(view).querySelector('b')).to.equal(null);
  });

  it('fires an error, and keeps the text, when a paste would pass the limit', async () => {
    await putOnClipboard('word '.repeat(20_000));
    const { view, text } = await editing('kept', 4);
    let message;
    view.addEventListener('error', (event) => (message = event.message));
    await press(['Control', 'v']);
    await until(() => message);
    expect(message).to.match(/at most 100,000 characters/);
    await type('!');
    expect(text()).to.equal('kept!');
  });

  it('lets a store refuse an edit, change it, or make it later from a new list of items', async () => {
    const { view, layer, text, selection } = await editing('aa', 1);
    view.addEventListener('text-input', (event) => {
      const { edit } = event;
      event.preventDefault();
      if (edit.insert === 'b') layer.replaceText('a', edit.from, edit.to, 'BB');
      else if (edit.insert !== '1')
        queueMicrotask(() => (layer.items = [editable('a', 20, 20, edit.apply(text()))]));
    });
    await type('1a');
    expect([text(), selection.focus.offset]).to.eql(['aaa', 2]);
    await type('b1');
    expect([text(), selection.focus.offset, fieldOf(view).textContent]).to.eql([
      'aaBBa',
      4,
      'aaBBa',
    ]);
    await press(UNDO);
    expect([text(), selection.focus.offset]).to.eql(['aa', 1]);
  });

  it("keeps the caret through a script's edits, and undoes only the user's", async () => {
    const { layer, text } = await editing('ab', 1);
    await type('12');
    layer.replaceText('a', 0, 0, 'aa');
    await type('3');
    await press('End', '4');
    layer.replaceText('a', 6, 6, '_');
    layer.updateItem('a', { x: 50, color: 'red' });
    await type('5');
    expect(text()).to.equal('aaa123_b45');
    await press(UNDO, UNDO, UNDO);
    expect(text()).to.equal('aaa_b');
    await press(REDO);
    layer.replaceText('a', 4, 5, 'theirs');
    await press(UNDO);
    expect(text()).to.equal('aaa1theirs3_b');
  });

  it('takes edits that come with no key, as from a phone or from dictation', async () => {
    const { text, edits } = await editing('one', 3);
    document.execCommand('insertText', false, ' tow');
    document.execCommand('delete');
    document.execCommand('delete');
    document.execCommand('insertText', false, 'wo 😀');
    expect([text(), edits.map(([, ...edit]) => edit).slice(0, 3)]).to.eql([
      'one two 😀',
      [
        [3, 3, ' tow'],
        [6, 7, ''],
        [5, 6, ''],
      ],
    ]);
  });

  it('reads the line breaks that a browser makes by itself', async () => {
    for (const [command, inserted] of [
      ['insertParagraph', '\n'],
      ['insertLineBreak', '\n'],
      ['insertText', 'x\n\ny\n'],
    ]) {
      for (const [first, second, offset] of [
        ['a', 'b', 1],
        ['a', 'b', 2],
        ['a', '\n', 2],
      ]) {
        const { view, text } = await editing([first, second], offset);
        document.execCommand(command, false, inserted);
        document.execCommand('insertText', false, '!');
        expect(text(), command).to.equal(
          [first, second].toSpliced(offset, 0, inserted, '!').join(''),
        );
        view.remove();
      }
    }
  });

  it('leaves the nodes of a composition alone, whatever else changes', async () => {
    const { view, layer, text, selection } = await editing(['ab', { text: 'c', font: BOLD }], 1);
    const field = fieldOf(view);
    const node = field.querySelector('span').firstChild;
    const fire = (type) => field.dispatchEvent(new CompositionEvent(type, { bubbles: true }));
    const compose = (composed) => {
      node.data = `a${composed}b`;
      getSelection().collapse(node, 1 + composed.length);
      field.dispatchEvent(new InputEvent('input', { inputType: 'insertCompositionText' }));
    };
    fire('compositionstart');
    compose('k');
    layer.replaceText('a', 4, 4, '>');
    layer.replaceText('a', 0, 0, '<');
    layer.items = [editable('new', 0, 90, 'new'), { ...layer.getItem('a'), width: 200, x: 40 }];
    await view.rendered();
    compose('かな');
    expect([text(), node.isConnected, field.matches(':focus')]).to.eql(['<aかなbc>', true, true]);
    compose('仮名');
    fire('compositionend');
    await type('!');
    expect([field.textContent, selection.focus.offset]).to.eql(['<a仮名!bc>', 5]);
    await press(UNDO, UNDO);
    expect(text()).to.equal('<abc>');
  });

  it('has a line for the caret in empty text and after a last line break', async () => {
    const { view, selection, layer } = sceneOf([
      editable('a', 20, 20, '', { width: 100, textAlign: 'center' }),
      editable('b', 20, 200, []),
    ]);
    await view.rendered();
    await click(25, 210);
    await type('b');
    await click(30, 30);
    expect(selection.caret.rect.x).to.be.closeTo(70, 1);
    await press('a', 'Enter');
    expect(selection.caret.rect.x).to.be.closeTo(70, 1);
    expect(selection.caret.rect.y).to.be.closeTo(40, 2);
    expect([measureText(layer.getItem('a')).height, textIn(layer, 'b')]).to.eql([40, 'b']);
  });

  it('shows every line and space of an item while it is edited', async () => {
    const cut = { width: 60, maxLines: 1, whiteSpace: 'normal' };
    const { view, layer, text, selection } = await editing('one two', 7, cut);
    const inkBelow = async () => {
      const { data, width } = await view.snapshot();
      return data.subarray(42 * width * 4).some(Boolean);
    };
    await type('  x');
    expect([text(), await inkBelow()]).to.eql(['one two  x', true]);
    expect(layer.getItem('a')).to.include(cut);
    await press('Enter');
    expect([text(), selection.editing, await inkBelow()]).to.eql(['one two  x', null, false]);
  });

  it("follows an item's own transform and its theme, in a fixed layer", async () => {
    const runs = [{ text: 'one two', color: 'var(--ink)' }];
    const item = editable('a', 20, 20, runs, { transform: 'translate(200px) rotate(90deg)' });
    const { view, layer, pointOf } = sceneOf([item], { 'pan-zoom': '' }, { fixed: true });
    view.style.setProperty('--ink', 'blue');
    view.zoomBy(2);
    await view.rendered();
    const [x, y] = pointOf('a', 4, 7);
    expect(view.shadowRoot.elementFromPoint(x, y).textContent).to.equal('one two');
    await click(x, y, 2);
    await press('Delete', UNDO, 'End', '!');
    expect(layer.getItem('a').runs).to.eql([{ ...runs[0], text: 'one two!' }]);
    expect(fieldOf(view).contains(view.shadowRoot.elementFromPoint(x, y))).to.equal(true);
  });

  it('scrolls a frame to keep the caret in view', async () => {
    const layer = scroller(0, 0, 200, 50, { height: 400 }, { items: [editable('a', 0, 0, 'x')] });
    const { selection } = makeView({}, layer);
    await selection.edit({ layer, id: 'a' });
    await press('Enter', 'Enter', 'Enter', 'Enter');
    expect(selection.caret.rect.bottom).to.be.within(40, 50);
    await press('PageUp');
    expect(selection.focus.offset).to.be.within(2, 3);
    await press(['Control', 'Home']);
    await until(() => layer.scrollTop === 0);
    expect([scrollX, scrollY]).to.eql([0, 0]);
  });
});

describe('starting and ending the editing of text', () => {
  useStage();

  it('selects by dragging and by double click, within one item, and moves on with a click', async () => {
    const { view, layer, selection, pointOf } = sceneOf([
      editable('a', 20, 20, 'one two three'),
      editable('b', 20, 120, 'four five'),
    ]);
    const phases = phasesOf(view);
    await view.rendered();
    const [two, three, five] = [pointOf('a', 4, 7), pointOf('a', 8), pointOf('b', 5, 9)];
    await drag(three, five);
    expect(selection.toString()).to.equal('three');
    await type('3');
    await click(...two, 2);
    await type('2');
    await click(...five, 2);
    await type('5');
    await click(400, 300);
    await type('x');
    expect(layer.items.map(({ text }) => text)).to.eql(['one 2 3', 'four 5']);
    expect(phases).to.eql(['start a', 'end a', 'start b', 'end b']);
  });

  it('keeps the focus after a click in a labelled item in a scroll frame, under perspective', async () => {
    const tilted = { transform: 'translate(60px) perspective(300px) rotateY(25deg)' };
    const { view, layer, pointOf } = sceneOf(
      [editable('a', 20, 20, 'one two three', { width: 70, label: 'Count' })],
      {},
      { ...tilted, scroll: { x: 0, y: 0, width: 200, height: 100, content: { height: 300 } } },
    );
    const outside = make('input');
    await view.rendered();
    const [[x, y], two] = [pointOf('a', 6, 7), pointOf('a', 4, 7)];
    // Past the end of a line that wraps, the caret is on that line.
    await click(x + 8, y);
    await press('Home', 'Delete', 'Delete', 'Delete', ...'eno');
    await click(...two, 2);
    await type('2');
    const box = outside.getBoundingClientRect();
    await click(box.x + 5, box.y + 5);
    await type('x');
    expect([textIn(layer, 'a'), outside.value]).to.eql(['eno 2 three', 'x']);
  });

  it('moves from one view to another', async () => {
    const scenes = ['a', 'b'].map((text) => sceneOf([editable('a', 0, 0, text)], { height: 50 }));
    for (const { view } of scenes) await view.rendered();
    await click(9, 10);
    await type('1');
    await click(9, 60);
    await type('2');
    expect(
      scenes.map(({ layer, selection }) => [textIn(layer, 'a'), selection.editing?.id]),
    ).to.eql([
      ['a1', undefined],
      ['b2', 'a'],
    ]);
  });

  it('leaves a captured press to the app, and a press in the edited text to the text', async () => {
    const note = group(
      { id: 'note', label: 'A note' },
      rect(0, 0, 200, 100, 'gold'),
      editable('a', 20, 20, 'one two'),
    );
    const { view, layer, selection, pointOf } = sceneOf([note], { 'pan-zoom': '' });
    let presses = 0;
    view.addEventListener('item-pointerdown', (event) => (presses++, event.capture()));
    view.addEventListener('item-dblclick', () => selection.edit({ layer, id: 'a' }));
    await view.rendered();
    const [start, middle] = [pointOf('a', 0), pointOf('a', 3)];
    await drag(middle, [100, 60]);
    expect(selection.editing).to.equal(null);
    await click(150, 80, 2);
    await type('!');
    await drag(middle, [start[0] + 1, start[1]]);
    await type('1');
    expect([textIn(layer, 'a'), presses, fieldOf(view).ariaLabel]).to.eql(['1 two!', 3, 'A note']);
    await press('Escape');
    expect([selection.editing, selection.type, document.activeElement]).to.eql([
      null,
      'none',
      view,
    ]);
  });

  it('is reached and left by the keyboard alone', async () => {
    const before = make('input');
    const { view, layer } = sceneOf([editable('a', 20, 20, 'a'), editable('b', 20, 60, 'b')]);
    const after = make('input');
    const phases = phasesOf(view);
    await view.rendered();
    before.focus();
    await press('Tab', '1', 'Tab', '2', 'Escape', 'x', 'Enter', '3', ['Shift', 'Tab'], '4');
    await press('Tab', 'Tab');
    expect(layer.items.map(({ text }) => text)).to.eql(['a14', 'b23']);
    expect(phases.join()).to.equal([...'abbab'].map((id) => `start ${id},end ${id}`).join());
    expect(document.activeElement).to.equal(after);
  });

  it('starts when its label is pressed, or when a key is typed into its selection', async () => {
    const before = make('input');
    const { view, layer, selection, at } = sceneOf([editable('a', 20, 20, 'a', { label: 'Name' })]);
    await view.rendered();
    before.focus();
    await press('Tab', 'Enter', '1', 'Escape', 'Enter', '2', 'Escape');
    selection.setBaseAndExtent(at('a', 0), at('a', 1));
    await type('b');
    expect(textIn(layer, 'a')).to.equal('b12');
  });

  it('lets a listener remove the item whose label is pressed', async () => {
    const before = make('input');
    const { view, layer, selection } = sceneOf([editable('a', 20, 20, 'a', { label: 'Name' })]);
    view.addEventListener('item-click', () => layer.removeItem('a'), { capture: true });
    await view.rendered();
    before.focus();
    await press('Tab', 'Enter');
    expect([layer.items, selection.editing]).to.eql([[], null]);
  });

  it('presses no label that has gone since the last frame', async () => {
    const before = make('input');
    const { view, layer } = sceneOf([editable('a', 20, 20, 'a', { label: 'Name' })]);
    const clicks = record(view, ['item-click']);
    view.addEventListener('keydown', () => layer.removeItem('a'), { capture: true });
    await view.rendered();
    before.focus();
    await press('Tab', 'Enter');
    expect([clicks, document.activeElement]).to.eql([[], view]);
  });

  for (const [cause, end] of Object.entries({
    'the focus leaves': () => make('input').focus(),
    'a script says so': ({ selection }) => selection.stopEditing(),
    'the selection is cleared': ({ selection }) => selection.clear(),
    'the item is removed': ({ layer }) => layer.removeItem('a'),
    'the item is no longer editable': ({ layer }) => layer.updateItem('a', { editable: false }),
    'the layer is hidden': ({ layer }) => (layer.visible = false),
    'the layer is removed': ({ layer }) => layer.remove(),
    'the view is moved': ({ view }) => view.parentNode.append(view),
    'the view is removed': ({ view }) => view.remove(),
  })) {
    it(`ends when ${cause}`, async () => {
      const scene = await editing('a', 0);
      const phases = phasesOf(scene.view);
      end(scene);
      await until(() => phases.length > 0);
      expect([phases, scene.selection.editing, fieldOf(scene.view)]).to.eql([
        ['end a'],
        null,
        null,
      ]);
    });
  }

  it('may be ended by the listener of an edit', async () => {
    const { view, layer, selection } = await editing('a', 1);
    view.addEventListener('text-input', () => layer.removeItem('a'));
    await input(['keyDown', 'x'], ['keyUp', 'x']);
    expect([layer.items, selection.editing]).to.eql([[], null]);
  });

  it('names what is wrong with an item or a call', async () => {
    const { layer, selection } = sceneOf([words('a', 0, 0, 'a')]);
    expect(() => layer.addItem(editable(undefined, 0, 0, ''))).to.throw(/editable needs an id/);
    expect(() => layer.addItem(editable('b', 0, 0, '', { selectable: false }))).to.throw(
      /editable cannot go with selectable: false/,
    );
    const error = await selection.edit({ layer, id: 'a' }).catch((thrown) => thrown);
    expect(error.message).to.equal('The item "a" is not editable text of this view');
  });
});
