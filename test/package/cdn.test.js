import { expect } from '@open-wc/testing';
import { solid } from '../support/pictures.js';
import { centre, RED, screenshots } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded } from '../support/wait.js';

describe('the built package', () => {
  it('exports the classes from its root, and defines nothing', async () => {
    expect(Object.keys(await import('../../dist/index.js'))).to.have.members([
      ...['MozImg', 'ImageError', 'ImageState', 'RequestStatus', 'ContentPolicy', 'imageTracker'],
      'createImageContainer',
      ...['LayerView', 'MozLayer', 'Layer', 'ImageLayer', 'SurfaceLayer', 'BlobLayer'],
      ...['measureText', 'TextEdit'],
    ]);
    expect([customElements.get('moz-img'), customElements.get('layer-view')]).to.eql([
      undefined,
      undefined,
    ]);
  });

  it('encodes from dist/cdn', async () => {
    const encoder = (await import('../../dist/cdn/encoder.js')).createEncoder('image/png');
    encoder.initFromData([...RED, ...RED], 8, 2, 1, 8, encoder.INPUT_FORMAT_RGBA);
    expect((await createImageBitmap(await encoder.blob())).width).to.equal(2);
  });

  it('draws with both elements from dist/cdn, over one tracker', async () => {
    const images = await import('../../dist/cdn/moz-img.js');
    const layers = await import('../../dist/cdn/layer-view.js');
    const file = await serve(await solid('red'), { headers: { 'cache-control': 'no-store' } });
    const stage = document.body.appendChild(document.createElement('div'));
    stage.innerHTML = `<moz-img engine="managed" src="${file.url}"></moz-img><layer-view></layer-view>`;
    const [element, view] = stage.children;
    view.root.append(
      new layers.Layer({
        items: [{ type: 'image', x: 0, y: 0, width: 800, height: 150, src: file.url }],
      }),
    );
    await Promise.all([loaded(element), view.rendered()]);
    expect((await screenshots(element, view)).map(centre)).to.eql([RED, RED]);
    expect([view.stats.thread, (await file.log()).requests]).to.eql(['worker', 1]);
    expect(images.imageTracker(document)).to.equal(layers.imageTracker(document));
    stage.remove();
  });
});
