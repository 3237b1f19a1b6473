import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { growth, make, useStage } from '../support/page.js';
import { BLUE, expectAlike, expectColor, pixel, RED, screenshot } from '../support/pixels.js';
import { group, makeView, rect, text } from '../support/views.js';
import { until } from '../support/wait.js';

const SIZE = { width: 300, height: 120 };

/** A colour in every kind of place that one can be. */
function scene(ink, current, either) {
  const stops = [ink, { color: either }];
  const layer = new Layer({
    shadows: [{ offsetY: 3, color: current }],
    items: [
      rect(0, 0, 20, 20, ink),
      {
        type: 'ellipse',
        x: 30,
        y: 5,
        width: 30,
        height: 20,
        fill: { type: 'linear-gradient', stops },
        stroke: current,
      },
      { type: 'border', x: 70, y: 0, width: 20, height: 20, thickness: 5, color: [ink, either] },
      {
        type: 'polyline',
        points: [100, 10, 130, 10],
        strokeWidth: 3,
        markerEnd: { d: 'M0-2L3 0L0 2', fill: ink },
      },
      { type: 'points', positions: [160, 10, 175, 10], size: 12, color: [current, either] },
      group({ filter: `drop-shadow(4px 4px ${ink})`, tint: either }, rect(200, 0, 20, 20, '#fff')),
      text(0, 40, 'var(--Ink)', { color: either }),
      {
        type: 'rich-text',
        x: 100,
        y: 40,
        width: 90,
        color: current,
        textDecoration: `underline ${ink}`,
        runs: ['Some ', { text: 'marked text', background: either }],
      },
    ],
  });
  return layer;
}

describe('themed colours', () => {
  useStage();

  it('resolve against the view, and follow a change with no text laid out again', async () => {
    const layer = scene('var(--Ink)', 'currentColor', 'light-dark(gold, teal)');
    const view = makeView(SIZE, layer);
    view.style.cssText += '--Ink: red; color: navy; color-scheme: light';
    expectAlike(
      await view.snapshot(),
      await makeView(SIZE, scene('red', 'navy', 'gold')).snapshot(),
    );
    const dark = await makeView(SIZE, scene('lime', 'gray', 'teal')).snapshot();

    const { getClientRects } = Range.prototype;
    let measured = 0;
    Range.prototype.getClientRects = function () {
      measured++;
      return getClientRects.call(this);
    };
    try {
      view.style.cssText += '--Ink: lime; color: gray; color-scheme: dark';
      expectAlike(await view.snapshot(), dark);
      expect(measured).to.equal(0);
      layer.addItem(text(0, 80, 'New words', { width: 30 }));
      await view.rendered();
      expect(measured).to.be.above(0);
    } finally {
      Range.prototype.getClientRects = getClientRects;
    }
    expect(layer.items[0].color).to.equal('var(--Ink)');
  });

  it('are repainted unasked when an ancestor’s class changes, and other items are not', async () => {
    const holder = make('div');
    make('style', {}, holder).textContent = 'div { --ink: red } .dark { --ink: blue }';
    const items = [rect(0, 0, 20, 20, 'var(--ink)'), rect(280, 0, 20, 20, 'red')];
    const view = holder.appendChild(makeView(SIZE, new Layer({ items })));
    await view.rendered();
    const work = await growth(view, () => {
      const { frames } = view.stats;
      holder.className = 'dark';
      return until(() => view.stats.frames > frames);
    });
    expect(work.tilesRasterized).to.equal(1);
    await view.rendered();
    expectColor(pixel(await screenshot(view), 5, 5), BLUE);
  });

  it('are each view’s own, also for a layer that was built or moved outside the document', async () => {
    const layer = new Layer({ items: [rect(0, 0, 20, 20, 'var(--ink, lime)', { id: 'a' })] });
    const [first, second] = ['red', 'blue'].map((ink) => {
      const view = makeView(SIZE);
      view.style.setProperty('--ink', ink);
      return view;
    });
    first.remove();
    first.root.append(layer);
    expect(first.hitTest(5, 5)).to.have.length(1);
    second.after(first);
    second.root.append(layer.clone());
    expect([pixel(await first.snapshot(), 5, 5), pixel(await second.snapshot(), 5, 5)]).to.eql([
      RED,
      BLUE,
    ]);
    second.root.children[0].replaceWith(layer);
    expectColor(pixel(await second.snapshot({ scale: 2 }), 5, 5), BLUE);
  });
});
