import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { IS_WEBKIT } from '../../src/platform/engine.ts';
import { make, useStage } from '../support/page.js';
import { expectColor, pixel, screenshot, WHITE } from '../support/pixels.js';
import { group } from '../support/views.js';
import { frames, until } from '../support/wait.js';
import { misplacedInk } from './oracle.js';
import { copiesOf, nativeText, sceneOf, table, words } from './scenes.js';

describe("the page's copy of selectable text", () => {
  useStage();

  it('lies on the canvas text through transforms, clips, 3D and scrolling', async () => {
    const big = { font: 'bold 24px sans-serif' };
    const { view, layer } = sceneOf(
      [
        words('label', 10, 10, 'A label\twith\r\ntwo lines', big),
        words(
          'wrapped',
          220,
          10,
          ['Some ', { text: 'runs', font: '30px serif' }, ' that wrap שלום'],
          { ...big, width: 170, textAlign: 'center', maxLines: 2, textOverflow: 'clip' },
        ),
        group(
          {
            transform: 'translate(40px, 80px) rotate(12deg) scale(1.5)',
            clip: { x: 0, y: 0, width: 70, height: 60, radius: 9 },
          },
          words('turned', 0, 0, 'Turned and cut', big),
        ),
        words('holed', 220, 100, 'With a hole', {
          ...big,
          clip: { path: 'M0 0H40V40H0Z', invert: true, transform: 'translate(250px, 95px)' },
        }),
        group(
          { perspective: 300, perspectiveOrigin: [100, 200] },
          group(
            { transform: 'translate(30px, 180px) rotateY(35deg)' },
            words('deep', 0, 0, 'In depth', big),
          ),
        ),
      ],
      { width: 420, height: 300 },
    );
    const scroll = { x: 220, y: 160, width: 120, height: 70, content: { y: 100, height: 400 } };
    const frame = new Layer({
      scroll,
      items: [words('scrolled', 220, 160, 'One\nTwo is too long\nThree\nFour', big)],
    });
    layer.append(frame);
    await view.rendered();
    layer.transform = 'translate(7px, 12px)';
    frame.scrollTop = 35;
    layer.updateItem('label', { x: 20 });
    await view.rendered();
    const drawn = await screenshot(view);
    view.shadowRoot.querySelector('canvas').style.visibility = 'hidden';
    const hidden = await screenshot(view);
    expect(
      hidden.data.every((value) => value === 255),
      'the copy is unseen',
    ).to.equal(true);
    view.shadowRoot.querySelector('.mirror').style.color = 'black';
    const misplaced = misplacedInk(await screenshot(view), drawn);
    expect(misplaced).to.be.below(0.1);
  });

  it('keeps markup as text, is accessible, and goes with its items', async () => {
    const markup = '<img src=x onerror=alert(1)> &amp;';
    const { view, layer, selection } = sceneOf([
      words('a', 0, 0, markup),
      words('b', 0, 30, [markup, { src: 'data:,', alt: markup, width: 0, height: 0 }]),
    ]);
    await view.rendered();
    expect(copiesOf(view).map(({ textContent }) => textContent)).to.eql([markup, markup]);
    expect(view.shadowRoot.querySelector('img')).to.equal(null);
    await expect(view).to.be.accessible();
    selection.selectAll();
    const { body } = new DOMParser().parseFromString(selection.toHTML(), 'text/html');
    expect([body.textContent, body.querySelector('img')]).to.eql([markup.repeat(3), null]);

    layer.items = [
      words('c', 0, 0, 'new'),
      layer.items[1],
      { ...layer.items[0], selectable: false },
    ];
    await view.rendered();
    expect(copiesOf(view).map(({ textContent }) => textContent)).to.eql(['new', markup]);
    view.remove();
    await until(() => copiesOf(view).length === 0);
  });

  it("is one with the browser's selection, which paints it", async () => {
    const { view, layer, selection, at } = sceneOf(
      [words('a', 10, 10, 'one      two'), ...table([['    ', '    ']], 50)],
      { width: 200, height: 100 },
    );
    view.style.setProperty('--selection-color', 'rgb(255 0 0 / 0.5)');
    await view.rendered();
    selection.setBaseAndExtent(at('a', 11), at('a', 1));
    expect([nativeText(view), getSelection().direction]).to.eql(['ne      tw', 'backward']);
    layer.updateItem('a', { color: 'blue' });
    await view.rendered();
    expect(nativeText(view)).to.equal('ne      tw');
    expectColor(pixel(await screenshot(view), 50, 20), [255, 127, 127, 255], 2);
    selection.selectCells('sheet', { columns: 1 });
    const picture = await screenshot(view);
    expectColor(pixel(picture, 115, 70), [255, 127, 127, 255], 2);
    expect([pixel(picture, 15, 70), pixel(picture, 50, 20)]).to.eql([WHITE, WHITE]);

    const { firstChild } = copiesOf(view)[0];
    getSelection().setBaseAndExtent(firstChild, 9, firstChild, 12);
    await until(() => selection.toString() === 'two');
    const outside = Object.assign(make('p'), { textContent: 'outside' });
    getSelection().selectAllChildren(outside);
    await until(() => selection.type === 'none');
    expect(getSelection().toString()).to.equal('outside');
  });

  it('brings what the browser finds, or scrolls to, into view', async () => {
    const { view, layer, selection } = sceneOf(
      [
        words('near', 10, 10, 'near'),
        words('far', -3000, -2000, 'a wrapped needle', { width: 90 }),
      ],
      { 'pan-zoom': '' },
    );
    const scroll = { x: 5000, y: 0, width: 200, height: 100, content: { height: 2000 } };
    const frame = new Layer({ scroll, items: [words('deep', 5000, 1500, 'haystack')] });
    layer.append(frame);
    await view.rendered();
    const [, far, deep] = copiesOf(view);
    /** The canvas shows the copy's last character, just where the copy has it. */
    const shows = (copy, id) => {
      const range = new Range();
      range.setStart(copy.firstChild, copy.firstChild.length - 1);
      range.setEnd(copy.firstChild, copy.firstChild.length);
      const { x, y } = range.getBoundingClientRect();
      const { id: found, offset } = selection.positionAt(x + 1, y + 5) ?? {};
      return x >= 0 && x < 600 && y >= 0 && y < 400 && found === id && offset === range.startOffset;
    };
    // WebKit's find bar looks into shadow trees, but its `window.find` does not. It would select this.
    if (IS_WEBKIT) getSelection().setBaseAndExtent(far.firstChild, 2, far.firstChild, 16);
    else expect(window.find('wrapped needle', false, false, true)).to.equal(true);
    await until(() => selection.toString() === 'wrapped needle');
    await view.rendered();
    expect([shows(far, 'far'), shows(deep, 'deep')]).to.eql([true, false]);

    // Chromium's find bar only scrolls, and selects nothing until it closes.
    deep.scrollIntoView({ block: 'center', inline: 'center' });
    await until(() => frame.scrollTop > 0);
    await view.rendered();
    expect([shows(far, 'far'), shows(deep, 'deep')]).to.eql([false, true]);

    // An element that is moved loses its scroll positions and its selection.
    make('div').append(view);
    await view.rendered();
    expect([shows(deep, 'deep'), nativeText(view)]).to.eql([true, 'wrapped needle']);
  });

  it('holds the 5,000 items nearest the view, and the ends of the selection', async () => {
    const items = Array.from({ length: 5100 }, (_, n) => words(n, 0, n * 20, `${n}`));
    const { view, layer, selection, at } = sceneOf(items, { height: 100 });
    const copied = () => new Set(copiesOf(view).map(({ textContent }) => textContent));
    await view.rendered();
    expect([copied().size, copied().has('0'), copied().has('5099')]).to.eql([5000, true, false]);
    layer.transform = 'translate(0, -101000px)';
    await until(() => copied().has('5099'));
    expect(copied().has('0')).to.equal(false);
    // The rest may trail a moving view, but what is highlighted keeps up with each frame.
    selection.setBaseAndExtent(at(5051, 0), at(5051, 4));
    const selected = copiesOf(view).find(({ textContent }) => textContent === '5051');
    const { frames: drawn } = view.stats;
    layer.transform = 'translate(30px, -101000px)';
    await until(() => view.stats.frames > drawn);
    expect(selected.getBoundingClientRect().x).to.be.closeTo(30, 0.1);
    selection.selectAll();
    expect([copied().size, copied().has('0'), selection.ranges.length]).to.eql([5000, true, 5100]);
  });

  it('is made for a view that is out of sight', async () => {
    const { view, layer } = sceneOf([]);
    view.style.marginTop = '9000px';
    await frames(3);
    layer.addItem(words('a', 0, 0, 'below the fold'));
    await until(() => copiesOf(view).length === 1);
  });
});
