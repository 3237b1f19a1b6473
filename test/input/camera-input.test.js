import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { click, drag, input, press } from '../support/input.js';
import { useStage } from '../support/page.js';
import { useClock } from '../support/time.js';
import { makeView, rect } from '../support/views.js';
import { record } from '../support/wait.js';

const VIEWER = { 'pan-zoom': '', bounds: 'content', 'min-zoom': 'fit' };

let view, layer;

/** A view of 400×300 on a card of 1600×1200. */
async function open(attributes) {
  layer = new Layer({ items: [rect(0, 0, 1600, 1200, 'teal', { id: 'card' })] });
  view = makeView({ width: 400, height: 300, ...attributes }, layer);
  await view.rendered();
}

const corner = () =>
  Object.values(view.toView({ x: 0, y: 0 })).map((value) => Math.round(value) + 0);

/** A finger through `[x, y, time]` points. A driver cannot promise a speed, so a script makes it. */
function finger(points, lift = true) {
  const steps = points.map((point, index) => [index ? 'pointermove' : 'pointerdown', ...point]);
  if (lift) steps.push(['pointerup', ...points.at(-1)]);
  for (const [type, clientX, clientY, value] of steps) {
    const event = new PointerEvent(type, {
      pointerType: 'touch',
      isPrimary: true,
      clientX,
      clientY,
    });
    view.dispatchEvent(Object.defineProperty(event, 'timeStamp', { value }));
  }
}

function swipes() {
  const directions = [];
  view.addEventListener('swipe', ({ direction }) => directions.push(direction));
  return directions;
}

describe('a camera under a user', () => {
  useStage();
  const clock = useClock();

  it('follows a drag a little past the edge, comes back, and tells of a swipe', async () => {
    await open(VIEWER);
    const told = swipes();
    await input(['move', 300, 150], ['down'], ['move', 200, 150], ['move', 100, 150]);
    expect(corner()[0]).to.be.within(-100, -40);
    await input(['up']);
    clock.advance(1000);
    expect([corner(), told]).to.eql([[0, 0], ['left']]);
  });

  it('takes a long or a quick pull for a swipe, and neither a slow nudge nor a pan that ends at the edge', async () => {
    await open(VIEWER);
    const told = swipes();
    const pull = (...points) => (finger(points), clock.advance(5000));
    pull([200, 50, 0], [200, 100, 1000], [210, 200, 2000]);
    pull([200, 50, 0], [220, 50, 10], [240, 50, 20]);
    pull([200, 50, 0], [220, 50, 1000], [240, 50, 2000]);
    view.camera = { x: 450, y: 600, zoom: 1 };
    pull([10, 50, 0], [200, 50, 1000], [390, 50, 2000]);
    expect([told, corner()[0]]).to.eql([['down', 'right'], 0]);
  });

  it('coasts after a fling, and ends within the bounds', async () => {
    await open(VIEWER);
    view.camera = { x: 800, y: 600, zoom: 1 };
    finger([
      [200, 150, 0],
      [190, 150, 10],
      [180, 150, 20],
    ]);
    const lifted = view.camera.x;
    clock.advance(100);
    const soon = view.camera.x;
    clock.advance(5000);
    expect([lifted, soon > 850, view.camera.x > soon + 100, view.camera.y]).to.eql([
      820,
      true,
      true,
      600,
    ]);
    finger([
      [300, 150, 0],
      [200, 150, 10],
      [100, 150, 20],
    ]);
    clock.advance(5000);
    expect(view.camera.x).to.equal(1400);
  });

  it('zooms in on a double click and back out on the next, unless that is cancelled', async () => {
    await open(VIEWER);
    const twice = async (x, y) => (await click(x, y, 2), clock.advance(1000), view.zoom);
    expect(await twice(100, 100)).to.equal(1);
    expect(view.toWorld({ x: 100, y: 100 })).to.eql({ x: 400, y: 400 });
    expect(await twice(300, 200)).to.equal(0.25);
    view.addEventListener('item-dblclick', (event) => event.preventDefault());
    expect(await twice(100, 100)).to.equal(0.25);
  });

  it('leaves a double click on an endless board to the application', async () => {
    await open({ 'pan-zoom': '' });
    await click(100, 100, 2);
    clock.advance(1000);
    expect(view.root.transform).to.equal('none');
  });

  it('pans on both axes with wheel="pan", and zooms with Ctrl', async () => {
    await open({ 'pan-zoom': '', wheel: 'pan' });
    let wheel;
    view.addEventListener('wheel', (event) => (wheel = event));
    await input(['wheel', 50, 50, 40, 80]);
    expect([corner(), view.zoom]).to.eql([
      [-Math.round(wheel.deltaX), -Math.round(wheel.deltaY)],
      1,
    ]);
    view.dispatchEvent(new WheelEvent('wheel', { ctrlKey: true, deltaY: -10 }));
    expect(view.zoom).to.be.above(1);
  });

  it('leaves a plain wheel and one finger to the page when it is cooperative', async () => {
    await open({ 'pan-zoom': '', wheel: 'cooperative' });
    const wheel = (more) =>
      view.dispatchEvent(new WheelEvent('wheel', { deltaY: -10, cancelable: true, ...more }));
    finger([
      [200, 150, 0],
      [100, 100, 1000],
    ]);
    expect([wheel(), view.root.transform]).to.eql([true, 'none']);
    await drag([50, 50], [70, 80]);
    expect(corner()).to.eql([20, 30]);
    expect([wheel({ ctrlKey: true }), view.zoom > 1]).to.eql([false, true]);
  });

  it('leaves to the page the keys that would move nothing', async () => {
    await open(VIEWER);
    const taken = [];
    view.parentNode.addEventListener(
      'keydown',
      (event) => event.defaultPrevented && taken.push(event.key),
    );
    view.focus();
    await press('ArrowRight', '-', '0', '=', 'ArrowLeft', '0');
    expect([taken, view.zoom]).to.eql([['=', 'ArrowLeft', '0'], 0.25]);
    view.minZoom = 2;
    await press('0');
    expect(view.zoom).to.equal(2);
  });
});

describe('pointer events', () => {
  useStage();

  it('give the world point, on an item and on the empty space', async () => {
    await open({ 'pan-zoom': '' });
    view.camera = { x: 0, y: 0, zoom: 2 };
    const heard = [];
    for (const type of ['view-click', 'item-click'])
      view.addEventListener(type, ({ world }) => heard.push([type, world.x, world.y]));
    await click(100, 50);
    await click(300, 250);
    expect(heard).to.eql([
      ['view-click', -50, -50],
      ['item-click', 50, 50],
    ]);
  });

  it('can be captured on the empty space, which then neither pans nor loses them to an item', async () => {
    await open({ 'pan-zoom': '' });
    view.camera = { x: 0, y: 0 };
    await input(['move', 100, 50]);
    const events = record(view, ['view-pointerup', 'item-pointermove', 'pan-zoom']);
    const path = [];
    view.addEventListener('view-pointerdown', (event) => event.capture());
    view.addEventListener('view-pointermove', ({ world }) => path.push([world.x, world.y]));
    await drag([100, 50], [300, 250]);
    expect([path.at(-1), events]).to.eql([[100, 100], ['view-pointerup']]);
  });
});
