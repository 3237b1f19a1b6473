import { expect } from '@open-wc/testing';
import { Layer } from '../../../components/layer-view/define.ts';
import '../../../components/moz-img/define.ts';
import { pictureSize, show, useStage } from '../../support/page.js';
import { stripes } from '../../support/pictures.js';
import { pixel, RED, screenshot, setPixelRatio, WHITE } from '../../support/pixels.js';
import { serve } from '../../support/server.js';
import { makeView, rect } from '../../support/views.js';
import { until } from '../../support/wait.js';

describe('when the device pixel ratio changes', () => {
  useStage({ engine: 'managed' });
  afterEach(() => setPixelRatio(1));

  it('<moz-img> sharpens to one image pixel for each device pixel', async () => {
    const element = await show({ src: (await serve(await stripes(200, 40, 2))).url, width: 100 });
    expect(pictureSize(element)).to.eql([100, 20]);
    await setPixelRatio(2);
    await until(() => pictureSize(element)[0] === 200);
    const shot = await screenshot(element);
    expect([pixel(shot, 100, 9), pixel(shot, 101, 9)]).to.eql([WHITE, [0, 0, 0, 255]]);
  });

  it('<layer-view> repaints at the new resolution', async () => {
    const view = makeView(
      { width: 100, height: 50 },
      new Layer({ items: [rect(10.5, 0, 0.5, 50, 'red')] }),
    );
    await view.rendered();
    const { tilesRasterized } = view.stats;
    await setPixelRatio(2);
    await until(() => view.stats.tilesRasterized > tilesRasterized);
    const { width, height } = await view.snapshot();
    const shot = await screenshot(view);
    expect([width, height]).to.eql([200, 100]);
    expect([20, 21, 22].map((x) => pixel(shot, x, 9))).to.eql([WHITE, RED, WHITE]);
  });
});
