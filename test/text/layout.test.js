import { expect } from '@open-wc/testing';
import { Layer, measureText } from '../../components/layer-view/define.ts';
import { make, useStage } from '../support/page.js';
import { quadrants, solid } from '../support/pictures.js';
import { pixel, RED, screenshots } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { makeView } from '../support/views.js';
import { loaded, thrown } from '../support/wait.js';
import { asHtml, graphemesOf, misplacedInk, ruledLines } from './oracle.js';

const PROSE = 'The quick brown fox jumps over the well-known lazy dog, twice.';
const MIXED = 'abc שלום עולם 123 (def) אבג, ok';

const CASES = {
  prose: { text: PROSE },
  'line breaks': { text: 'one\n\ntwo  three\tfour\nfive' },
  collapsed: { text: '  one \n two    three four five six seven  ', whiteSpace: 'normal' },
  'pre-line': { text: 'one   two\n  three four five six seven', whiteSpace: 'pre-line' },
  'break-all': { text: PROSE, wordBreak: 'break-all' },
  anywhere: { text: 'a Donaudampfschifffahrtsgesellschaft b', overflowWrap: 'anywhere' },
  centered: { text: PROSE, textAlign: 'center', lineHeight: 1.25 },
  right: { text: PROSE, textAlign: 'right', lineHeight: '16px' },
  justified: { text: PROSE, textAlign: 'justify' },
  spaced: { text: 'Spaced out letters go far', letterSpacing: 3 },
  'mixed direction': { text: MIXED },
  'right to left': { text: MIXED, direction: 'rtl' },
  arabic: { text: 'مرحبا بالعالم هذا نص 42 طويل للتجربة', direction: 'auto' },
  'soft hyphen': { text: 'An extra\u00adordi\u00adnarily incom\u00adprehen\u00adsible word' },
  runs: {
    runs: [
      'Plain ',
      { text: 'large and bold', font: 'bold 22px serif', color: 'navy' },
      { text: ' marked text', background: 'gold' },
      '.',
    ],
  },
  cjk: { text: '日本語の文章は、単語の間に空白を置かずに「改行」されます。' },
  thai: { text: 'ภาษาไทยไม่มีช่องว่างระหว่างคำในประโยคเลย', lang: 'th' },
  emoji: { text: '👩‍👩‍👧‍👦🇳🇴🇸🇪👍🏽👩‍👩‍👧‍👦🇳🇴🇸🇪👍🏽👩‍👩‍👧‍👦🇳🇴🇸🇪👍🏽' },
};

/** Draws each item in a cell of a view, and again in HTML. Gives the share of its ink that is misplaced. */
async function drawBothWays(cases, attributes) {
  const holder = make('div', { style: 'position: absolute; inset: 0' });
  const place = (index) => ({ x: (index % 4) * 195, y: Math.floor(index / 4) * 92 });
  const cells = Object.values(cases).map((item, index) => {
    const { x, y } = place(index);
    const cell = make(
      'div',
      { style: `position: absolute; left: ${x}px; top: ${y}px; width: 195px; height: 92px` },
      holder,
    );
    asHtml({ x: 10, y: 6, width: 170, ...item }, cell);
    return cell;
  });
  await Promise.all([...holder.querySelectorAll('img')].map(loaded));
  const oracles = await screenshots(...cells);
  holder.style.visibility = 'hidden';
  const items = Object.values(cases).map((item, index) => ({
    type: item.runs ? 'rich-text' : 'text',
    x: place(index).x + 10,
    y: place(index).y + 6,
    width: 170,
    ...item,
  }));
  const view = makeView({ width: 780, height: 460, ...attributes }, new Layer({ items }));
  await view.rendered();
  const ours = await screenshots(...cells);
  return Object.keys(cases).map((name, index) => [name, misplacedInk(ours[index], oracles[index])]);
}

