import { expect } from '@open-wc/testing';
import { make, useStage } from '../support/page.js';
import { expectColor, pixel } from '../support/pixels.js';
import { loaded } from '../support/wait.js';

describe('the compositing demo', () => {
  useStage();

  it('applies the inspector’s filter to the chosen layer, and computes the fractal', async () => {
    const frame = make('iframe', { src: '/demo/compositing.html', width: 400, height: 580 });
    const page = (await loaded(frame)).contentDocument;
    const [stage, fractal] = page.querySelectorAll('layer-view');
    function set(name, value) {
      const labels = [...page.querySelectorAll('#inspector label')];
      const { control } = labels.find(({ textContent }) => textContent.startsWith(name));
      Object.assign(control, { value }).dispatchEvent(new Event('input', { bubbles: true }));
    }
    const [red, green, blue] = pixel(await stage.snapshot(), 2, 2);
    set('Layer', stage.root.children[0].id);
    set('invert', 1);
    expectColor(pixel(await stage.snapshot(), 2, 2), [255 - red, 255 - green, 255 - blue, 255], 1);
    stage.remove();

    const { data } = await fractal.snapshot();
    expect(new Set(new Uint32Array(data.buffer)).size).to.be.above(20);
  });
});
