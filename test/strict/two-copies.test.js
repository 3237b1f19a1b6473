// The first copy is the sources' <moz-img> and dist/cdn's <layer-view>. Each entry then loads again.
import { expect } from '@open-wc/testing';
import * as images from '../../components/moz-img/define.ts';
import { RELEASE } from '../../src/platform/shared-state.ts';
import { make, show, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import { centre, RED, screenshots } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { outcome, thrown } from '../support/wait.js';

const layers = await import('../../dist/cdn/layer-view.js');
const secondImages = await import('../../dist/cdn/moz-img.js');
const secondLayers = await import('../../components/layer-view/define.ts');

function viewOf(src) {
  const view = make('layer-view', { style: 'width: 40px; height: 40px' });
  const items = [{ type: 'image', x: 0, y: 0, width: 40, height: 40, src }];
  view.root.append(new secondLayers.Layer({ items }));
  return view;
}

describe('two copies of the library', () => {
  useStage();

  it('export the classes and functions of whichever defined the element', () => {
    for (const [first, second] of [
      [images, secondImages],
      [layers, secondLayers],
    ]) {
      expect(Object.keys(second)).to.have.members(Object.keys(first));
      for (const [name, value] of Object.entries(first))
        expect(second[name], name).to[typeof value === 'function' ? 'equal' : 'eql'](value);
    }
    expect(secondImages.MozImg).to.equal(customElements.get('moz-img'));
    expect(secondLayers.LayerView).to.equal(customElements.get('layer-view'));
  });

  it('draw with one tracker and one download, though each defined one element', async () => {
    const file = await serve(await solid('red'), { headers: { 'cache-control': 'no-store' } });
    const image = await show({ src: file.url, engine: 'managed' });
    const view = viewOf(file.url);
    await view.rendered();
    expect((await screenshots(image, view)).map(centre)).to.eql([RED, RED]);
    expect((await file.log()).requests).to.equal(1);
    expect(layers.imageTracker(document)).to.equal(images.imageTracker(document));
  });

  it('apply one copy’s content policy to the other’s element', async () => {
    const tracker = images.imageTracker(document);
    const refuse = () => images.ContentPolicy.REJECT_SERVER;
    tracker.addContentPolicy(refuse);
    const { error } = await outcome(viewOf('/refused.png'));
    tracker.removeContentPolicy(refuse);
    expect(error).to.be.instanceOf(images.ImageError);
    expect(error.code).to.equal('NS_ERROR_CONTENT_BLOCKED');
  });

  it('know each other’s errors, and no others', async () => {
    const { createEncoder } = await import('../../dist/cdn/encoder.js');
    const error = thrown(() => createEncoder('image/none'));
    expect(error).to.be.instanceOf(images.ImageError);
    expect(error).not.to.be.instanceOf(class extends images.ImageError {});
    expect(new TypeError()).not.to.be.instanceOf(images.ImageError);
  });

  it('share their insides only within a release', async () => {
    expect(RELEASE).to.equal((await (await fetch('/package.json')).json()).version);
  });
});
