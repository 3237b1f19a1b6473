import { expect } from '@open-wc/testing';
import { Layer } from '../../components/layer-view/define.ts';
import { useStage } from '../support/page.js';
import { expectAlike, expectColor, pixel } from '../support/pixels.js';
import { makeView, rect, SETUPS, text } from '../support/views.js';

const SIZE = { width: 24, height: 24 };

/** What `make` gives for each point of a grid, ten units apart. */
const field = (side, make) =>
  Array.from({ length: side * side }, (_, n) =>
    make((n % side) * 10, Math.floor(n / side) * 10, n),
  ).flat();

async function drawn(items, transform, setup) {
  return makeView({ ...SIZE, ...setup }, new Layer({ items, transform })).snapshot();
}

/** The mean colour of the middle of a picture. */
function tone(image) {
  const sum = [0, 0, 0, 0];
  for (let y = 4; y < 14; y++)
    for (let x = 4; x < 14; x++)
      pixel(image, x, y).forEach((value, at) => (sum[at] += value / 100));
  return sum;
}

describe('items smaller than a pixel', () => {
  useStage();

  for (const setup of SETUPS) {
    it(`fill what they tile, in the mean of their colours (${Object.values(setup)})`, async () => {
      const tiles = field(100, (x, y, n) => rect(x, y, 10, 10, n % 2 ? '#f00' : '#00f'));
      const picture = await drawn(tiles, 'scale(0.02)', setup);
      expectColor(tone(picture), [127.5, 0, 127.5, 255], 1);
    });
  }

  const SHARES = {
    squares: [0.25, (x, y) => rect(x, y, 5, 5, '#000')],
    'translucent squares': [0.4, (x, y) => rect(x, y, 10, 10, '#0006')],
    dots: [Math.PI / 4, (x, y) => rect(x, y, 10, 10, '#000', { radius: 99 })],
    lines: [0.2, (x, y) => ({ type: 'line', x1: x, y1: y, x2: x + 6, y2: y + 8, thickness: 2 })],
    triangles: [0.5, (x, y) => ({ type: 'path', d: `M${x} ${y}h10v10z` })],
  };
  for (const [name, [share, make]] of Object.entries(SHARES)) {
    it(`have the tone of their area: ${name}`, async () => {
      const items = field(100, make);
      for (const transform of ['scale(0.02)', 'translate(9px, -5px) rotate(45deg) scale(0.02)'])
        expect(tone(await drawn(items, transform))[3], transform).to.be.closeTo(share * 255, 3);
    });
  }

  it('show where each is too faint for 8 bits', async () => {
    const bars = Array.from({ length: 20_000 }, (_, n) => rect(n / 1000, 0, 0.0005, 20, '#000'));
    expect(tone(await drawn(bars, 'none'))[3]).to.be.closeTo(127.5, 1);
  });

  it('keep their order, among themselves and with larger items', async () => {
    const sheet = (color) => field(100, (x, y) => rect(x, y, 10, 10, color));
    const items = [...sheet('#f00'), rect(0, 0, 500, 1000, '#0f0'), rect(0, 0, 250, 1000, '#00f')];
    const picture = await drawn([...items, ...sheet('#fff').slice(0, 2500)], 'scale(0.02)');
    const colors = [2, 7, 15].map((x) => pixel(picture, x, 10));
    expect(colors.map((color) => color.slice(0, 3).indexOf(255))).to.eql([2, 1, 0]);
    expectColor(pixel(picture, 2, 2), [255, 255, 255, 255]);
  });

  it('are not parted by their labels', async () => {
    const cards = field(100, (x, y) => [
      rect(x, y, 10, 10, '#000'),
      text(x, y, 'ab', { font: '4px serif' }),
    ]);
    expectColor(tone(await drawn(cards, 'scale(0.02)')), [0, 0, 0, 255], 0.01);
  });

  it('give way to the same pixels as a canvas draws, from a pixel up', async () => {
    const items = field(9, (x, y, n) =>
      rect(x + n / 7, y, 4 + (n % 9), 5, `hsl(${n * 40} 70% 50%)`),
    );
    // A clip that cuts nothing has each drawn by itself.
    const clip = { x: -99, y: -99, width: 999, height: 999 };
    const apart = items.map((item) => ({ ...item, clip }));
    expectAlike(await drawn(items, 'scale(0.26)'), await drawn(apart, 'scale(0.26)'));
  });

  it('are as fresh after an edit', async () => {
    const layer = new Layer({
      items: field(60, (x, y, id) => rect(x * 15, y, 9, 9, 'teal', { id })),
      transform: 'scale(0.02)',
    });
    const view = makeView({}, layer);
    await view.rendered();
    layer.updateItem(7, { color: 'red' });
    const fresh = makeView({}, Layer.fromJSON(layer.toJSON()));
    expectAlike(await view.snapshot(), await fresh.snapshot());
  });
});
