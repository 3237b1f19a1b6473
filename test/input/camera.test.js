import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { growth, make, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, CLEAR, pixel, RED } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { useClock } from '../support/time.js';
import { image, makeView, rect, scroller, SETUPS } from '../support/views.js';
import { record, thrown, until } from '../support/wait.js';

const rounded = (values) =>
  Object.values(values).map((value) => Math.round(value * 1000) / 1000 + 0);
const boxOf = (view, layer, id) => {
  const { x, y, width, height } = view.boundsOf(layer, id);
  return rounded([x, y, width, height]);
};

/** A view of 400×300 on a card of 800×400. */
function board(attributes) {
  const layer = new Layer({ items: [rect(0, 0, 800, 400, 'red', { id: 'card' })] });
  return [makeView({ width: 400, height: 300, ...attributes }, layer), layer];
}

describe("a view's camera", () => {
  useStage();

  it('has the point in the middle, turns clockwise, and converts points as CSS does', async () => {
    const [view, layer] = board();
    expect(view.camera).to.eql({ x: 200, y: 150, zoom: 1, rotation: 0 });
    view.camera = { x: 100, y: 50, zoom: 2, rotation: 30 };
    expect(view.camera).to.eql({ x: 100, y: 50, zoom: 2, rotation: 30 });
    const css = new DOMMatrix(
      'translate(200px, 150px) rotate(30deg) scale(2) translate(-100px, -50px)',
    );
    const { x, y } = css.transformPoint({ x: 10, y: 20 });
    expect(rounded(view.toView(new DOMPoint(10, 20)))).to.eql(rounded([x, y]));
    expect(rounded(view.toWorld({ x, y }))).to.eql([10, 20]);

    view.camera = { x: 0, y: 0, rotation: 90 };
    expect([view.camera.zoom, boxOf(view, layer)]).to.eql([2, [-600, 150, 800, 1600]]);
    const picture = await view.snapshot();
    expect([pixel(picture, 199, 150), pixel(picture, 200, 150)]).to.eql([RED, CLEAR]);
  });

  it("keeps a mirror that a script gave the root, as for a chart's y", () => {
    const [view] = board();
    view.root.transform = 'scale(1, -1)';
    view.camera = { x: 0, y: 0, zoom: 3 };
    expect(view.toView({ x: 10, y: 10 })).to.eql({ x: 230, y: 120 });
  });

  it('fits a rectangle, turned or not', async () => {
    const [view, layer] = board();
    expect(await view.fit({ x: 0, y: 0, width: 100, height: 50 }, { padding: 50 })).to.equal(true);
    expect(view.camera).to.eql({ x: 50, y: 25, zoom: 3, rotation: 0 });
    view.camera = { rotation: -90 };
    await view.fit();
    expect(boxOf(view, layer)).to.eql([125, 0, 150, 300]);
    view.fitToContent(0);
    expect(boxOf(view, layer)).to.eql([0, 50, 400, 200]);
  });

  it('waits for a size with what it was asked before it had one', async () => {
    const views = [board({ hidden: '' })[0], board({ hidden: '' })[0]];
    views[0].camera = { x: 30, y: 40 };
    views[0].camera = { zoom: 2 };
    void views[1].fit();
    for (const view of views) view.hidden = false;
    expect(views.map(({ camera }) => rounded(camera))).to.eql([
      [30, 40, 2, 0],
      [400, 200, 0.5, 0],
    ]);
  });

  it('names a bad argument, and stays where it was', () => {
    const [view] = board();
    const messages = [
      () => (view.camera = { zoom: 0 }),
      () => view.moveCamera({ scale: 2 }),
      () => view.moveCamera({}, { duration: -1 }),
      () => view.fit({ x: 0, y: 0, width: NaN, height: 1 }),
      () => view.toWorld({ x: 1 }),
      () => (view.bounds = { x: 0 }),
    ].map((action) => thrown(action).message);
    [/zoom/, /scale/, /duration/, /width/, /\by\b/, /bounds/].forEach((name, index) =>
      expect(messages[index]).to.match(name),
    );
    expect(view.root.transform).to.equal('none');
  });
});

