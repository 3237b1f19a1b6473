import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import '../../components/moz-img/define.ts';
import { make, tracker, useStage } from '../support/page.js';
import { solid, stripes } from '../support/pictures.js';
import {
  BLUE,
  CLEAR,
  expectAlike,
  GREEN,
  pixel,
  RED,
  screenshot,
  screenshots,
  WHITE,
} from '../support/pixels.js';
import { serve } from '../support/server.js';
import { makeView, rect } from '../support/views.js';
import { frames, loaded, outcome, until } from '../support/wait.js';

const urlOf = async (color, size) => (await serve(await solid(color, size))).url;

function viewOf(innerHTML) {
  return Object.assign(makeView({ width: 300, height: 200 }), { innerHTML });
}

async function along(view, ...xs) {
  const shot = await view.snapshot();
  return xs.map((x) => pixel(shot, x, 10));
}

describe('<moz-layer>', () => {
  useStage();

  it('draws what the same markup draws as CSS, and is accessible', async () => {
    const [map, rain] = [await urlOf('#fc6', 150), await urlOf('#39f', 80)];
    const view = viewOf(`
      <moz-layer><moz-img src="${map}" alt="Map"></moz-img></moz-layer>
      <moz-layer opacity=".6" blend-mode=" Multiply " transform="translate(30px, 20px)">
        <img src="${rain}" alt="Rain" width="100">
        <moz-layer filter="invert(1)" clip="10 10 40 30"><moz-img src="${rain}" alt=""></moz-img></moz-layer>
      </moz-layer>`);
    const page = make('div', {
      style: 'position: relative; width: 300px; height: 200px; isolation: isolate',
    });
    page.innerHTML = `<img src="${map}">
      <div style="position: absolute; left: 30px; top: 20px; opacity: .6; mix-blend-mode: multiply"><img src="${rain}" width="100">
        <img src="${rain}" style="position: absolute; left: 10px; top: 10px; width: 40px; height: 30px; filter: invert(1)"></div>`;
    await Promise.all([
      view.rendered(),
      ...[...page.querySelectorAll('img')].map((img) => img.decode()),
    ]);
    expectAlike(...(await screenshots(view, page)), { max: 2 });
    const names = view.firstElementChild.shadowRoot.querySelectorAll('[role=img]');
    expect([...names].map(({ ariaLabel }) => ariaLabel)).to.eql(['Map']);
    await expect(view).to.be.accessible();
  });

  it('follows changes to the DOM, below the layers that scripts add', async () => {
    const view = viewOf(
      `<moz-layer id="a"></moz-layer><moz-layer id="b" transform="translate(20px, 0)"></moz-layer><p>Fallback</p>`,
    );
    const [a, b] = view.children;
    [a.items, b.items] = ['red', 'blue'].map((color) => [rect(0, 0, 50, 50, color, { id: color })]);
    view.root.append(new Layer({ items: [rect(40, 0, 5, 50, 'lime')] }));
    expect(await along(view, 10, 30, 42, 60)).to.eql([RED, BLUE, GREEN, BLUE]);
    view.append(a);
    expect([await along(view, 30, 42), view.hitTest(30, 10).map(({ layer }) => layer.id)]).to.eql([
      [RED, GREEN],
      ['a', 'b'],
    ]);
    b.append(a);
    expect(await along(view, 10, 60)).to.eql([CLEAR, RED]);
    a.hidden = true;
    b.removeAttribute('transform');
    expect(await along(view, 10, 60)).to.eql([BLUE, CLEAR]);
    b.remove();
    expect([await along(view, 10), view.root.children.length]).to.eql([[CLEAR], 1]);
  });

  it('treats a bad attribute as absent, and says which', async () => {
    const view = viewOf('<moz-layer opacity="0"></moz-layer>');
    const [layer] = view.children;
    layer.addEventListener('error', (event) => event.preventDefault());
    for (const [name, value, message] of [
      [
        'opacity',
        'half',
        'The opacity attribute of <moz-layer>: The layer: opacity must be a number from 0 to 1, not "half"',
      ],
      ['clip', '1 2 3', 'clip.height must be'],
      ['scroll-frame', '{', 'The scroll-frame attribute'],
    ]) {
      layer.setAttribute(name, value);
      expect((await outcome(layer)).message).to.contain(message);
    }
    expect([layer.layer.opacity, layer.layer.clip]).to.eql([1, null]);
  });

  it('shows a canvas as it was last drawn, and a live one with no call at all', async () => {
    const view = viewOf('<moz-layer><canvas width="50" height="50"></canvas></moz-layer>');
    const context = view.querySelector('canvas').getContext('2d');
    const fill = (fillStyle) => Object.assign(context, { fillStyle }).fillRect(0, 0, 50, 50);
    fill('red');
    expect(await along(view, 49, 50)).to.eql([RED, CLEAR]);
    context.clearRect(0, 0, 50, 50);
    expect(await along(view, 10)).to.eql([CLEAR]);
    view.firstElementChild.toggleAttribute('live');
    fill('blue');
    while (`${pixel(await screenshot(view), 10, 10)}` !== `${BLUE}`);
  });

  it('plays a <video> child', async () => {
    const view = viewOf('<moz-layer><video width="50" height="50"></video></moz-layer>');
    const context = make('canvas', { width: 64, height: 64 }).getContext('2d');
    const stop = view.addAnimator(() => context.fillRect(0, 0, 64, 64));
    const srcObject = context.canvas.captureStream();
    await Object.assign(view.querySelector('video'), { muted: true, srcObject }).play();
    for (const [color, channel] of [
      ['red', 0],
      ['blue', 2],
    ]) {
      context.fillStyle = color;
      while ((await along(view, 25))[0][channel] < 200) await frames(1);
    }
    expect(await along(view, 55)).to.eql([CLEAR]);
    stop();
    srcObject.getTracks()[0].stop();
  });

  it('swaps a <moz-img> in one step, size and all', async () => {
    const view = viewOf(
      `<moz-layer><moz-img src="${await urlOf('red', 100)}"></moz-img></moz-layer>`,
    );
    const img = view.querySelector('moz-img');
    view.thread = 'main';
    await view.rendered();
    const context = view.shadowRoot.querySelector('canvas').getContext('2d');
    const seen = new Set();
    const stop = view.addAnimator(() =>
      seen.add([10, 120].map((x) => context.getImageData(x, 10, 1, 1).data).join(' ')),
    );
    const next = await serve(await solid('blue', 150), { holdAt: 60 });
    img.src = next.url;
    await next.log('requests');
    await frames(3);
    await Promise.all([next.release(), view.rendered()]);
    await frames(2);
    stop();
    expect([...seen]).to.eql([`${RED} ${CLEAR}`, `${BLUE} ${BLUE}`]);
    img.forceImageState(true, 1);
    expect(await along(view, 10)).to.eql([CLEAR]);
  });

  it('feeds a <moz-img> its visible count and its scale', async () => {
    const file = await serve(await stripes(400, 80, 2));
    const view = viewOf(
      `<moz-layer transform="translate(900px, 0)"><moz-img loading="lazy" width="50" height="10" src="${file.url}"></moz-img></moz-layer>`,
    );
    const [layer, img] = view.querySelectorAll('*');
    await view.rendered();
    expect([img.getVisibleCount(), (await file.log()).requests]).to.eql([0, 0]);
    layer.removeAttribute('transform');
    await view.rendered();
    expect([img.getVisibleCount(), img.complete]).to.eql([1, true]);
    expect(tracker.stats.decodedBytes).to.equal(50 * 10 * 4);
    layer.setAttribute('transform', 'scale(8)');
    expect(await along(view, 100, 101)).to.eql([WHITE, [0, 0, 0, 255]]);
    layer.setAttribute('opacity', '0');
    await view.rendered();
    tracker.requestDiscardAll();
    expect([img.getVisibleCount(), tracker.stats.decodedBytes]).to.eql([0, 0]);
    layer.removeAttribute('opacity');
    expect(await along(view, 100)).to.eql([WHITE]);
    img.remove();
    await until(() => img.getVisibleCount() === 0);
  });

  it('loads a lazy <moz-img> that has no size, and shows one from another origin without CORS', async () => {
    const { crossOriginUrl } = await serve(await solid('red'));
    const view = viewOf(
      `<moz-layer><moz-img loading="lazy" src="${crossOriginUrl}"></moz-img></moz-layer>`,
    );
    await loaded(view.querySelector('moz-img'));
    await view.rendered();
    expect([pixel(await screenshot(view), 99, 99), view.stats.thread]).to.eql([RED, 'main']);
  });
});
