import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { click, drag, input, press } from '../support/input.js';
import { make, useStage } from '../support/page.js';
import { pixel, RED, screenshot } from '../support/pixels.js';
import { rect } from '../support/views.js';
import { record, until } from '../support/wait.js';
import { nativeText, sceneOf, table, words } from './scenes.js';

const holding = (key, ...steps) => input(['keyDown', key], ...steps, ['keyUp', key]);

/** Copies with the keyboard, and pastes into a field. */
async function copied() {
  await press(['Control', 'c']);
  const field = make('textarea');
  let pasted;
  field.onpaste = ({ clipboardData }) =>
    (pasted = {
      text: clipboardData.getData('text/plain'),
      html: clipboardData.getData('text/html'),
    });
  field.focus({ preventScroll: true });
  await press(['Control', 'v']);
  await until(() => pasted);
  field.remove();
  return { ...pasted, body: new DOMParser().parseFromString(pasted.html, 'text/html').body };
}

describe('selecting with real input', () => {
  useStage();

  it('selects by click, shift-click and drag, and by double and triple click', async () => {
    const { view, selection, pointOf } = sceneOf(
      [words('a', 20, 20, 'one two three\nfour five'), words('b', 20, 120, 'abc שלום 123')],
      {},
      { transform: 'scale(1.5) rotate(4deg)' },
    );
    await view.rendered();
    const [start, end, hebrew, two, five, second] = [
      ['a', 4],
      ['b', 2],
      ['b', 5, 6],
      ['a', 5, 6],
      ['a', 20, 21],
      ['a', 15, 16],
    ].map((place) => pointOf(...place));
    await click(...start);
    expect([selection.type, selection.focus.offset]).to.eql(['caret', 4]);
    await holding('Shift', ['click', ...end]);
    expect(selection.toString()).to.equal('two three\nfour five\nab');
    await click(...hebrew, 2);
    expect([selection.toString(), nativeText(view)]).to.eql(['שלום', 'שלום']);
    await click(...second, 3);
    expect(selection.toString()).to.equal('four five');
    await input(['click', ...two], ['down', 2], ['move', ...five], ['up', 2]);
    expect(selection.toString()).to.equal('two three\nfour five');
    await drag(end, [300, 150], start);
    expect([selection.anchor.id, selection.focus.offset, nativeText(view)]).to.eql([
      'b',
      4,
      'two three\nfour fiveab',
    ]);
  });

  it('leaves item events, captured drags, panning and zooming as they are', async () => {
    const { view, selection, pointOf } = sceneOf(
      [
        words('a', 20, 20, 'some words here'),
        words('held', 20, 80, 'a handle'),
        words('under', 20, 140, 'covered'),
        rect(10, 130, 200, 40, 'teal', { id: 'cover' }),
      ],
      { 'pan-zoom': '' },
    );
    await view.rendered();
    const clicks = [];
    view.addEventListener('item-click', ({ hit }) => clicks.push(hit.id));
    view.addEventListener(
      'item-pointerdown',
      (event) => event.hit.id === 'held' && event.capture(),
    );
    const [pans, [from, to]] = [record(view, ['pan-zoom']), [pointOf('a', 0), pointOf('a', 10)]];
    await click(40, 30);
    expect(getComputedStyle(view.shadowRoot.elementFromPoint(40, 30)).cursor).to.equal('text');
    await drag([from[0] + 1, from[1]], to);
    expect(view.shadowRoot.querySelector(':focus-visible')).to.equal(null);
    await drag([25, 90], [70, 90]);
    expect([selection.toString(), nativeText(view), pans.length, clicks[0]]).to.eql([
      'some words',
      'some words',
      0,
      'a',
    ]);
    await drag([25, 150], [75, 170]);
    expect([selection.toString(), view.root.transform.e]).to.eql(['some words', 50]);
    await input(['wheel', 90, 50, 0, -100]);
    expect(view.zoom).to.be.above(1);
    expect(view.hitTest(90, 50)[0].id).to.equal('a');
    await click(400, 350);
    expect([selection.type, nativeText(view)]).to.eql(['none', '']);
  });

  it('leaves a wheel over text to the page when the view is cooperative', async () => {
    const { view } = sceneOf([words('a', 20, 20, 'some words')], {
      'pan-zoom': '',
      wheel: 'cooperative',
    });
    make('div', { style: 'height: 3000px' });
    await view.rendered();
    await input(['wheel', 40, 30, 0, 100]);
    await until(() => scrollY > 0);
    expect(view.root.transform).to.equal('none');
  });

  it('moves and extends with the keys, and copies markup as text', async () => {
    const { view, selection, pointOf } = sceneOf(
      [words('a', 20, 20, 'one <b>two</b>\nthree'), words('b', 20, 2000, 'far below')],
      { 'pan-zoom': '' },
    );
    await view.rendered();
    const after = async (...chords) => (await press(...chords), selection.toString());
    await click(...pointOf('a', 1));
    expect(await after(['Shift', 'ArrowRight'])).to.equal('n');
    expect(await after(['Shift', 'Control', 'ArrowRight'])).to.equal('ne');
    expect(await after(['Shift', 'End'])).to.equal('ne <b>two</b>');
    expect(await after(['Shift', 'ArrowDown'], ['Shift', 'Home'])).to.equal('ne <b>two</b>\n');
    expect(await after(['Shift', 'Control', 'End'])).to.contain('far below');
    expect(selection.caret.rect.y).to.be.within(0, 400);
    const { y } = selection.caret.rect;
    await press('ArrowDown');
    expect(selection.caret.rect.y, 'an arrow alone pans').to.equal(y - 40);

    await press(['Control', 'a']);
    const { text, body } = await copied();
    expect(text).to.equal('one <b>two</b>\nthree\nfar below');
    expect([body.querySelector('b'), body.textContent.includes('<b>two</b>')]).to.eql([null, true]);
  });

  it('shows a caret that the keyboard alone can reach and move', async () => {
    const before = make('input', { style: 'position: absolute; top: 300px' });
    const { view, selection } = sceneOf([words('a', 20, 20, 'a    b\nc')], {
      width: 100,
      height: 100,
    });
    view.style.setProperty('--caret-color', 'red');
    selection.showCaret = true;
    await view.rendered();
    before.focus();
    await press('Tab', 'ArrowRight', 'ArrowRight', 'ArrowDown', 'Home');
    expect([selection.type, selection.focus.offset]).to.eql(['caret', 7]);
    expect(pixel(await screenshot(view), 20, 43)).to.eql(RED);
  });

  it('scrolls while a drag rests outside a scroll frame, and stops with it', async () => {
    const { view, layer, selection } = sceneOf([]);
    const lines = Array.from({ length: 20 }, (_, n) => `line ${n}`).join('\n');
    const frame = new Layer({
      scroll: { x: 0, y: 0, width: 200, height: 100, content: { height: 400 } },
      items: [words('a', 10, 0, lines)],
    });
    layer.append(frame);
    await view.rendered();
    await input(['move', 11, 10], ['down'], ['move', 150, 200]);
    await until(() => frame.scrollTop === 300);
    await input(['up']);
    expect([selection.toString(), nativeText(view)]).to.eql([lines, lines]);
    await click(20, 50, 2);
    expect([selection.toString(), nativeText(view)]).to.eql(['line', 'line']);
    await input(['move', 150, 200], ['wheel', 20, 50, 0, -60]);
    await view.rendered();
    expect(frame.scrollTop).to.be.within(170, 260);
  });

  it('selects cells by drag and Ctrl-click, and copies them as a table with no formula', async () => {
    const { view, selection } = sceneOf(
      table([
        ['name', 'sum', 'note'],
        ['one', '=1+1', 'left'],
        ['two', '<i>2</i>', 'out'],
      ]),
    );
    await view.rendered();
    await drag([20, 50], [120, 80]);
    await holding('Control', ['click', 120, 20], ['click', 20, 80]);
    expect(selection.ranges.map(({ id }) => id)).to.eql(['0,1', '1,0', '1,1', '2,1']);
    const { text, body } = await copied();
    expect(text).to.equal("\tsum\none\t'=1+1\n\t<i>2</i>");
    expect([...body.querySelectorAll('td')].map(({ textContent }) => textContent)).to.eql([
      '',
      'sum',
      'one',
      "'=1+1",
      '',
      '<i>2</i>',
    ]);

    const after = Object.assign(make('p'), { textContent: 'after' });
    getSelection().selectAllChildren(after.parentNode);
    const whole = (await copied()).text;
    expect(whole, 'copied with the page around it').to.contain('after').and.not.match(/^=/m);
    expect(view.shadowRoot.textContent).not.to.contain("'=");
  });
});
