import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { growth, useStage } from '../support/page.js';
import { BLUE, centre, expectAlike, pixel, RED } from '../support/pixels.js';
import { cards, group, makeView, rect } from '../support/views.js';
import { frame, outcome, rejection, until } from '../support/wait.js';

const filled = (color, more) => new Layer({ items: [rect(0, 0, 9000, 9000, color)], ...more });

function shown(view) {
  const canvas = view.shadowRoot.querySelector('canvas');
  return canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
}

const colorsOf = ({ data }) => [...new Set(new Uint32Array(data.buffer))];

describe('a scene that is slow to paint', () => {
  const { transferToImageBitmap } = OffscreenCanvas.prototype;
  const now = performance.now.bind(performance);
  let lead = 0;
  let tileMs, onTile, view, world;

  useStage();
  // The page draws, and its clock jumps with each tile.
  beforeEach(async () => {
    [tileMs, onTile] = [0, undefined];
    performance.now = () => now() + lead;
    OffscreenCanvas.prototype.transferToImageBitmap = function () {
      lead += tileMs;
      onTile?.();
      return transferToImageBitmap.call(this);
    };
    world = filled('#0000ff80');
    view = makeView({ thread: 'main', renderer: 'canvas2d', width: 760, height: 500 }, world);
    await view.rendered();
  });
  afterEach(() => {
    delete performance.now;
    Object.assign(OffscreenCanvas.prototype, { transferToImageBitmap });
  });

  /** Gives the work of the very next frame. */
  const step = (transform) =>
    growth(view, async () => {
      const { frames } = view.stats;
      world.transform = transform;
      await until(() => view.stats.frames > frames);
    });

  it('follows a zoom from its first step, with older tiles in every gap', async () => {
    tileMs = 60;
    for (const scale of [1.1, 1.7, 3, 9, 30]) {
      const { frames, tilesRasterized, staleTiles } = await step(`scale(${scale})`);
      expect(tilesRasterized).to.be.at.most(frames);
      expect(staleTiles).to.be.above(0);
      expect(colorsOf(shown(view))).to.eql([0x80ff0000]);
    }
  });

  it('paints no tile that would stall a movement', async () => {
    tileMs = 300;
    await step('scale(1.1)');
    expect(await step('scale(5)')).to.include({ tilesRasterized: 0 });
  });

  it('fills in by itself, however small the cache', async () => {
    world.items = cards(40, 40);
    view.tileBudget = 0;
    await view.rendered();
    tileMs = 60;
    const before = view.stats;
    world.transform = 'translate(-2048px, -1024px)';
    await until(() => view.stats.tilesRasterized === before.tilesRasterized + 6);
    expect(view.stats).to.include({ frames: before.frames + 6, tileBytes: 0 });
    expectAlike(shown(view), await view.snapshot({ scale: 1 }));
  });

  it('shows an edit whole, and lets another view draw meanwhile', async () => {
    const other = makeView({ thread: 'main', renderer: 'canvas2d', width: 9, height: 9 });
    await other.rendered();
    const seen = [];
    tileMs = 60;
    onTile = () => seen.push([colorsOf(shown(view)), centre(shown(other))]);
    await frame();
    const work = await growth(view, async () => {
      world.items = [rect(0, 0, 9000, 9000, 'red')];
      other.root.append(filled('blue'));
      await until(() => pixel(shown(view), 0, 0)[0] === 255);
    });
    expect(work).to.include({ frames: 1, tilesRasterized: 6, itemsPainted: 6 });
    expect(seen.at(-1)).to.eql([[0x80ff0000], BLUE]);
    expect(colorsOf(shown(view))).to.eql([0xff0000ff]);
  });
});

