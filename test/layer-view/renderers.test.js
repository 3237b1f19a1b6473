import { expect } from '@open-wc/testing';
import { ImageLayer, Layer } from '../../components/layer-view/define.ts';
import { growth, useStage } from '../support/page.js';
import { BLUE, centre, expectAlike, GREEN, pixel, RED, screenshot } from '../support/pixels.js';
import { cards, group, makeView, rect, WEBGL2 } from '../support/views.js';
import { outcome, until } from '../support/wait.js';

const red = (more) => new Layer({ items: [rect(0, 0, 600, 400, 'red')], ...more });

function recoveries(view) {
  const reasons = [];
  view.addEventListener('recover', ({ reason }) => reasons.push(reason));
  return reasons;
}

const SHIFT = `
  uniform vec2 by;
  uniform mat4 mixing;
  vec4 shade(vec2 position) { return mixing * source(position - by); }`;
const SWAP = [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1];

/** The WebGL2 contexts that the page has made in this test. */
const contexts = [];
for (const { prototype } of [OffscreenCanvas, HTMLCanvasElement]) {
  const { getContext } = prototype;
  prototype.getContext = function (type, options) {
    const context = getContext.call(this, type, options);
    if (type === 'webgl2' && context) contexts.push(context);
    return context;
  };
}

beforeEach(async () => {
  await until(() => contexts.every((context) => context.isContextLost()));
  contexts.length = 0;
});