describe("a camera's limits", () => {
  useStage();

  it('hold for every way to zoom', async () => {
    const [view] = board({ 'min-zoom': 2, 'max-zoom': 4 });
    const zoomAfter = (action) => ((view.camera = { zoom: 3 }), action(), view.zoom);
    const ways = [
      () => view.fitToContent(),
      () => view.fit(),
      () => view.zoomBy(0.01),
      () => (view.camera = { zoom: 0.1 }),
      () => view.fit({ x: 0, y: 0, width: 1, height: 1 }),
      () => view.moveCamera({ zoom: 100 }),
    ];
    expect(rounded(ways.map(zoomAfter))).to.eql([2, 2, 2, 2, 4, 4]);
  });

  it('keep the view inside the bounds, and what is smaller in its middle', () => {
    const [view, layer] = board({ bounds: 'content' });
    view.camera = { x: -500, y: 9000 };
    expect(boxOf(view, layer)).to.eql([0, -100, 800, 400]);
    view.zoomBy(0.25, 0, 0);
    expect(boxOf(view, layer)).to.eql([100, 100, 200, 100]);
    view.bounds = { x: -1000, y: -1000, width: 2000, height: 2000 };
    view.camera = { x: -5000, y: 0, zoom: 1 };
    expect([view.getAttribute('bounds'), view.camera.x]).to.eql(['-1000 -1000 2000 2000', -800]);
  });

  it('keep a fit through changes of size and content, and a closer look where it is', async () => {
    const [view, layer] = board({ 'min-zoom': 'fit', bounds: 'content' });
    expect(pixel(await view.snapshot(), 399, 49)).to.eql(CLEAR);
    expect([view.minZoom, boxOf(view, layer)]).to.eql([0.5, [0, 50, 400, 200]]);
    view.style.width = '200px';
    await view.rendered();
    expect(boxOf(view, layer)).to.eql([0, 100, 200, 100]);
    layer.updateItem('card', { width: 100 });
    await view.rendered();
    expect(boxOf(view, layer)).to.eql([62.5, 0, 75, 300]);
    view.camera = { x: 50, y: 100, zoom: 8 };
    view.style.width = '500px';
    await view.rendered();
    expect(rounded(view.camera)).to.eql([50, 100, 8, 0]);
  });
});

describe("a view's src", () => {
  useStage();

  it('is fitted each time, unless a script has aimed the camera since it was set', async () => {
    const [first, second, third] = await Promise.all(
      [100, 150, 300].map(async (side) => (await serve(await solid('red', side))).url),
    );
    const view = makeView({ width: 400, height: 300 });
    const zoomOn = async (src, pose) => {
      Object.assign(view, { src }, pose && { camera: pose });
      await view.rendered();
      return view.zoom;
    };
    expect(await zoomOn(first)).to.equal(3);
    view.camera = { zoom: 9 };
    expect([await zoomOn(second), await zoomOn(third, { zoom: 5 })]).to.eql([2, 5]);
  });
});

describe('an animated move', () => {
  useStage();
  const clock = useClock();

  it('zooms about a still point, tells of each frame, and arrives exactly', async () => {
    const [view] = board();
    await view.rendered();
    const events = record(view, ['pan-zoom']);
    const move = view.moveCamera({ x: 50, y: 37.5, zoom: 4 }, { duration: 400 });
    expect(view.zoom).to.equal(1);
    clock.advance(100);
    await view.rendered();
    expect(view.zoom).to.be.within(1.2, 3);
    expect(rounded(view.toView({ x: 0, y: 0 }))).to.eql([0, 0]);
    expect(events).not.to.eql([]);
    clock.advance(300);
    expect([await move, view.camera]).to.eql([true, { x: 50, y: 37.5, zoom: 4, rotation: 0 }]);
  });

  it('yields where it is to a press, to another move and to a script', async () => {
    const [view] = board({ 'pan-zoom': '' });
    const takeovers = [
      () => view.dispatchEvent(new PointerEvent('pointerdown', { clientX: 9, clientY: 9 })),
      () => view.moveCamera({ rotation: 0 }),
      () => (view.root.transform = new DOMMatrix([view.zoom, 0, 0, view.zoom, 0, 0])),
    ];
    for (const takeOver of takeovers) {
      view.camera = { zoom: 1 };
      const move = view.moveCamera({ zoom: 9 }, { duration: 400 });
      clock.advance(100);
      const { zoom } = view;
      takeOver();
      clock.advance(1000);
      expect([await move, zoom > 1 && zoom < 9]).to.eql([false, true]);
      expect(view.zoom).to.be.closeTo(zoom, 1e-9);
    }
  });

  it('loads what its destination shows before it gets there', async () => {
    const [there, elsewhere] = await Promise.all(
      [1, 2].map(async () => serve(await solid('blue'))),
    );
    const items = [image(9000, 0, 100, 100, there.url), image(0, 9000, 100, 100, elsewhere.url)];
    const view = makeView({}, new Layer({ items }));
    await view.rendered();
    const move = view.moveCamera({ x: 9050, y: 50 }, { duration: 400 });
    await view.rendered();
    const requests = async (file) => (await file.log()).requests;
    expect([view.camera.x, await requests(there), await requests(elsewhere)]).to.eql([300, 1, 0]);
    clock.advance(400);
    await move;
    expect(pixel(await view.snapshot(), 300, 200)).to.eql(BLUE);
  });
});

