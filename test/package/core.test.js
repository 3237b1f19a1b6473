// The tests share one page and add the parts one by one, so they depend on their order.
import { expect } from '@open-wc/testing';
import { Layer, LayerView } from '../../dist/cdn/layer-view-core.js';
import { click, drag } from '../support/input.js';
import { BLUE, pixel, RED } from '../support/pixels.js';
import { record, thrown } from '../support/wait.js';

describe('the core entry', () => {
  const view = document.createElement('layer-view');
  const layer = new Layer({
    items: [
      { type: 'rect', id: 'card', x: 0, y: 0, width: 50, height: 50, color: 'red' },
      { type: 'text', id: 'note', x: 100, y: 0, text: 'Hello', selectable: true },
    ],
  });

  before(() => {
    view.panZoom = true;
    view.root.append(layer);
    document.body.append(view);
  });
  after(() => view.remove());

  it('draws and tells of clicks, without loading the other parts', async () => {
    const events = record(view, ['item-click', 'pan-zoom']);
    expect([view instanceof LayerView, pixel(await view.snapshot(), 10, 10)]).to.eql([true, RED]);
    await click(10, 10);
    await drag([60, 60], [90, 90]);
    expect(events).to.eql(['item-click']);
    const loaded = performance.getEntriesByType('resource').map(({ name }) => name);
    expect(loaded.filter((name) => /cdn\/view-parts/.test(name))).to.eql([]);
    expect(customElements.get('moz-layer')).to.equal(undefined);
  });

  it('names the import that a missing part needs', () => {
    expect(thrown(() => view.fit()).message).to.contain('moz-elements/layer-view/pan-zoom');
    expect(thrown(() => view.selection).message).to.contain('moz-elements/layer-view/selection');
  });

  it('gives a view that exists the camera, once that is imported', async () => {
    await import('../../dist/cdn/layer-view-pan-zoom.js');
    await drag([60, 60], [90, 70]);
    expect(view.toView({ x: 0, y: 0 })).to.eql({ x: 30, y: 10 });
    view.camera = undefined;
  });

  it('lets the text that is there be selected, once that is imported', async () => {
    await import('../../dist/cdn/layer-view-selection.js');
    view.selection.selectAll();
    expect(String(view.selection)).to.equal('Hello');
  });

  it('takes a kind of layer that only a second copy of the library has', async () => {
    const { SurfaceLayer } = await import('../../components/layer-view/entries/pixel-layers.ts');
    const surface = new SurfaceLayer({ width: 20, height: 20, transform: 'translate(0, 60px)' });
    Object.assign(surface.lockSurface(), { fillStyle: 'blue' }).fillRect(0, 0, 20, 20);
    surface.unlockSurface();
    view.root.append(surface);
    expect(pixel(await view.snapshot(), 10, 70)).to.eql(BLUE);
  });

  it('takes markup and layers of pixels, once they are imported', async () => {
    await import('../../dist/cdn/layer-view-markup.js');
    const { ImageLayer } = await import('../../dist/cdn/layer-view-pixel-layers.js');
    const source = await createImageBitmap(new ImageData(new Uint8ClampedArray(BLUE), 1));
    view.innerHTML = '<moz-layer transform="translate(0, 100px) scale(20)"></moz-layer>';
    view.firstChild.layer.append(new ImageLayer({ source }));
    expect(pixel(await view.snapshot(), 10, 110)).to.eql(BLUE);
  });
});
