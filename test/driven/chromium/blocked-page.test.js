import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { Layer } from '../../../components/layer-view/define.ts';
import { useStage } from '../../support/page.js';
import { pixelsOfPng } from '../../support/pixels.js';
import { makeView, rect } from '../../support/views.js';

describe('an animation in the compositor', () => {
  useStage();

  for (const renderer of ['canvas2d', 'webgl2']) {
    it(`keeps moving while the page is blocked for 500 ms, by ${renderer}`, async () => {
      const layer = new Layer({ items: [rect(0, 0, 20, 20, 'red')] });
      const view = makeView({ renderer, height: 20 }, layer);
      await view.rendered();
      await executeServerCommand('start-filming');
      layer.animate({ transform: ['none', 'translate(580px, 0)'] }, 15_000);
      await view.rendered();

      const start = Date.now();
      const request = new XMLHttpRequest();
      while (Date.now() < start + 500);
      // On a slow machine the page stays blocked for longer, until there are enough frames to judge by.
      request.open('GET', `/filmed?start=${start}&count=8`, false);
      request.send();
      const films = await executeServerCommand('stop-filming', { start, end: Date.now() });

      const lefts = [];
      for (const png of films) {
        const { data } = await pixelsOfPng(png);
        lefts.push(data.findIndex((value, at) => at % 4 === 1 && value === 0) >> 2);
      }
      expect(lefts).to.eql(lefts.toSorted((a, b) => a - b));
      expect(new Set(lefts).size).to.be.at.least(5);
    });
  }
});