describe('a fixed layer', () => {
  useStage();

  for (const setup of SETUPS) {
    it(`stays put, in its order, on the same tiles (${setup.renderer}, ${setup.thread})`, async () => {
      const below = new Layer({
        fixed: true,
        items: [rect(0, 0, 400, 300, 'blue', { id: 'back' })],
      });
      const world = new Layer({ items: [rect(0, 0, 10, 10, 'red')] });
      const view = makeView({ width: 400, height: 300, ...setup }, below, world);
      view.camera = { x: 5, y: 5, zoom: 3.3, rotation: 17 };
      const picture = await view.snapshot();
      expect([pixel(picture, 200, 150), pixel(picture, 399, 299)]).to.eql([RED, BLUE]);
      world.remove();
      const work = await growth(view, async () => {
        for (const zoom of [0.7, 1.9, 123.4]) {
          view.camera = { x: 1e7 * zoom, zoom, rotation: zoom };
          await view.rendered();
        }
      });
      expect(work.tilesRasterized).to.equal(0);
    });
  }

  it('is hit in the space of the view, inside a scroll frame too, and is left out of a fit', async () => {
    const [view, layer] = board();
    const bar = new Layer({ fixed: true, items: [rect(-900, 0, 1000, 20, 'blue', { id: 'bar' })] });
    const frame = scroller(0, 0, 800, 400, { height: 900 }, { scrollTop: 100 });
    frame.append(bar);
    layer.append(frame);
    await view.fit();
    expect(boxOf(view, layer, 'card')).to.eql([0, 50, 400, 200]);
    view.camera = { zoom: 2 };
    const [{ id, x, y }] = view.hitTest(50, 10);
    expect([id, ...rounded([x, y])]).to.eql(['bar', 50, 10]);
  });

  it('can be written in markup, and let the pointer through', () => {
    const view = makeView();
    view.innerHTML = '<moz-layer fixed pointer-events="none"></moz-layer>';
    const [element] = view.children;
    element.items = [rect(0, 0, 20, 20, 'blue', { id: 'bar' })];
    view.root.append(element.layer);
    view.camera = { zoom: 3 };
    expect([boxOf(view, element.layer), view.hitTest(5, 5)]).to.eql([[0, 0, 20, 20], []]);
  });

  it('stays put while the compositor moves the camera', async () => {
    const bar = new Layer({ fixed: true, items: [rect(0, 0, 20, 20, 'blue')] });
    const view = makeView({}, bar);
    void view.moveCamera({ x: 9000, zoom: 5 }, { duration: 60_000 });
    await until(() => view.camera.x > 330);
    const picture = await view.snapshot();
    expect([pixel(picture, 0, 0), pixel(picture, 19, 19), pixel(picture, 20, 19)]).to.eql([
      BLUE,
      BLUE,
      CLEAR,
    ]);
  });
});

describe('focus()', () => {
  useStage();

  it('gives any view the focus, and blur() takes it away', () => {
    for (const attributes of [{ 'pan-zoom': '' }, { tabindex: 0 }, {}]) {
      const view = make('layer-view', attributes);
      view.focus();
      expect(document.activeElement === view).to.equal(true);
      view.blur();
      expect(document.activeElement === view).to.equal(false);
    }
  });
});
