import { expect } from '@open-wc/testing';
import { Layer, SurfaceLayer } from '../../components/layer-view/define.ts';
import { growth, useStage } from '../support/page.js';
import { BLUE, CLEAR, expectAlike, GREEN, pixel, RED } from '../support/pixels.js';
import { cards, makeView, rect } from '../support/views.js';
import { thrown } from '../support/wait.js';

const square = (x, color) => new Layer({ items: [rect(x, 0, 40, 40, color, { id: color })] });
const row = async (view) => {
  const shot = await view.snapshot();
  return [20, 70, 120].map((x) => pixel(shot, x, 20));
};

describe('a locked layer', () => {
  useStage();

  it('holds back all that changes in it, from hit tests and exports too, and shows it in one frame', async () => {
    const [parent, leaving, other] = [square(0, 'blue'), square(50, 'red'), square(100, 'red')];
    const surface = new SurfaceLayer({ width: 9, height: 9, transform: 'translate(0, 100px)' });
    parent.append(leaving, surface);
    const view = makeView({}, parent, other);
    await view.rendered();
    parent.updateItem('blue', { color: 'red' });
    parent.lock();
    parent.lock();
    parent.updateItem('blue', { color: 'lime' });
    leaving.remove();
    parent.append(square(50, 'blue'));
    surface.lockSurface().fillRect(0, 0, 9, 9);
    surface.unlockSurface();
    other.updateItem('red', { color: 'lime' });
    parent.unlock();
    expect([await row(view), view.hitTest(70, 20)[0].id, parent.locked]).to.eql([
      [RED, RED, GREEN],
      'red',
      true,
    ]);
    const held = await view.snapshot({ scale: 1 });
    expectAlike(held, await view.snapshot());
    expect(pixel(held, 4, 104)).to.eql(CLEAR);
    expect(await growth(view, () => (parent.unlock(), view.rendered()))).to.include({ frames: 1 });
    expect([await row(view), pixel(await view.snapshot(), 4, 104)[3]]).to.eql([
      [GREEN, BLUE, GREEN],
      255,
    ]);
    expect(thrown(() => parent.unlock()).message).to.match(/not locked/);
  });

  it('is not shown until it is unlocked, if it comes locked', async () => {
    const layer = square(0, 'red');
    layer.append(square(50, 'blue'));
    layer.lock();
    const view = makeView({}, layer);
    expect(await row(view)).to.eql([CLEAR, CLEAR, CLEAR]);
    layer.unlock();
    expect(await row(view)).to.eql([RED, BLUE, CLEAR]);
  });

  it('survives being put inside the child that it still shows', async () => {
    const [outer, inner] = [square(0, 'red'), square(50, 'blue')];
    outer.append(inner);
    const view = makeView({}, outer);
    await view.rendered();
    outer.lock();
    view.root.append(inner);
    inner.append(outer);
    expect(await row(view)).to.eql([RED, BLUE, CLEAR]);
    outer.unlock();
    inner.updateItem('blue', { color: 'lime' });
    expect(await row(view)).to.eql([RED, GREEN, CLEAR]);
  });
});

describe('clones and replacements', () => {
  useStage();
  let view, world;
  const workFor = (change) => growth(view, () => (change(), view.rendered()));
  const cardColor = async (x) => pixel(await view.snapshot(), x + 125, 125);

  beforeEach(async () => {
    world = new Layer({
      items: cards(3, 4).with(4, rect(110, 110, 30, 30, 'red', { id: 'card' })),
      opacity: 1,
    });
    view = makeView({ width: 700 }, world);
    await view.rendered();
  });

  it('a clone shares items and tiles until one of the two changes', async () => {
    const copy = Object.assign(world.clone(), { transform: 'translate(300px, 0)' });
    expect(copy.items).to.equal(world.items);
    expect(await workFor(() => view.root.append(copy))).to.include({
      tilesRasterized: 0,
      tileBytes: 0,
    });
    expect(await workFor(() => copy.updateItem('card', { color: 'blue' }))).to.include({
      tilesRasterized: 1,
      tiles: 1,
    });
    expect([await cardColor(0), await cardColor(300)]).to.eql([RED, BLUE]);
    expect(await workFor(() => world.remove())).to.include({ tilesRasterized: 0, tiles: -1 });
    expect(pixel(await view.snapshot(), 325, 325)[3]).to.equal(255);
  });

  it('a clone is of the layer as it was then', async () => {
    const copy = Object.assign(world.clone(), { transform: 'translate(300px, 0)' });
    world.updateItem('card', { color: 'lime' });
    view.root.append(copy);
    expect([await cardColor(0), await cardColor(300)]).to.eql([GREEN, RED]);
  });

  it('a replacement takes the place, and the tiles whose items are the same', async () => {
    const above = new Layer();
    view.root.append(above);
    const next = new Layer({
      items: world.items.map((item) => ({ ...item, ...(item.id === 'card' && { color: 'blue' }) })),
    });
    expect(await workFor(() => world.replaceWith(next))).to.include({
      tilesRasterized: 1,
      tiles: 0,
    });
    expect([await cardColor(0), world.parent, world.getItem('card').color]).to.eql([
      BLUE,
      null,
      'red',
    ]);
    expect(view.root.children).to.have.ordered.members([next, above]);
    next.updateItem('card', { color: 'lime' });
    expect([await cardColor(0), view.hitTest(125, 125)[0].layer === next]).to.eql([GREEN, true]);
  });
});
