import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { growth, make, useStage } from '../support/page.js';
import { centre, CLEAR, pixel, RED, screenshot } from '../support/pixels.js';
import { group, makeView, rect } from '../support/views.js';
import { rejection, until } from '../support/wait.js';

const redLayer = () => new Layer({ items: [rect(0, 0, 2000, 2000, 'red')] });

describe('<layer-view> over its life', () => {
  const NativeWorker = Worker;
  const running = new Set();
  let redirect;

  useStage();
  beforeEach(() => {
    window.Worker = class extends NativeWorker {
      constructor(url, options) {
        super(redirect?.(url) ?? url, options);
        running.add(this);
      }
      terminate() {
        running.delete(this);
        super.terminate();
      }
    };
  });
  afterEach(async () => {
    await until(() => running.size === 0);
    window.Worker = NativeWorker;
    redirect = undefined;
  });

  it('follows its size', async () => {
    const view = makeView({ width: 100, height: 50 }, redLayer());
    await view.rendered();
    view.style.cssText = 'width: 420px; height: 310px; padding: 10px; box-sizing: border-box';
    await until(() => view.stats.tiles === 4);
    const shot = await view.snapshot();
    expect([shot.width, shot.height, pixel(shot, 399, 289)]).to.eql([400, 290, RED]);
  });

  it('shares one worker among views', async () => {
    const views = Array.from({ length: 10 }, () => makeView({ width: 20, height: 20 }, redLayer()));
    const shots = await Promise.all(views.map((view) => view.snapshot()));
    expect([shots.map(centre), running.size]).to.eql([views.map(() => RED), 1]);
  });

  it('costs nothing to move, frees all when removed, and comes back whole', async () => {
    const view = makeView({}, redLayer());
    await view.rendered();
    const work = await growth(view, () => (make('div').append(view), view.rendered()));
    expect(work).to.include({ tilesRasterized: 0 });
    view.remove();
    await until(() => running.size === 0);
    expect(view.stats).to.include({ tileBytes: 0, thread: null });
    make('div').append(view);
    await view.rendered();
    expect(centre(await screenshot(view))).to.eql(RED);
  });

  it('gives back its spare canvases once it is empty', async () => {
    const NativeCanvas = OffscreenCanvas;
    const cards = [rect(0, 0, 90, 90, 'red'), rect(40, 40, 90, 90, 'blue')];
    const layer = new Layer({ items: [group({ opacity: 0.5 }, ...cards)] });
    const view = makeView({ thread: 'main', renderer: 'canvas2d' });
    await view.rendered();
    const made = [];
    const held = () => made.filter(({ width, height }) => width * height > 1).length;
    window.OffscreenCanvas = class extends NativeCanvas {
      constructor(...size) {
        made.push(super(...size));
      }
    };
    try {
      view.root.append(layer);
      await view.rendered();
    } finally {
      window.OffscreenCanvas = NativeCanvas;
    }
    expect(held()).to.be.above(0);
    layer.remove();
    await view.rendered();
    expect(held()).to.equal(0);
  });

  it('hands a layer from one view to another and back', async () => {
    const layer = redLayer();
    const views = [makeView({}, layer), makeView()];
    const colors = async () =>
      (await Promise.all(views.map((view) => view.snapshot()))).map(centre);
    expect(await colors()).to.eql([RED, CLEAR]);
    views[1].root.append(layer);
    expect(await colors()).to.eql([CLEAR, RED]);
    views[0].root.append(layer);
    expect(await colors()).to.eql([RED, CLEAR]);
  });

  for (const [name, broken] of Object.entries({
    'is forbidden': () => {
      throw new DOMException('No workers here', 'SecurityError');
    },
    'fails as it starts': () => 'data:text/javascript,throw new Error("no")',
    'fails after it has started': () =>
      'data:text/javascript,postMessage(0);onmessage=()=>{throw new Error("no")}',
  })) {
    it(`draws on the page when the worker ${name}`, async () => {
      redirect = broken;
      const view = makeView({}, redLayer());
      await view.rendered();
      expect([view.stats.thread, centre(await screenshot(view))]).to.eql(['main', RED]);
    });
  }

  it('changes thread when asked', async () => {
    const view = makeView({}, redLayer());
    await view.rendered();
    view.thread = 'main';
    expect([centre(await view.snapshot()), view.stats.thread, running.size]).to.eql([
      RED,
      'main',
      0,
    ]);
  });

  it('draws once as it comes near the viewport, and not while it is far', async () => {
    make('div', { style: 'height: 5000px' });
    const [far, seen] = [makeView({}, redLayer()), makeView({}, redLayer())];
    seen.style.cssText += 'position: fixed; top: 0';
    await until(() => seen.stats.frames > 0);
    expect(far.stats.frames).to.equal(0);
    scrollTo(0, 5000 - innerHeight - 100);
    await until(() => far.stats.frames === 1);
  });

  it('renders while hidden, but has no snapshot', async () => {
    const view = makeView({ hidden: '' }, redLayer());
    await view.rendered();
    expect((await rejection(view.snapshot())).message).to.match(/no width or no height/);
  });

  it('says so when it is not in a document', async () => {
    const error = await rejection(make('layer-view', {}, null).rendered());
    expect(error.message).to.match(/not in a document/);
  });

  it('is accessible', async () => {
    const view = makeView({ role: 'img', 'aria-label': 'A red board' }, redLayer());
    await view.rendered();
    await expect(view).to.be.accessible();
  });
});
