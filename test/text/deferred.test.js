import { expect } from '@open-wc/testing';
import { Layer, measureText } from '../../components/layer-view/define.ts';
import { MeasuredText } from '../../src/text/page-ruler.ts';
import { reachOf } from '../../src/text/reach.ts';
import { flowOf } from '../../src/text/layout.ts';
import { typeset } from '../../src/text/typeset.ts';
import { encloses } from '../../src/geometry/box.ts';
import { useStage } from '../support/page.js';
import { expectAlike } from '../support/pixels.js';
import { randomSource } from '../support/random.js';
import { group, makeView, text, THREADS } from '../support/views.js';

let serial = 0;

/** A column of notes, 100 pixels apart, that no test has laid out yet. */
function notes(count, more) {
  const mark = serial++;
  return Array.from({ length: count }, (_, id) =>
    text(0, id * 100, `Note ${mark} ${id} wraps here`, { id, width: 90, ...more }),
  );
}

/** The texts that the page was asked about during `action`. */
async function laidOut(action) {
  const { rects } = MeasuredText.prototype;
  const texts = new Set();
  MeasuredText.prototype.rects = function (...range) {
    texts.add(this.item.text ?? this.item.runs);
    return rects.apply(this, range);
  };
  try {
    await action();
  } finally {
    MeasuredText.prototype.rects = rects;
  }
  return texts.size;
}

describe('text layout', () => {
  useStage();

  for (const thread of THREADS) {
    it(`waits until the text is near the view, and misses no frame (${thread})`, async () => {
      const items = notes(1000);
      const layer = new Layer({ items: [group({ transform: 'translate(5px)' }, ...items)] });
      const view = makeView({ thread }, layer);
      expect(await laidOut(() => view.rendered())).to.be.within(4, 8);

      const shown = items.slice(500, 504).map((item) => ({ ...item, x: 5, y: item.y - 50_000 }));
      const oracle = await makeView({ thread }, new Layer({ items: shown })).snapshot();
      const region = { x: 0, y: 50_000, width: 600, height: 400 };
      expectAlike(await view.snapshot({ region, scale: devicePixelRatio }), oracle);
      layer.lock();
      layer.updateItem(501, { text: 'Held back' });
      view.root.transform = 'translate(0, -50000px)';
      expectAlike(await view.snapshot(), oracle);
    });
  }

  it('is done at once for a question about text that has not shown', async () => {
    const items = notes(1000);
    const layer = new Layer({ items });
    const view = makeView({}, layer);
    await view.rendered();
    const { height } = measureText(items[900]);
    const idsAt = (y) => view.hitTest(5, y).map(({ id }) => id);
    expect([idsAt(90_000 + height - 1), idsAt(90_000 + height + 1)]).to.eql([[900], []]);
    expect(view.boundsOf(layer, 700).height).to.be.within(height, height + 10);
    expect(view.boundsOf(layer).bottom).to.be.within(99_900 + height, 99_900 + height + 10);
  });

  it('is not repeated for a colour', async () => {
    const [plain, ...rest] = notes(4, { textDecoration: 'underline' });
    const write = (color) => [
      ...rest.map((item) => ({ ...item, color })),
      { type: 'rich-text', x: 0, y: 0, runs: [{ text: plain.text, color, background: 'gold' }] },
    ];
    const layer = new Layer({ items: write('#000') });
    const view = makeView({}, layer);
    await view.rendered();
    expect(await laidOut(() => ((layer.items = write('#f00')), view.rendered()))).to.equal(0);
    const { data } = await view.snapshot();
    expect(data.some((value, at) => at % 4 === 3 && value === 255 && data[at - 3] < 128)).to.be
      .false;
  });

  it('never reaches further than was allowed for beforehand', () => {
    const random = randomSource(11);
    const pick = (list) => list[Math.floor(random(list.length))];
    const words = [
      'W',
      'MMMMMMMMMMMM',
      ' ',
      ' ',
      '\n',
      '\t',
      'שלום',
      '漢字',
      '\ufdfd',
      'e\u0301\u0301\u0301',
      '!',
    ];
    const string = () => Array.from({ length: random(14) }, () => pick(words)).join('');
    const font = () =>
      pick(['9px serif', 'italic bold 40px/0.5 sans-serif', '16px/90px monospace']);
    for (let round = 0; round < 200; round++) {
      const options = {
        font: font(),
        width: pick([undefined, 0, 30, 300]),
        whiteSpace: pick(['pre-wrap', 'pre', 'normal', 'nowrap', 'break-spaces']),
        overflowWrap: pick(['normal', 'anywhere']),
        textAlign: pick(['start', 'center', 'right']),
        direction: pick(['ltr', 'rtl']),
        lineHeight: pick([undefined, 0, 4, '3px']),
        letterSpacing: pick([0, 0, -9, 20]),
        textDecoration: pick([undefined, 'underline wavy']),
        shadows: pick([undefined, [{ offsetY: -50, blur: 9 }]]),
      };
      const content = pick([
        { text: string() },
        { runs: [string(), { text: string(), font: font() }] },
      ]);
      const item = JSON.parse(JSON.stringify({ ...options, ...content }));
      const { bounds } = typeset(flowOf(item), item);
      expect(encloses(reachOf(item), bounds), JSON.stringify(item)).to.be.true;
    }
  });
});

describe('a plain label', () => {
  useStage();
  afterEach(() => document.documentElement.removeAttribute('dir'));

  it('reads left to right on either thread, whatever the direction of the page', async () => {
    const drawn = (thread) =>
      makeView({ thread }, new Layer({ items: [text(200, 9, '10 cats!')] })).snapshot();
    const oracle = await drawn('main');
    document.documentElement.dir = 'rtl';
    expectAlike(await drawn('main'), oracle);
  });
});
