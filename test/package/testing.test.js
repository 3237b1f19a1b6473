import { expect } from '@open-wc/testing';
import { gif } from '../support/animations.js';
import { make, useStage } from '../support/page.js';
import { BLUE, centre, GREEN, RED } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded } from '../support/wait.js';

describe('the built testing entry', () => {
  useStage();

  for (const build of ['/dist', '/dist/cdn']) {
    it(`steps both elements of ${build}, in a frame`, async () => {
      const { manualClock, pixelsOf, settled } = await import(`${build}/testing.js`);
      const scripts = ['moz-img', 'layer-view'].map(
        (entry) => `<script type="module" src="${build}/${entry}.js"></script>`,
      );
      const html = new Blob(['<!doctype html>', ...scripts, '<body>'], { type: 'text/html' });
      const frame = await loaded(make('iframe', { src: (await serve(html)).url }));
      const page = frame.contentDocument;
      const clock = manualClock(page);
      const { url } = await serve(gif([RED, GREEN, BLUE]));
      page.body.innerHTML = `<moz-img src="${url}"></moz-img><layer-view></layer-view>`;
      const [img, view] = page.body.children;
      view.root.addItem({ type: 'image', x: 0, y: 0, width: 300, height: 150, src: url });
      await settled(page);
      await clock.advance(200);
      expect([centre(await pixelsOf(img)), centre(await pixelsOf(view))]).to.eql([BLUE, BLUE]);
      clock.restore();
    });
  }
});
