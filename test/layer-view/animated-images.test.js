import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { gif } from '../support/animations.js';
import { camera } from '../support/camera.js';
import { growth, useStage } from '../support/page.js';
import { BLUE, GREEN, pixel, RED } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { useClock } from '../support/time.js';
import { image, makeView, rect, THREADS } from '../support/views.js';
import { until } from '../support/wait.js';

const colorIn = async (view) => pixel(await view.snapshot(), 30, 30);

async function viewOf(url, attributes) {
  const view = makeView(attributes);
  view.root.items = [rect(0, 0, 600, 400, 'white'), image(10, 10, 40, 40, url)];
  await view.rendered();
  return view;
}

describe('an animation in <layer-view>', () => {
  useStage();
  const clock = useClock();

  for (const thread of THREADS) {
    it(`plays, and repaints only its own tile (${thread})`, async () => {
      const view = await viewOf((await serve(gif([RED, GREEN, BLUE]))).url, { thread });
      expect(view.stats.tilesRasterized).to.be.above(3);
      await until(() => clock.timers === 1);
      for (const color of [GREEN, BLUE, RED]) {
        const grown = await growth(view, async () => {
          clock.advance(100);
          while (`${await colorIn(view)}` !== `${color}`);
        });
        expect(grown.tilesRasterized).to.equal(1);
      }
    });
  }

  it('plays, seeks and rests as the <moz-img> in a <moz-layer> says', async () => {
    const { url } = await serve(gif([RED, GREEN, BLUE], { width: 40 }));
    const view = makeView();
    view.innerHTML = `<moz-layer><moz-img src="${url}"></moz-img></moz-layer>`;
    const [layer, img] = view.querySelectorAll('*');
    expect(await colorIn(view)).to.eql(RED);
    await until(() => clock.timers === 1);
    clock.advance(100);
    while (`${await colorIn(view)}` !== `${GREEN}`);
    img.pause();
    await img.seek(2);
    expect([await colorIn(view), clock.timers]).to.eql([BLUE, 0]);
    img.play();
    await until(() => clock.timers === 1);
    layer.setAttribute('transform', 'translate(-3000px, 0)');
    await until(() => clock.timers === 0);
  });

  it('stops while it is panned out of view, and goes on from there', async () => {
    const view = await viewOf((await serve(gif([RED, GREEN, BLUE]))).url);
    await until(() => clock.timers === 1);
    clock.advance(100);
    while (`${await colorIn(view)}` !== `${GREEN}`);
    view.root.transform = 'translate(-3000px, 0)';
    await until(() => clock.timers === 0);
    clock.advance(1000);
    view.root.transform = 'translate(0, 0)';
    await until(() => clock.timers === 1);
    expect(await colorIn(view)).to.eql(GREEN);
  });
});

describe('<layer-view> in real time', () => {
  useStage();

  it('lets rendered() resolve, however fast it is', async () => {
    const file = gif([RED, GREEN].map((color) => ({ color, delay: 20 })));
    const view = await viewOf((await serve(file)).url);
    const seen = new Set();
    while (seen.size < 2) seen.add(`${await view.rendered().then(() => colorIn(view))}`);
    expect([...seen]).to.have.members([`${RED}`, `${GREEN}`]);
  });

  it('follows a camera', async () => {
    const source = await camera();
    const view = await viewOf(source.url);
    expect((await colorIn(view))[0]).to.be.above(250);
    await source.send('blue');
    while ((await colorIn(view))[2] < 250);
    view.remove();
    while (await source.streaming());
  });
});
