import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { cards, group, makeView, rect, text } from '../support/views.js';
import { until } from '../support/wait.js';

const idsAt = (view, x, y) => view.hitTest(x, y).map(({ id }) => id);

describe("the page's index of a large layer", () => {
  const own = {
    requestIdleCallback: window.requestIdleCallback,
    cancelIdleCallback: window.cancelIdleCallback,
  };
  const context = OffscreenCanvasRenderingContext2D.prototype;
  const { measureText } = context;
  const idle = new Set();
  let measured, layer, view;

  /** A moment of idle time, which is over at once. */
  function moment() {
    const [callback] = idle;
    idle.delete(callback);
    callback({ timeRemaining: () => 0 });
  }

  useStage();

  beforeEach(async () => {
    window.requestIdleCallback = (callback) => idle.add(callback) && callback;
    window.cancelIdleCallback = (callback) => idle.delete(callback);
    // Indexing shows in this count, since text that is not Latin has to be measured for it.
    context.measureText = function (line) {
      measured += line === 'Ж';
      return measureText.call(this, line);
    };
    const labels = Array.from({ length: 1500 }, (_, n) => text(n * 20, -100, 'Ж'));
    const items = [...labels, group({ transform: 'translate(5px)' }, ...cards(40, 40))];
    measured = 0;
    view = makeView({ thread: 'worker' }, (layer = new Layer({ items })));
    await view.rendered();
  });

  afterEach(() => {
    Object.assign(window, own);
    context.measureText = measureText;
    idle.clear();
  });

  it('is built in steps once the picture is whole, and not by the first hit test', () => {
    expect(measured).to.equal(0);
    moment();
    expect(measured).to.equal(1000);
    while (idle.size > 0) moment();
    expect(measured).to.equal(1500);
    expect([idsAt(view, 3940, 3920), measured]).to.eql([['39,39'], 1500]);
  });

  it('is finished by a hit test that comes sooner, with the edits since', () => {
    moment();
    moment();
    layer.updateItem('0,0', { x: 50 });
    layer.removeItem('39,39');
    const copy = Object.assign(layer.clone(), { transform: 'translate(0, 40px)' });
    view.root.append(copy);
    const points = [
      [20, 20],
      [60, 20],
      [60, 60],
      [3940, 3920],
      [3840, 3920],
      [3840, 3960],
    ];
    const expected = [[], ['0,0'], ['0,0'], [], ['38,39'], ['38,39']];
    expect(points.map((point) => idsAt(view, ...point))).to.eql(expected);
    while (idle.size > 0) moment();
    expect(points.map((point) => idsAt(view, ...point))).to.eql(expected);
  });

  it('starts afresh if the layer is filled again meanwhile', async () => {
    moment();
    layer.items = [];
    layer.items = [rect(0, 0, 9, 9, 'red', { id: 'first' }), ...cards(40, 40)];
    await view.rendered();
    while (idle.size > 0) moment();
    expect([idsAt(view, 5, 5), idsAt(view, 12, 20)]).to.eql([['first'], ['0,0']]);
  });

  it('is given up with its layer, and with its view', async () => {
    layer.remove();
    await view.rendered();
    moment();
    expect([measured, idle.size]).to.eql([0, 0]);
    view.root.append(layer);
    await view.rendered();
    expect(idle.size).to.equal(1);
    view.remove();
    await until(() => idle.size === 0);
    expect(measured).to.equal(0);
  });
});
