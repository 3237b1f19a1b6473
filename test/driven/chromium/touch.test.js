import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { Layer } from '../../../components/layer-view/define.ts';
import { input } from '../../support/input.js';
import { make, useStage } from '../../support/page.js';
import { makeView, rect, scroller } from '../../support/views.js';
import { record, until } from '../../support/wait.js';

const swipe = (x, ...ys) => [['touch', 0, x, ys[0]], ...ys.slice(1).map((y) => ['slide', 0, x, y])];

describe('<layer-view> under fingers', () => {
  useStage();

  it('scrolls a frame, and lets the page scroll once that is at its end', async () => {
    const list = scroller(
      0,
      0,
      300,
      300,
      { height: 420 },
      { items: [rect(0, 0, 300, 420, 'gold')] },
    );
    const view = makeView({}, list);
    make('div', { style: 'height: 3000px' });
    await view.rendered();
    await input(...swipe(100, 250, 210, 170));
    expect([list.scrollTop, scrollY]).to.eql([80, 0]);
    await input(['slide', 0, 100, 50], ['lift', 0]);
    expect([list.scrollTop, scrollY]).to.eql([120, 0]);
    await input(...swipe(100, 250, 210, 170, 130));
    await until(() => scrollY > 0);
    await input(['lift', 0]);
  });

  it('coasts on after a fling', async () => {
    const list = scroller(0, 0, 300, 300, { height: 9000 });
    const view = makeView({}, list);
    await view.rendered();
    // Made by script, since a driver cannot promise to lift a finger in time.
    for (const [type, clientY] of [
      ['down', 250],
      ['move', 200],
      ['move', 150],
      ['up', 150],
    ]) {
      view.dispatchEvent(
        new PointerEvent(`pointer${type}`, { pointerType: 'touch', clientX: 50, clientY }),
      );
    }
    expect(list.scrollTop).to.equal(100);
    await until(() => list.scrollTop > 300);
  });

  it('keeps each finger of a pinch over its own point', async () => {
    const world = new Layer({ items: [rect(100, 100, 100, 50, 'teal')] });
    const view = makeView({ 'pan-zoom': '' }, world);
    await view.rendered();
    await input(
      ['touch', 0, 100, 100],
      ['touch', 1, 200, 100],
      ['slide', 1, 350, 100],
      ['slide', 0, 50, 100],
    );
    await input(['lift', 0], ['lift', 1]);
    const { x, y, width } = view.boundsOf(world);
    expect([x, y, width].map(Math.round)).to.eql([50, 100, 300]);
  });

  it('drags a captured item without scrolling the page', async () => {
    const world = new Layer({ items: [rect(50, 200, 100, 100, 'teal', { id: 'card' })] });
    const view = makeView({}, world);
    make('div', { style: 'height: 3000px' });
    const ys = [];
    view.addEventListener('item-pointerdown', (event) => event.capture());
    view.addEventListener('item-pointermove', ({ hit }) => ys.push(hit.y));
    await view.rendered();
    await input(...swipe(100, 250, 200, 150, 100), ['lift', 0]);
    expect([ys.at(-1), scrollY]).to.eql([100, 0]);
  });

  it('pinches with a second finger, and cancels the drag that the first had captured', async () => {
    const world = new Layer({ items: [rect(50, 50, 100, 100, 'teal', { id: 'card' })] });
    const view = makeView({ 'pan-zoom': '' }, world);
    view.addEventListener('item-pointerdown', (event) => event.capture());
    await view.rendered();
    await input(['touch', 0, 100, 100]);
    const events = record(view, ['item-pointerdown', 'item-pointermove', 'item-pointercancel']);
    await input(['touch', 1, 140, 100], ['slide', 1, 220, 100], ['slide', 0, 60, 100]);
    await input(['lift', 0], ['lift', 1]);
    expect([Math.round(view.zoom), events]).to.eql([4, ['item-pointercancel']]);
  });

  it('zooms once on a double tap, which is one double click', async () => {
    const world = new Layer({ items: [rect(0, 0, 2400, 1600, 'teal', { id: 'card' })] });
    const view = makeView({ 'pan-zoom': '', 'min-zoom': 'fit' }, world);
    const events = record(view, ['item-dblclick']);
    // The driver may be slower than a finger.
    let clicks = 0;
    const hurry = (event) => Object.defineProperty(event, 'timeStamp', { value: 100 * clicks++ });
    view.parentNode.addEventListener('click', hurry, true);
    await view.rendered();
    await input(['touch', 0, 100, 100], ['lift', 0], ['touch', 0, 104, 100], ['lift', 0]);
    await until(() => view.zoom === 1);
    expect(events).to.eql(['item-dblclick']);
  });

  it('leaves one finger to the page when it is cooperative, and takes two', async () => {
    const view = makeView({ 'pan-zoom': '', wheel: 'cooperative' });
    make('div', { style: 'height: 3000px' });
    await view.rendered();
    await input(['touch', 0, 100, 300], ['touch', 1, 200, 300]);
    for (const y of [280, 240]) await input(['slide', 0, 100, y], ['slide', 1, 200, y]);
    await input(['lift', 0], ['lift', 1]);
    expect([Math.round(view.camera.y), scrollY]).to.eql([260, 0]);
    await input(...swipe(100, 250, 210, 170, 130));
    await until(() => scrollY > 0);
    await input(['lift', 0]);
    expect(Math.round(view.camera.y)).to.equal(260);
  });

  it('moves at once where the user has asked for less motion', async () => {
    const view = makeView();
    await executeServerCommand('media', [{ name: 'prefers-reduced-motion', value: 'reduce' }]);
    void view.moveCamera({ zoom: 2 }, { duration: 60_000 });
    const { zoom } = view;
    await executeServerCommand('media', []);
    expect(zoom).to.equal(2);
  });
});
