import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { solid } from '../support/pictures.js';
import { BLUE, centre, RED, screenshot } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { frames, record, rejection } from '../support/wait.js';

const copy = Math.random().toString(36).slice(2);
const setFaults = (faults = {}) => executeServerCommand('cdn-faults', { copy, faults });
const asked = (name) => executeServerCommand('cdn-asked', { copy, name });

const box = { x: 0, y: 0, width: 40, height: 40 };
const rect = (color) => ({ type: 'rect', ...box, radius: 4, color });
const stops = [0, 1].map((offset) => ({ offset, color: 'blue' }));
const gradient = { type: 'linear-gradient', ...box, stops };
const ON_DEMAND = ['paint-other', 'software', 'effect-plans', 'webgl2-renderer', 'image-sync'];

/** Firefox remembers that a module failed, for as long as the page or the worker lives. */
async function importsAgain() {
  const { url } = await serve('', { type: 'text/javascript', failures: 1 });
  await rejection(import(url));
  return import(url).then(Boolean, () => false);
}

describe('code that loads on demand', () => {
  let Layer, view, layer;

  before(async () => {
    await setFaults();
    ({ Layer } = await import(`${location.origin}/cdn/${copy}/layer-view.js`));
  });

  // Each view has a fresh worker, which has loaded nothing.
  beforeEach(async () => {
    view = Object.assign(document.createElement('layer-view'), { renderer: 'canvas2d' });
    view.style.cssText = 'width: 40px; height: 40px';
    layer = new Layer({ items: [rect('red'), { type: 'text', x: 0, y: 30, text: 'A' }] });
    view.root.append(layer);
    await document.body.appendChild(view).rendered();
    expect(view.stats.thread).to.equal('worker');
    expect((await setFaults()).filter((name) => ON_DEMAND.includes(name))).to.eql([]);
  });

  afterEach(async () => {
    view.remove();
    while (view.stats.thread) await frames(1);
    await setFaults();
  });

  const shown = async () => centre(await screenshot(view));

  it('keeps the last frame until the code has come', async () => {
    await setFaults({ 'paint-other': 'hold' });
    layer.items = [rect('lime'), gradient];
    let done = false;
    const snapshot = view.snapshot().finally(() => (done = true));
    await asked('paint-other');
    expect([await shown(), done]).to.eql([RED, false]);
    await setFaults();
    expect([centre(await snapshot), await shown()]).to.eql([BLUE, BLUE]);
  });

  it('has what an animation needs before it leaves the plane', async () => {
    layer.items = [rect('blue')];
    const turns = [0, 20].map((angle) => ({
      transform: `perspective(200px) rotateY(${angle}deg)`,
    }));
    layer.animate(turns, { duration: 1, fill: 'forwards' });
    await frames(2);
    expect([centre(await view.snapshot()), view.stats.thread]).to.eql([BLUE, 'worker']);
    expect(await setFaults()).to.include('software');
  });

  it('draws again without the item whose code is missing', async () => {
    await setFaults({ 'paint-other': 'refuse' });
    layer.items = [gradient];
    await rejection(view.rendered());
    layer.items = [rect('blue')];
    expect(centre(await view.snapshot())).to.eql(BLUE);
  });

  const NEEDS = {
    'paint-other': () => gradient,
    software: () => ({ type: 'group', filter: 'invert(1)', items: [rect('yellow')] }),
    'image-sync': async () => ({
      type: 'image',
      ...box,
      src: (await serve(await solid('blue'))).url,
    }),
  };
  for (const [name, item] of Object.entries(NEEDS)) {
    it(`says that ${name} did not load, and tries again`, async () => {
      await setFaults({ [name]: 'refuse' });
      const events = record(view, ['error', 'recover']);
      const told = new Promise((resolve) => view.addEventListener('error', resolve));
      layer.items = [rect('red'), await item()];
      for (const error of [await rejection(view.rendered()), (await told).error]) {
        expect(error.name).to.equal('NetworkError');
        expect(error.message).to.match(/^Cannot load the code for /);
      }
      expect(await shown()).to.eql(RED);
      await setFaults();
      if (await importsAgain()) expect(centre(await view.snapshot())).to.eql(BLUE);
      else expect((await rejection(view.snapshot())).name).to.equal('NetworkError');
      expect(events).to.eql(['error']);
    });
  }
});