describe('a scene past the limits', () => {
  const { setInterval: nativeSetInterval, Worker: NativeWorker } = window;
  useStage();
  afterEach(() => Object.assign(window, { setInterval: nativeSetInterval, Worker: NativeWorker }));

  // This is first, while no worker is running yet.
  it('gets a worker of its own when it holds one up, is then refused, and never goes to the page', async () => {
    // It stands for a worker that starts on the first view's frame, and never ends it.
    const stuck = `data:text/javascript,postMessage(0); let first;
      onmessage = ({ data }) => data.type === 'commit' && postMessage({ busyWith: first ??= data.view })`;
    let stuckWorkers = 2;
    let blamed = 0;
    window.Worker = class extends NativeWorker {
      constructor(url, options) {
        super(stuckWorkers > 0 ? stuck : url, options);
        if (stuckWorkers-- > 0)
          this.addEventListener('message', ({ data }) => (blamed += data.busyWith !== undefined));
      }
    };
    const timers = [];
    window.setInterval = (callback) => timers.push(callback) + 1e9;
    const outwait = (timer) => Array.from({ length: 9 }, timer);
    const [view, other] = [makeView({}, filled('red')), makeView({}, filled('blue'))];
    const [event, refusal, shot] = [outcome(view), rejection(view.rendered()), other.snapshot()];
    await until(() => blamed === 2);
    outwait(timers.pop());
    expect([centre(await shot), other.stats.thread]).to.eql([BLUE, 'worker']);
    await until(() => blamed === 3);
    timers.forEach(outwait);
    for (const error of [(await event).error, await refusal])
      expect(`${error}`).to.match(/^TimeoutError: .* while it drew this scene/);

    view.root.opacity = 0.5;
    await until(() => view.stats.frames > 0);
    expect(view.stats.thread).to.equal('worker');
  });

  const dilate = (radius) => ({ type: 'morphology', operator: 'dilate', radius });
  const doubling = Array.from({ length: 40 }, (_, step) => [
    {
      type: 'offset',
      dx: (step % 2 ? -1 : 1) * 300 * 1.3 ** step,
      in: step ? `${step}` : 'SourceGraphic',
    },
    { type: 'composite', in2: step ? `${step}` : 'SourceGraphic', result: `${step + 1}` },
  ]).flat();
  for (const [name, filter] of Object.entries({
    '256 narrow dilations': Array(256).fill(dilate(3)),
    '256 wide dilations': Array(256).fill(dilate(900)),
    'offsets that double': doubling,
  })) {
    it(`is drawn without a filter of ${name}, which the error names`, async () => {
      const items = [rect(-1e9, -1e9, 2e9, 2e9, 'blue')];
      const view = makeView({}, filled('red'), new Layer({ items: [group({ filter }, ...items)] }));
      const [{ error }, shot] = await Promise.all([outcome(view), view.snapshot()]);
      expect(`${error}`).to.match(/^RangeError: The scene's filters need more (work|memory)/);
      expect([centre(shot), view.stats.thread]).to.eql([RED, 'worker']);
    });
  }

  const nested = (depth) => {
    const layer = filled('#00f8', { opacity: 0.9 });
    if (depth > 1) layer.append(nested(depth - 1));
    return layer;
  };
  const many = (count, make) => Array.from({ length: count }, make);
  for (const [cause, layers] of Object.entries({
    'filters need more work': () =>
      many(
        200,
        () =>
          new Layer({ backdropFilter: 'blur(2px)', clip: { x: 0, y: 0, width: 900, height: 900 } }),
      ),
    'overlapping layers and groups need more memory': () => [nested(120)],
    'need more than 640 MB of tiles': () => many(200, () => filled('#00f1')),
  })) {
    it(`is refused, and comes back once it is mended: ${cause}`, async () => {
      const view = makeView({ width: 1024, height: 1024, renderer: 'canvas2d' }, filled('red'));
      await view.rendered();
      const costly = new Layer();
      costly.append(...layers());
      view.root.append(costly);
      const [{ error }, refusal] = await Promise.all([outcome(view), rejection(view.snapshot())]);
      for (const each of [error, refusal])
        expect(`${each}`).to.contain('RangeError').and.contain(cause);
      expect(view.stats.tileBytes).to.be.at.most(2 ** 26);
      costly.remove();
      expect([centre(await view.snapshot()), view.stats.thread]).to.eql([RED, 'worker']);
    });
  }
});
