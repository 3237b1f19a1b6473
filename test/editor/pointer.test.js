import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { click, drag, input } from '../support/input.js';
import { useStage } from '../support/page.js';
import { CLEAR, GREEN, pixel } from '../support/pixels.js';
import { group, rect } from '../support/views.js';
import { frames, until } from '../support/wait.js';
import { cards, editor, expectNear } from './support.js';

const dragWith = (key, from, to) =>
  input(['keyDown', key], ['move', ...from], ['down'], ['move', ...to], ['up'], ['keyUp', key]);
const shiftClick = (x, y) => input(['keyDown', 'Shift'], ['click', x, y], ['keyUp', 'Shift']);

describe('a Transformer under the mouse', () => {
  useStage();

  it('selects by click, shift-click and marquee', async () => {
    const { ids, transformer, changes } = await editor();
    await click(150, 130);
    await shiftClick(450, 130);
    expect(ids()).to.eql(['a', 'c']);
    await shiftClick(140, 130);
    expect(ids()).to.eql(['c']);
    await drag([20, 300], [260, 150]);
    expect(ids()).to.eql(['a', 'b']);
    await click(300, 130);
    expect(ids()).to.eql(['b']);
    transformer.configure({ marquee: 'contained' });
    await dragWith('Shift', [20, 300], [420, 20]);
    expect(ids()).to.eql(['b', 'a']);
    await click(20, 300);
    expect([ids(), changes]).to.eql([[], []]);
  });

  it('moves all that is selected, and reports that once, with what undoes it', async () => {
    const { layer, select, boxOf, changes } = await editor();
    select('a', 'b');
    await drag([225, 130], [235, 150], [240, 170], [245, 180]);
    expect([boxOf('a'), boxOf('b')[0], boxOf('c')[0]]).to.eql([[120, 150, 100, 60], 270, 400]);
    expect(changes.map(({ action }) => action)).to.eql(['move']);
    expect(changes[0].changes[0]).to.eql({
      layer,
      id: 'a',
      before: { x: 100, y: 100 },
      after: { x: 120, y: 150 },
    });
    await dragWith('Shift', [450, 130], [455, 230]);
    expect(boxOf('c')).to.eql([400, 200, 100, 60]);
  });

  it('resizes by corner and by side, in proportion and from the middle', async () => {
    const { select, boxOf } = await editor({ items: cards().slice(0, 1) });
    select('a');
    await drag([200, 160], [250, 200]);
    expect(boxOf('a')).to.eql([100, 100, 150, 100]);
    await drag([100, 130], [50, 300]);
    expect(boxOf('a')).to.eql([50, 100, 200, 100]);
    await dragWith('Shift', [250, 200], [350, 210]);
    expect(boxOf('a')).to.eql([50, 100, 300, 150]);
    await dragWith('Alt', [350, 250], [340, 240]);
    expect(boxOf('a')).to.eql([60, 110, 280, 130]);
    await drag([340, 240], [10, 10]);
    expect(boxOf('a')).to.eql([60, 110, 4, 4]);
  });

  it('rotates, and then resizes along the turned sides', async () => {
    const { layer, select, boxOf, changes } = await editor();
    select('a');
    await dragWith('Shift', [150, 76], [230, 133]);
    expect(layer.getItem('a')).to.deep.include({
      x: 100,
      transform: 'rotate(90deg)',
      transformOrigin: [150, 130],
    });
    await drag([150, 180], [150, 220]);
    expect(boxOf('a')).to.eql([80, 120, 140, 60]);
    expectNear(layer.boundsOf('a'), [120, 80, 60, 140]);
    for (const event of changes.toReversed()) layer.updateItem('a', event.changes[0].before);
    expect(layer.getItem('a')).to.eql(cards()[0]);
  });

  it('keeps items under the pointer through a camera, a layer and a group', async () => {
    const inner = rect(0, 0, 40, 40, 'red', { id: 'inner' });
    const items = [group({ id: 'outer', transform: 'translate(60px, 20px) rotate(20deg)' }, inner)];
    const { view, layer, ids, transformer } = await editor({ items });
    layer.transform = 'scale(2, 1)';
    view.camera = { x: 150, y: 50, zoom: 1.5, rotation: 30 };
    const middle = () => {
      const { x, y, width, height } = view.boundsOf(layer, 'inner');
      return [x + width / 2, y + height / 2];
    };
    for (const id of ['outer', 'inner']) {
      const [x, y] = middle();
      await drag([Math.round(x), Math.round(y)], [Math.round(x) + 50, Math.round(y) + 30]);
      expectNear(middle(), [x + 50, y + 30], 1e-3);
      expect(ids()).to.eql([id]);
      transformer.selection = [];
      transformer.configure({ selectable: ({ type }) => type !== 'group' });
    }
  });

  it('snaps to a grid and to other items, with a guide, unless Ctrl is held', async () => {
    const { view, boxOf, transformer } = await editor({ snap: { grid: 25 } });
    await drag([150, 130], [171, 243]);
    expect(boxOf('a')).to.eql([125, 225, 100, 60]);
    await drag([225, 285], [243, 296]);
    expect(boxOf('a')).to.eql([125, 225, 125, 75]);
    transformer.configure({ snap: { items: true } });
    view.style.setProperty('--transformer-guide-color', 'lime');
    await input(['move', 180, 260], ['down'], ['move', 459, 277]);
    expect(boxOf('a')).to.eql([400, 242, 125, 75]);
    expect(pixel(await view.snapshot(), 400, 190).slice(0, 3)).to.eql([0, 255, 0]);
    await input(['keyDown', 'Control'], ['move', 458, 277], ['up'], ['keyUp', 'Control']);
    expect([boxOf('a')[0], pixel(await view.snapshot(), 400, 190)]).to.eql([403, CLEAR]);
  });

  it('puts everything back on Escape, and outlives an item that goes in mid-drag', async () => {
    const { layer, select, ids, boxOf, changes } = await editor();
    select('b');
    await input(
      ['move', 150, 130],
      ['down'],
      ['move', 190, 230],
      ['keyDown', 'Escape'],
      ['keyUp', 'Escape'],
      ['move', 200, 240],
      ['up'],
    );
    expect([layer.items, ids(), changes]).to.eql([cards(), ['b'], []]);
    select('a', 'b');
    await input(['move', 150, 130], ['down'], ['move', 150, 200]);
    layer.removeItem('a');
    await input(['move', 150, 230], ['up']);
    expect([ids(), boxOf('b')[1], changes[0].changes.map(({ id }) => id)]).to.eql([
      ['b'],
      200,
      ['b'],
    ]);
  });

  it('has its handles in place for a press that comes before the next frame', async () => {
    const { view, select, boxOf } = await editor();
    select('a');
    for (const [type, clientX, clientY] of [
      ['down', 200, 160],
      ['move', 220, 180],
      ['up', 220, 180],
    ])
      view.dispatchEvent(new PointerEvent(`pointer${type}`, { clientX, clientY }));
    expect(boxOf('a')).to.eql([100, 100, 120, 80]);
  });

  it('ends a drag where it is if the application selects something else', async () => {
    const { select, boxOf, changes } = await editor();
    select('a');
    await input(['move', 200, 160], ['down'], ['move', 220, 180]);
    select();
    await input(['move', 230, 250], ['up']);
    expect([boxOf('a'), changes.length]).to.eql([[100, 100, 120, 80], 1]);
  });

  it('keeps its handles the same size and on the item, and out of a picture of the world', async () => {
    const { view, layer, select, transformer } = await editor();
    view.style.setProperty('--transformer-handle-color', 'lime');
    select('a');
    const widthAt = async (y) => {
      const shot = await view.snapshot();
      return Array.from({ length: 600 }, (_, x) => x).filter(
        (x) => String(pixel(shot, x, y)) === String(GREEN),
      );
    };
    const around = (...xs) => xs.flatMap((x) => [-3, -2, -1, 0, 1, 2].map((by) => x + by));
    expect(await widthAt(100)).to.eql(around(100, 200));
    view.root.transform = 'scale(2)';
    layer.updateItem('a', { x: 50 });
    expect(await widthAt(200)).to.eql(around(100, 300));
    const world = await view.snapshot({ space: 'world', scale: 1 });
    expect([world.width, world.height]).to.eql([450, 60]);

    const drawn = view.stats.frames;
    await frames(4);
    expect(view.stats.frames, 'frames at rest').to.equal(drawn);
    transformer.destroy();
    await click(600 - 50, 230);
    expect([view.root.children, view.hasAttribute('tabindex'), transformer.selection]).to.eql([
      [layer],
      false,
      [],
    ]);
  });

  it('leaves alone what it may not touch', async () => {
    const { view, layer, ids, boxOf, transformer } = await editor({
      attributes: { 'pan-zoom': '' },
      move: ({ id }) => id !== 'b',
      resize: false,
    });
    view.root.append(
      new Layer({ fixed: true, items: [rect(0, 0, 50, 50, 'blue', { id: 'toolbar' })] }),
    );
    transformer.selectAll();
    expect(ids()).to.eql(['a', 'b', 'c']);
    await drag([102, 102], [102, 152]);
    expect([boxOf('a'), boxOf('b')[1]]).to.eql([[100, 150, 100, 60], 100]);
    const { items } = layer;
    transformer.configure({ enabled: false });
    await drag([150, 180], [160, 190], [190, 190]);
    expect([layer.items === items, view.toView({ x: 0, y: 0 }).x]).to.eql([true, 40]);
  });

  it('pans when a drag reaches the edge, and keeps the item under the pointer', async () => {
    const { view, layer } = await editor({ attributes: { 'pan-zoom': '' } });
    await input(['move', 450, 130], ['down'], ['move', 598, 130]);
    await until(() => view.camera.x > 320);
    await input(['up']);
    const { x } = view.camera;
    await frames(2);
    expectNear([view.boundsOf(layer, 'c').x, view.camera.x], [548, x], 1e-3);
  });
});
