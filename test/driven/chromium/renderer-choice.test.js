// The page's WebGL2 is made to pass for a real GPU's, whatever this machine has.
import { expect } from '@open-wc/testing';
import { Layer } from '../../../components/layer-view/define.ts';
import { useStage } from '../../support/page.js';
import { centre, RED } from '../../support/pixels.js';
import { makeView, rect } from '../../support/views.js';

const { getParameter } = WebGL2RenderingContext.prototype;
WebGL2RenderingContext.prototype.getParameter = function (name) {
  return name === this.RENDERER ? 'A real GPU' : getParameter.call(this, name);
};
const { getContext } = OffscreenCanvas.prototype;
OffscreenCanvas.prototype.getContext = function (type, options) {
  return getContext.call(this, type, { ...options, failIfMajorPerformanceCaveat: false });
};

describe('renderer="auto" on a GPU', () => {
  useStage();

  for (const [name, value] of [
    ['filter', 'blur(2px)'],
    ['transform', 'perspective(900px) rotateY(5deg)'],
  ]) {
    it(`draws with Canvas 2D until ${value}, and with WebGL2 from then on`, async () => {
      const layer = new Layer({ items: [rect(0, 0, 600, 400, 'red')] });
      const view = makeView({ thread: 'main' }, layer);
      const seen = [];
      for (const each of ['none', value, 'none']) {
        layer[name] = each;
        expect(centre(await view.snapshot())).to.eql(RED);
        seen.push(view.stats.renderer);
      }
      expect(seen).to.eql(['canvas2d', 'webgl2', 'webgl2']);
    });
  }
});
