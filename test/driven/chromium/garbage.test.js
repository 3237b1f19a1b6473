import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { Layer } from '../../../components/layer-view/define.ts';
import '../../../components/moz-img/define.ts';
import { pictureOf, show, useStage } from '../../support/page.js';
import { svg } from '../../support/pictures.js';
import { serve } from '../../support/server.js';
import { makeView } from '../../support/views.js';
import { frames } from '../../support/wait.js';

/** What a finalizer or a later task lets go of takes another collection. */
async function isCollected(reference) {
  for (let round = 0; round < 10 && reference.deref(); round++) {
    await frames(2);
    await executeServerCommand('collect-garbage');
  }
  return !reference.deref();
}

describe('the garbage collector takes', () => {
  useStage();

  it('a removed layer whose animation never ends', async () => {
    const view = makeView({ width: 40, height: 40 }, new Layer());
    view.root.children[0].animate({ opacity: [0, 1] }, { duration: 100, iterations: Infinity });
    await view.rendered();
    const layer = new WeakRef(view.root.children[0]);
    layer.deref().remove();
    await view.rendered();
    expect(await isCollected(layer)).to.equal(true);
  });

  it('the browser’s own image of a source that has gone', async () => {
    const element = await show({ src: (await serve(svg(''))).url });
    const image = new WeakRef(pictureOf(element));
    expect(image.deref().localName).to.equal('img');
    element.removeAttribute('src');
    expect(await isCollected(image)).to.equal(true);
  });
});