describe('the renderers', () => {
  const { setInterval: nativeSetInterval, Worker: NativeWorker } = window;
  useStage();
  afterEach(() => {
    Object.assign(window, { setInterval: nativeSetInterval, Worker: NativeWorker });
  });

  // This is first, while no worker is running yet.
  it('come back in a new worker when the old one is killed', async () => {
    const workers = [];
    window.Worker = class extends NativeWorker {
      constructor(...given) {
        workers.push(super(...given));
      }
    };
    const layer = red();
    const picture = new ImageLayer({
      source: new ImageData(Uint8ClampedArray.from(GREEN), 1),
      width: 9,
    });
    const [view, other] = [makeView({}, layer, picture), makeView({ width: 9, height: 9 }, red())];
    const reasons = recoveries(view);
    const timers = [];
    window.setInterval = (callback) => timers.push(callback) + 1e9;
    await Promise.all([view.rendered(), other.rendered()]);
    workers[0].terminate();
    layer.items = [rect(0, 0, 600, 400, 'blue')];
    const shot = view.snapshot();
    await until(() => (timers.at(-1)(), reasons.length > 0));
    expect([centre(await shot), pixel(await shot, 4, 4), reasons]).to.eql([
      BLUE,
      GREEN,
      ['worker-lost'],
    ]);
    expect([view.stats.thread, workers.length, centre(await other.snapshot())]).to.eql([
      'worker',
      2,
      RED,
    ]);
  });

  it('give WebGL2 where there is any, on the thread that has it, and otherwise say so', async () => {
    const view = makeView({ renderer: 'webgl2' }, red());
    const reasons = recoveries(view);
    expect(centre(await view.snapshot())).to.eql(RED);
    expect([view.stats.renderer, view.stats.thread, reasons]).to.eql(
      WEBGL2.main
        ? ['webgl2', WEBGL2.worker ? 'worker' : 'main', []]
        : ['canvas2d', 'worker', ['webgl2-unavailable']],
    );
  });

  it('say that Canvas 2D has no shaders, and draw without', async () => {
    const view = makeView({ renderer: 'canvas2d' }, red({ shader: { source: SHIFT } }));
    const [event, shot] = await Promise.all([outcome(view), view.snapshot()]);
    expect([event.error.name, centre(shot)]).to.eql(['NotSupportedError', RED]);
  });

  it('come back when a tile cannot be had, and at a lower resolution when the canvas cannot', async () => {
    const failOnce = (prototype, name, failure) => {
      const original = prototype[name];
      prototype[name] = () => ((prototype[name] = original), failure());
    };
    const view = makeView({ thread: 'main', renderer: 'canvas2d' }, red());
    const reasons = recoveries(view);
    failOnce(OffscreenCanvas.prototype, 'transferToImageBitmap', () => {
      throw new DOMException('Out of memory', 'UnknownError');
    });
    const whole = await view.snapshot();
    expect([whole.width, centre(whole), reasons.splice(0)]).to.eql([
      600,
      RED,
      ['allocation-failed'],
    ]);
    failOnce(HTMLCanvasElement.prototype, 'getContext', () => null);
    view.renderer = 'auto';
    expect([(await view.snapshot()).width, reasons]).to.eql([300, ['allocation-failed']]);
    expect(pixel(await screenshot(view), 590, 390)).to.eql(RED);
  });

  if (!WEBGL2.main) return;

  it('take WebGL2 for a shader, which reads across tiles and follows its uniforms', async () => {
    const shader = (x) => ({ source: SHIFT, reach: 40, uniforms: { by: [x, 0], mixing: SWAP } });
    const shaded = new Layer({
      transform: 'scale(2)',
      items: [group({ id: 'g', shader: shader(30) }, rect(100, 20, 20, 20, 'red'))],
    });
    const [view, plain] = [shaded, new Layer()].map((layer) => makeView({}, layer));
    for (const x of [30, -7]) {
      shaded.updateItem('g', { shader: shader(x) });
      plain.root.items = [rect(200 + 2 * x, 40, 40, 40, 'blue')];
      expectAlike(await view.snapshot(), await plain.snapshot());
    }
    expect([view.stats.renderer, plain.stats.renderer]).to.eql(['webgl2', 'canvas2d']);
  });

  it('report a shader’s compile error with its own line, and draw without it', async () => {
    const view = makeView(
      {},
      red({ shader: { source: 'vec4 shade(vec2 position) {\n  return missing;\n}' } }),
    );
    const [{ error }, shot] = await Promise.all([outcome(view), view.snapshot()]);
    expect([error.name, centre(shot)]).to.eql(['SyntaxError', RED]);
    expect(error.message).to.match(/0:2: 'missing'/);
  });

  it('draw several tiles in one call', async () => {
    const layer = new Layer({ items: cards(7, 5) });
    const view = makeView({ renderer: 'webgl2', width: 700 }, layer);
    await view.rendered();
    const work = await growth(
      view,
      () => ((layer.transform = 'translate(1px, 0)'), view.rendered()),
    );
    expect([view.stats.tiles, work.drawCalls]).to.eql([6, 1]);
  });

  it('share one context among views, come back when it is lost, and give it back', async () => {
    const setup = { renderer: 'webgl2', thread: 'main', width: 30, height: 20 };
    const picture = () =>
      new ImageLayer({ source: new ImageData(Uint8ClampedArray.from(GREEN), 1), width: 5 });
    const views = Array.from({ length: 20 }, () =>
      makeView(setup, red({ filter: 'invert(1) blur(0.1px)' }), picture()),
    );
    const shots = () => Promise.all(views.map((view) => view.snapshot()));
    const before = await shots();
    const reasons = recoveries(views[0]);
    expect(contexts).to.have.length(1);
    for (let loss = 1; loss <= 3; loss++) {
      contexts.at(-1).getExtension('WEBGL_lose_context').loseContext();
      await until(() => reasons.length === loss);
      (await shots()).forEach((shot, index) => expectAlike(shot, before[index]));
      expect([reasons.at(-1), views[0].stats.renderer]).to.eql([
        'context-lost',
        loss < 3 ? 'webgl2' : 'canvas2d',
      ]);
    }
    views[0].renderer = 'auto';
    views[0].renderer = 'webgl2';
    await views[0].rendered();
    views[0].remove();
    await until(() => contexts.every((context) => context.isContextLost()));
  });
});