describe('text layout', () => {
  useStage();

  it("puts every character where the browser's own layout does", () => {
    for (const [name, fields] of Object.entries({
      ...CASES,
      long: { text: `${PROSE} `.repeat(12) },
    })) {
      for (const width of [64, 171]) {
        const element = asHtml({ ...fields, width });
        const { lines, height, minContentWidth, maxContentWidth } = measureText({
          ...fields,
          width,
        });
        expect(height, name).to.be.closeTo(element.getBoundingClientRect().height, 0.1);
        for (const { offset, x, y, ...size } of graphemesOf(element)) {
          const what = `${name} in ${width}, at ${offset}`;
          const holds = ({ start, end }) => start <= offset && offset < end;
          const line = lines.find(holds);
          const fragment = line.fragments.find(holds);
          expect(y + size.height / 2, what).to.be.within(line.y, line.y + line.height);
          expect(x + size.width / 2, what).to.be.within(fragment.x, fragment.x + fragment.width);
        }
        for (const [keyword, ours] of [
          ['min-content', minContentWidth],
          ['max-content', maxContentWidth],
        ]) {
          element.style.width = keyword;
          expect(ours, `${name}, ${keyword}`).to.be.closeTo(
            element.getBoundingClientRect().width,
            0.1,
          );
        }
      }
    }
  });

  it('splits lines by direction, and between graphemes', () => {
    const text = 'abc שלום 123';
    const [{ fragments }] = measureText({ text }).lines;
    expect(
      fragments.map(({ start, end, direction }) => [text.slice(start, end), direction]),
    ).to.eql([
      ['abc ', 'ltr'],
      ['שלום ', 'rtl'],
      ['123', 'ltr'],
    ]);
    const linesOf = (item) =>
      measureText(item).lines.map(({ start, end }) => item.text.slice(start, end));
    expect(linesOf({ text: 'a\r\n\r\nb\rc\n', width: 100 })).to.eql(['a', '', 'b', 'c']);
    expect(linesOf({ text: '👩‍👩‍👧‍👦🇳🇴e\u0301', width: 1, overflowWrap: 'anywhere' })).to.eql([
      '👩‍👩‍👧‍👦',
      '🇳🇴',
      'e\u0301',
    ]);
    expect(linesOf({ text: '' })).to.eql(['']);
  });

  it('draws what CSS draws', async () => {
    const found = await drawBothWays(CASES);
    for (const [name, misplaced] of found) expect(misplaced, name).to.be.below(0.2);
  });

  it('draws ellipses, shadows and images as CSS does', async () => {
    const { url: src } = await serve(await quadrants(40, 20));
    const cut = { whiteSpace: 'nowrap', textOverflow: 'ellipsis' };
    const found = await drawBothWays(
      {
        ellipsis: { text: PROSE, ...cut },
        'ellipsis at the left': {
          text: 'שלום עולם זהו משפט ארוך מאוד מאוד',
          direction: 'rtl',
          ...cut,
        },
        'ellipsis in the other direction': { text: 'abc שלום עולם זהו משפט ארוך מאוד', ...cut },
        clipped: { text: PROSE, whiteSpace: 'pre', textOverflow: 'clip' },
        'line limit': { text: PROSE, maxLines: 2 },
        shadows: {
          text: 'Shadowed',
          font: 'bold 28px serif',
          shadows: [
            { offsetX: 3, offsetY: 3, color: 'red' },
            { offsetY: 24, blur: 6, color: 'blue' },
          ],
        },
        images: {
          runs: [
            'a ',
            { src },
            ' b ',
            { src, height: 10 },
            ' c ',
            { src, width: '50%', maxHeight: 30, verticalAlign: 'middle' },
            ' d',
          ],
        },
      },
      { thread: 'main' },
    );
    for (const [name, misplaced] of found) expect(misplaced, name).to.be.below(0.2);
  });

  // CSS says how far such a line runs, and leaves its height to the engine. With most fonts the
  // engines differ from each other by a pixel, so the lines are compared apart from the letters.
  for (const [name, count, content] of [
    [
      'underlines',
      2,
      { text: 'The word follows on to the next line', textDecoration: 'underline' },
    ],
    ['strikes out', 1, { runs: ['Not ', { text: 'struck out', textDecoration: 'line-through' }] }],
  ]) {
    it(`${name} as far as CSS does`, async () => {
      const item = { type: content.runs ? 'rich-text' : 'text', x: 10, y: 6, width: 200 };
      const cell = make('div', { style: 'position: relative; width: 220px; height: 92px' });
      asHtml({ ...item, ...content }, cell);
      const view = makeView(
        { width: 220, height: 92 },
        new Layer({ items: [{ ...item, ...content }] }),
      );
      await view.rendered();
      const [theirs, ours] = (await screenshots(cell, view)).map(ruledLines);
      expect([theirs.length, ours.length]).to.eql([count, count]);
      for (const [index, line] of theirs.entries())
        for (const edge in line) expect(ours[index][edge], edge).to.be.closeTo(line[edge], 1);
    });
  }

  // Engines differ by a pixel in where these go.
  it('draws overlines, and double and dashed lines, in their own colour', async () => {
    const lined = (y, textDecoration) => ({
      type: 'text',
      x: 0,
      y,
      text: '\u00a0'.repeat(20),
      textDecoration,
    });
    const items = [
      lined(10, 'overline 2px red'),
      lined(40, 'underline double 1px red'),
      lined(70, 'underline dashed 1px red'),
    ];
    const picture = await makeView({ height: 100 }, new Layer({ items })).snapshot();
    const redRows = (x) =>
      [...Array(100).keys()].filter((y) => String(pixel(picture, x, y)) === String(RED));
    const under = measureText(items[1]).lines[0].baseline + 1;
    const near = (rows, expected) => {
      expect(rows).to.have.length(expected.length);
      rows.forEach((row, index) => expect(row).to.be.closeTo(expected[index], 1));
    };
    near(redRows(1), [8, 9, 40 + under, 42 + under, 70 + under]);
    near(redRows(4), [8, 9, 40 + under, 42 + under]);
  });

  it('is hit, bounded, edited and saved like any item, and loads its images in the worker', async () => {
    const { url: src } = await serve(await solid('red', 60, 30));
    const item = {
      type: 'rich-text',
      id: 'p',
      x: 10,
      y: 10,
      width: 100,
      runs: [{ src, verticalAlign: 'top' }, ' some words'],
    };
    const layer = new Layer({ items: [item] });
    const view = makeView({}, layer);
    expect(pixel(await view.snapshot(), 68, 38)).to.eql(RED);
    expect(measureText(item).lines[0].fragments[0]).to.include({ width: 60, height: 30 });
    const { height } = measureText(item);
    const ids = (x, y) => view.hitTest(x, y).map(({ id }) => id);
    expect([ids(108, 8 + height), ids(108, 12 + height), ids(112, 20)]).to.eql([['p'], [], []]);
    expect(Layer.fromJSON(JSON.stringify(layer)).items).to.eql([item]);
    layer.updateItem('p', { x: 300 });
    const moved = await view.snapshot();
    expect([pixel(moved, 68, 38)[3], pixel(moved, 358, 38)]).to.eql([0, RED]);
  });

  it('names what is wrong with an item', () => {
    const problem = (fields) =>
      thrown(() => new Layer({ items: [{ type: 'text', x: 0, y: 0, ...fields }] })).message;
    expect(problem({})).to.contain('text must be a string');
    const ofRuns = (runs, more) => problem({ type: 'rich-text', runs, ...more });
    expect(problem({ text: 'a', runs: [] })).to.contain('runs is not');
    expect(ofRuns([], { text: 'a' })).to.contain('text is not');
    expect(ofRuns(undefined)).to.contain('runs must be');
    expect(ofRuns(['a', { text: 'b', font: 'big' }])).to.contain('runs[1].font must be');
    expect(ofRuns([{ src: 'a.png', width: '3em' }])).to.contain('runs[0].width must be');
    expect(problem({ text: 'a', maxLines: 0 })).to.contain(
      'maxLines must be a whole number from 1',
    );
    expect(problem({ text: 'a', cell: { table: 't', row: 0, column: 0 } })).to.contain(
      'needs selectable',
    );
    expect(problem({ text: 'a'.repeat(100_001), width: 9 })).to.contain(
      'at most 100,000 characters',
    );
    expect(thrown(() => measureText({ text: 1 })).message).to.contain(
      'The text item: text must be',
    );
  });
});
