import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { Layer } from '../../../components/layer-view/define.ts';
import { make, useStage } from '../../support/page.js';
import { solid } from '../../support/pictures.js';
import { BLUE, CLEAR, GREEN, pixel, RED } from '../../support/pixels.js';
import { serve } from '../../support/server.js';
import { group, image, makeView, rect, text } from '../../support/views.js';
import { until } from '../../support/wait.js';

/** What the view shows from within `beforeprint`, which is all that `window.print()` waits for. */
function shownAtOnce(view) {
  dispatchEvent(new Event('beforeprint'));
  const [canvas, own] = view.shadowRoot.querySelectorAll('canvas');
  const picture = own && canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  dispatchEvent(new Event('afterprint'));
  return picture;
}

describe('printing a view', () => {
  useStage();

  function viewBelowFold(items) {
    make('div', { style: 'height: 4000px' });
    const view = makeView({ width: 400, height: 100 }, new Layer({ items }));
    view.style.breakInside = 'avoid';
    return view;
  }

  it('keeps its proportions where the page gives it another width', async () => {
    const view = makeView({ height: 200 }, new Layer({ items: [rect(0, 0, 99, 99, 'red')] }));
    make('style').textContent = '@media print { layer-view { width: 300px !important } }';
    await view.rendered();
    const { pictures, ratios } = await executeServerCommand('printed-pictures');
    expect(pictures).to.eql([['ff0000']]);
    expect(ratios.at(-1)).to.be.closeTo(3, 0.02);
  });

  it('draws one that was never seen at once, with its text and filters', async () => {
    const view = viewBelowFold([
      rect(0, 0, 50, 50, 'red'),
      group({ filter: 'blur(1px)' }, rect(100, 0, 50, 50, 'lime')),
      text(200, 0, '█', { width: 90, font: '60px sans-serif', color: 'blue' }),
    ]);
    await until(() => shownAtOnce(view));
    const picture = shownAtOnce(view);
    expect([25, 75, 125, 220].map((x) => pixel(picture, x, 25))).to.eql([RED, CLEAR, GREEN, BLUE]);
    expect([view.stats.frames, view.shadowRoot.querySelectorAll('canvas').length]).to.eql([0, 1]);
  });

  it('has the latest changes and the images of one below the fold', async () => {
    const view = viewBelowFold([rect(0, 0, 50, 50, 'red')]);
    await view.rendered();
    expect(shownAtOnce(view), 'a canvas that is up to date').to.equal(undefined);
    const [layer] = view.root.children;
    layer.items = [rect(0, 0, 50, 50, 'lime')];
    await until(() => shownAtOnce(view));
    layer.addItem(image(100, 0, 50, 50, (await serve(await solid('blue'))).url));
    expect((await executeServerCommand('printed-pictures')).pictures).to.eql([
      ['00ff00', '0000ff'],
    ]);
  });
});
