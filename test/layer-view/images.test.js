import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import '../../components/moz-img/define.ts';
import { growth, make, show, tracker, useStage } from '../support/page.js';
import { padded, solid, stripes, svg } from '../support/pictures.js';
import { BLUE, CLEAR, pixel, RED, WHITE } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { image, makeView, rect, THREADS } from '../support/views.js';
import { frames, outcome, record, until } from '../support/wait.js';

for (const thread of THREADS) {
  describe(`image items of <layer-view thread="${thread}">`, () => {
    useStage();
    let view, world;
    const colorAt = async (x, y) => pixel(await view.snapshot(), x, y);

    beforeEach(async () => {
      world = new Layer();
      view = makeView({ thread }, world);
      await view.rendered();
    });

    it('share one fetch and one decode with <moz-img>', async () => {
      const file = await serve(await solid('red', 500), {
        headers: { 'cache-control': 'no-store' },
      });
      const work = await growth(tracker, async () => {
        await show({ src: file.url, width: 100, engine: 'managed' });
        world.items = [image(0, 0, 100, 100, file.url), image(300, 0, 80, 80, file.url)];
        expect([await colorAt(50, 50), await colorAt(340, 40)]).to.eql([RED, RED]);
      });
      expect(work).to.include({ downloads: 1, decodes: 1 });
    });

    it('hold rendered() back until they have loaded', async () => {
      const file = await serve(await solid('red'), { holdAt: 0 });
      world.items = [image(0, 0, 100, 100, file.url)];
      let done = false;
      const rendered = view.rendered().then(() => (done = true));
      await file.log('requests');
      await frames(5);
      expect(done).to.equal(false);
      await Promise.all([rendered, file.release()]);
      expect(await growth(view, () => frames(5))).to.include({ frames: 0 });
      expect(await colorAt(50, 50)).to.eql(RED);
    });

    it('load and count as visible only while they are in view', async () => {
      const [near, far] = await Promise.all([
        serve(await solid('red')),
        serve(await solid('blue')),
      ]);
      world.items = [image(0, 0, 100, 100, near.url), image(5000, 0, 100, 100, far.url)];
      await view.rendered();
      expect([tracker.stats.locked, (await far.log()).requests]).to.eql([1, 0]);

      world.transform = 'translate(-5000px, 0)';
      expect([await colorAt(50, 50), tracker.stats.locked]).to.eql([BLUE, 1]);
      world.opacity = 0;
      await view.rendered();
      expect(tracker.stats.locked).to.equal(0);
    });

    it('are not visible while the view is scrolled away', async () => {
      world.items = [image(0, 0, 100, 100, (await serve(await solid('red'))).url)];
      await view.rendered();
      make('div', { style: 'height: 9000px' });
      scrollTo(0, 5000);
      await until(() => tracker.stats.locked === 0);
      tracker.requestDiscardAll();
      world.addItem(rect(0, 0, 5, 5, 'blue'));
      expect(await colorAt(50, 50), 'a snapshot still has them').to.eql(RED);
      expect(tracker.stats.locked).to.equal(0);
    });

    it('repaint no cached tile when they come back after a discard', async () => {
      world.items = [image(0, 0, 100, 100, (await serve(await solid('red', 300))).url)];
      await view.rendered();
      world.transform = 'translate(-5000px, 0)';
      await view.rendered();
      tracker.requestDiscardAll();
      expect(tracker.stats.decodedBytes).to.equal(0);
      world.transform = 'none';
      expect(await growth(view, () => view.rendered())).to.include({ tilesRasterized: 0 });
      expect(await colorAt(50, 50)).to.eql(RED);
    });

    it('sharpen when they are zoomed', async () => {
      world.items = [image(0, 0, 50, 10, (await serve(await stripes(400, 80, 2))).url)];
      await view.rendered();
      expect(tracker.stats.decodedBytes).to.equal(2 * 50 * 10 * 4);
      world.transform = 'scale(8)';
      expect([await colorAt(100, 9), await colorAt(101, 9)]).to.eql([WHITE, [0, 0, 0, 255]]);
    });

    it('draw an SVG sharp above its natural size', async () => {
      const { url } = await serve(svg('<rect width="20" height="20" fill="red"/>'));
      world.items = [image(0, 0, 400, 200, url)];
      expect([await colorAt(199, 9), await colorAt(200, 9)]).to.eql([RED, CLEAR]);
    });

    it('come from another origin with CORS', async () => {
      const file = await serve(await solid('red'), {
        headers: { 'access-control-allow-origin': '*' },
      });
      world.items = [image(0, 0, 100, 100, file.crossOriginUrl)];
      expect(await colorAt(50, 50)).to.eql(RED);
    });

    for (const [name, source, cause] of [
      ['is missing', async () => (await serve(new Blob([]), { status: 404 })).url, /404/],
      ['has no CORS', async () => (await serve(await solid('red'))).crossOriginUrl, /CORS/],
      [
        'is redirected to where there is no CORS',
        async () => {
          const location = (await serve(await solid('red'))).crossOriginUrl;
          return (await serve(new Blob([]), { status: 302, headers: { location } })).url;
        },
        /CORS/,
      ],
    ]) {
      it(`report once, and leave the rest drawn, when one ${name}`, async () => {
        world.items = [rect(0, 0, 200, 200, 'blue'), image(0, 0, 100, 100, await source())];
        const events = record(view);
        const [event, color] = await Promise.all([outcome(view), colorAt(50, 50)]);
        expect(event.error.message).to.match(cause);
        world.transform = 'translate(1px, 0)';
        await view.rendered();
        expect([color, events]).to.eql([BLUE, ['error']]);
      });
    }

    it('abort their download when they are removed', async () => {
      const file = await serve(padded(await solid('red'), 50_000), { holdAt: 20_000 });
      world.items = [image(0, 0, 100, 100, file.url, { id: 'photo' })];
      const rendered = view.rendered();
      await file.log('requests');
      world.removeItem('photo');
      await rendered;
      expect((await file.log('aborted')).finished).to.equal(0);
    });
  });
}
