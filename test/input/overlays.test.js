import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { click, drag } from '../support/input.js';
import { growth, make, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { BLUE, CLEAR, GREEN, pixel, RED, screenshot, WHITE } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { image, makeView, rect, SETUPS } from '../support/views.js';
import { frame, record, thrown, until } from '../support/wait.js';

let view, layer;

function open(attributes) {
  layer = new Layer({ items: [rect(100, 100, 40, 30, 'red', { id: 'card' })] });
  view = makeView({ width: 400, height: 300, 'pan-zoom': '', ...attributes }, layer);
}

const place = (element) => {
  const { x, y, width, height } = element.getBoundingClientRect();
  return [x, y, width, height];
};

describe('view.anchor', () => {
  useStage();

  for (const setup of SETUPS) {
    it(`lays an element out on its item, over the picture (${setup.renderer}, ${setup.thread})`, async () => {
      open(setup);
      const badge = make('div', { style: 'width: 50%; height: 100%; background: blue' });
      const home = badge.parentNode;
      await view.rendered();
      const end = view.anchor(badge, { layer, id: 'card' });
      view.camera = { x: 100, y: 100, zoom: 2 };
      await view.rendered();
      expect(place(badge)).to.eql([200, 150, 40, 60]);
      const colors = (screen) => [190, 210, 250].map((x) => pixel(screen, x, 160));
      expect(colors(await screenshot(view))).to.eql([WHITE, BLUE, RED]);

      layer.updateItem('card', { color: 'lime' });
      await view.rendered();
      end();
      expect([badge.parentNode === home, badge.hasAttribute('slot')]).to.eql([true, false]);
      await view.rendered();
      expect(colors(await screenshot(view))).to.eql([WHITE, GREEN, GREEN]);
      expect(view.shadowRoot.querySelectorAll('canvas').length).to.equal(1);
    });
  }

  it('is where the picture has the item in every frame of a move', async () => {
    open();
    const badge = make('div', { style: 'height: 5px' });
    view.anchor(badge, { layer, id: 'card' });
    await view.rendered();
    const context = new OffscreenCanvas(400, 1).getContext('2d', { willReadFrequently: true });
    layer.animate(
      { transform: ['none', 'translate(200px, 0)'] },
      { duration: 300, iterations: Infinity },
    );
    for (const seen = new Set(); seen.size < 10; await frame()) {
      context.clearRect(0, 0, 400, 1);
      context.drawImage(view.shadowRoot.querySelector('.copy'), 0, -110);
      const drawnAt = context.getImageData(0, 0, 400, 1).data.findIndex(Boolean) / 4;
      expect(place(badge)[0]).to.be.closeTo(drawnAt, 0.51);
      seen.add(drawnAt);
    }
  });

  it('hides the element while its item is away, and refuses an item that is not there', async () => {
    open();
    const badge = make('button');
    expect(thrown(() => view.anchor(badge, { layer, id: 'other' })).message).to.match(/other/);
    view.anchor(badge, { layer, id: 'card' });
    const [card] = layer.items;
    const shown = async () => (await view.rendered(), getComputedStyle(badge).visibility);
    layer.removeItem('card');
    layer.addItem(rect(0, 0, 9, 9, 'red', { id: 'next' }));
    expect(await shown()).to.equal('hidden');
    layer.addItem(card);
    expect(await shown()).to.equal('visible');
    view.root.visible = false;
    expect(await shown()).to.equal('hidden');
  });

  it('leaves the pointer to the element', async () => {
    open();
    const button = make('button', { style: 'display: block; width: 30px; height: 20px' });
    view.anchor(button, { layer, id: 'card' });
    await view.rendered();
    const [heard, clicks] = [record(view, ['item-click', 'pan-zoom']), record(button, ['click'])];
    await click(110, 110);
    await drag([110, 110], [200, 200]);
    expect([heard, clicks]).to.eql([[], ['click']]);
  });
});

describe('view.minimap', () => {
  useStage();

  const colorAt = (canvas, x, y) => [...canvas.getContext('2d').getImageData(x, y, 1, 1).data];

  /** The world is 2000×1000, and the map shows it at a tenth, inside a margin of 2. */
  async function openMap(attributes) {
    open(attributes);
    const { url } = await serve(await solid('blue'));
    layer.items = [rect(0, 0, 1000, 1000, 'red', { id: 'card' }), image(1500, 500, 500, 500, url)];
    view.root.append(new Layer({ fixed: true, items: [rect(0, 0, 9000, 10, 'black')] }));
    const canvas = make('canvas', {
      width: 204,
      height: 104,
      style: 'display: block; color: lime',
    });
    const end = view.minimap(canvas);
    await view.rendered();
    return { canvas, end };
  }

  for (const setup of SETUPS) {
    it(`shows the world, with images out of view, and follows edits (${setup.renderer}, ${setup.thread})`, async () => {
      const { canvas, end } = await openMap(setup);
      const colors = () =>
        [
          [80, 80],
          [130, 2],
          [180, 80],
          [42, 20],
        ].map((at) => colorAt(canvas, ...at));
      expect(colors()).to.eql([RED, CLEAR, BLUE, GREEN]);
      layer.updateItem('card', { color: 'white' });
      await until(() => String(colorAt(canvas, 80, 80)) === String(WHITE));
      end();
      expect([colorAt(canvas, 80, 80), canvas.style.touchAction]).to.eql([CLEAR, '']);
    });
  }

  it('pans the view where it is dragged, and paints nothing again for that', async () => {
    const { canvas } = await openMap();
    await drag([50, 350], [132, 322]);
    expect([view.camera.x, view.camera.y].map(Math.round)).to.eql([1300, 200]);
    await view.rendered();
    expect([colorAt(canvas, 112, 20), colorAt(canvas, 42, 20)]).to.eql([GREEN, RED]);
    const work = await growth(view, () => ((view.camera = { x: 1301 }), view.rendered()));
    expect(work.itemsPainted).to.equal(0);
  });
});
