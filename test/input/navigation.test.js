import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { click, drag, input, press } from '../support/input.js';
import { growth, make, useStage } from '../support/page.js';
import { makeView, rect, scroller } from '../support/views.js';
import { record, until } from '../support/wait.js';

const boundsOf = (view, layer) => {
  const { x, y, width, height } = view.boundsOf(layer);
  return [x, y, width, height].map((value) => Math.round(value * 100) / 100);
};

describe('scroll frames, with a real wheel and keyboard', () => {
  useStage();
  let view, outer, inner;

  beforeEach(async () => {
    outer = scroller(0, 0, 300, 200, { height: 500 }, { items: [rect(0, 0, 300, 500, 'gold')] });
    inner = scroller(
      20,
      20,
      100,
      100,
      { width: 400, height: 130 },
      { items: [rect(20, 20, 400, 130, 'teal')] },
    );
    outer.append(inner);
    view = makeView({ width: 400, height: 300 }, outer);
    make('div', { style: 'height: 3000px' });
    await view.rendered();
  });

  it('pass a wheel outwards, and at last to the page', async () => {
    const scrolled = [];
    view.addEventListener('layer-scroll', ({ layer }) =>
      scrolled.push(layer === inner ? 'inner' : 'outer'),
    );
    let wheel;
    view.parentNode.addEventListener('wheel', (event) => (wheel = event));
    await input(['wheel', 50, 50, 0, 80]);
    expect([inner.scrollTop, outer.scrollTop, wheel.defaultPrevented]).to.eql([30, 0, true]);
    await input(['wheel', 80, 50, 0, 80]);
    expect([inner.scrollTop, outer.scrollTop]).to.eql([30, wheel.deltaY]);
    await view.rendered();
    expect([scrolled, scrollY]).to.eql([['inner', 'outer'], 0]);
    outer.scrollTop = 1e6;
    await input(['wheel', 200, 50, 0, 80]);
    expect([outer.scrollTop, wheel.defaultPrevented]).to.eql([300, false]);
  });

  it('keep a wheel where its gesture began, until it pauses', () => {
    const wheel = (timeStamp, deltaY = 20) => {
      const event = new WheelEvent('wheel', { clientX: 50, clientY: 50, deltaY, cancelable: true });
      view.dispatchEvent(Object.defineProperty(event, 'timeStamp', { value: timeStamp }));
      return [inner.scrollTop, outer.scrollTop, event.defaultPrevented];
    };
    expect([wheel(0), wheel(100), wheel(200)].at(-1)).to.eql([30, 0, true]);
    expect(wheel(500)).to.eql([30, 20, true]);
    expect(wheel(520, -10)).to.eql([30, 10, true]);
    [inner.scrollTop, outer.scrollTop] = [0, 0];
    expect([wheel(1000, -10), wheel(1020, 10)].at(-1)).to.eql([0, 0, false]);
  });

  it('take the focus when clicked, and answer keys until they end', async () => {
    let key;
    view.parentNode.addEventListener('keydown', (event) => (key = event));
    await click(50, 50);
    await press('ArrowRight', 'ArrowRight', 'ArrowLeft', 'ArrowDown', 'ArrowDown');
    expect([inner.scrollLeft, inner.scrollTop, outer.scrollTop]).to.eql([40, 30, 40]);
    await press('PageDown');
    expect(outer.scrollTop).to.equal(215);
    await press('End');
    expect([outer.scrollTop, key.defaultPrevented, scrollY]).to.eql([300, true, 0]);
    await press('ArrowDown');
    expect(key.defaultPrevented).to.equal(false);
    await until(() => scrollY > 0);
  });

  it('repaint no cached tile', async () => {
    const work = await growth(view, () => ((outer.scrollTop = 40), view.rendered()));
    expect(work).to.include({ frames: 1, tilesRasterized: 0 });
  });
});

describe('<layer-view pan-zoom>', () => {
  useStage();
  let view, world;

  beforeEach(async () => {
    world = new Layer({ items: [rect(100, 100, 100, 50, 'teal', { id: 'card' })] });
    view = makeView({ width: 400, height: 300, 'pan-zoom': '' }, world);
    await view.rendered();
  });

  it('pans with a drag, which is then no click, and stays still without the attribute', async () => {
    const events = record(view, ['pan-zoom', 'item-click', 'item-pointercancel']);
    await drag([120, 120], [150, 130], [500, 140]);
    expect(boundsOf(view, world)).to.eql([480, 120, 100, 50]);
    expect([...new Set(events)]).to.eql(['pan-zoom', 'item-pointercancel']);
    view.panZoom = false;
    await drag([20, 20], [60, 60]);
    await input(['wheel', 50, 50, 0, -100]);
    expect(boundsOf(view, world)).to.eql([480, 120, 100, 50]);
  });

  it('zooms about the pointer with the wheel, within its limits', async () => {
    await input(['wheel', 100, 100, 0, -120]);
    expect(view.zoom).to.be.above(1);
    expect(boundsOf(view, world).slice(0, 2)).to.eql([100, 100]);
    Object.assign(view, { maxZoom: 2, minZoom: 0.5 });
    view.zoomBy(100, 100, 100);
    expect(boundsOf(view, world)).to.eql([100, 100, 200, 100]);
    view.zoomBy(0.001);
    expect(view.zoom).to.be.closeTo(0.5, 1e-9);
  });

  it('answers the keyboard, and fits its content', async () => {
    await click(10, 10);
    await press('ArrowRight', 'ArrowUp');
    expect(boundsOf(view, world)).to.eql([60, 140, 100, 50]);
    await press('=');
    expect(view.zoom).to.equal(1.25);
    await press('0');
    expect(boundsOf(view, world)).to.eql([16, 58, 368, 184]);
    world.addItem(rect(-5000, 0, 10, 10, 'red', { id: 'far' }));
    view.fitToContent(0);
    expect(boundsOf(view, world)).to.include(400);
    world.removeItem('far');
    view.fitToContent(0);
    expect(boundsOf(view, world)).to.eql([0, 50, 400, 200]);
  });

  it('fits, zooms and hits in the task that added the view', () => {
    const layer = new Layer({ items: [rect(0, 0, 100, 50, 'red', { id: 'card' })] });
    const fresh = makeView({ width: 400, height: 300 }, layer);
    fresh.fitToContent(0);
    fresh.zoomBy(0.5);
    expect(boundsOf(fresh, layer)).to.eql([100, 100, 200, 100]);
    expect(fresh.hitTest(290, 190).map(({ id }) => id)).to.eql(['card']);
  });
});
