// What the reftests do not show of an exported file: its markup, its text, and what it embeds.
import { expect } from '@open-wc/testing';
import { ContentPolicy } from '../../components/index.ts';
import { ImageLayer, Layer } from '../../components/layer-view/define.ts';
import { IS_GECKO } from '../../src/platform/engine.ts';
import { layerFromSVG, layerToSVG } from '../../src/svg/api.ts';
import { make, tracker, useStage } from '../support/page.js';
import { quadrants, solid, svg } from '../support/pictures.js';
import { BLUE, CLEAR, expectAlike, expectColor, pixel, RED } from '../support/pixels.js';
import { serve } from '../support/server.js';
import { EXPORTED, pixelsOfSvg } from '../support/svg-files.js';
import { group, image, makeView, rect, scroller, text, WEBGL2 } from '../support/views.js';
import { outcome, rejection } from '../support/wait.js';
import { blockFont } from '../text/block-font.js';

const REGION = { x: 0, y: 0, width: 200, height: 120 };
const SVG = { type: 'image/svg+xml' };
const layerOf = (...items) => new Layer({ items });

function parsed(file) {
  const { documentElement } = new DOMParser().parseFromString(file, SVG.type);
  expect(documentElement.querySelector('parsererror')?.textContent).to.equal(undefined);
  return documentElement;
}

const all = (root, selector) => [...root.querySelectorAll(selector)];
const textsOf = (root) => all(root, 'text').map(({ textContent }) => textContent);

/** Exports the layers, checks the file against their snapshot, and gives its root. */
async function exported(layer, compare = EXPORTED) {
  const file = await layerToSVG(layer, { region: REGION, scale: 1, background: '#fff' });
  const view = makeView(REGION, layer);
  compare(await pixelsOfSvg(file), await view.snapshot({ scale: 1, background: '#fff' }));
  view.remove();
  return parsed(file);
}

describe('layerToSVG', () => {
  useStage();

  it('writes SVG’s own elements, with the ids of items and layers', async () => {
    const top = new Layer({
      id: 0,
      items: [
        rect(0, 0, 20, 10, 'red', { id: 'box', radius: 2 }),
        group(
          { id: 7, label: 'A <pair>', opacity: 0.5 },
          { type: 'ellipse', id: 'a"b', ...REGION },
        ),
        { type: 'polyline', id: 'line', points: [0, 0, 5, 9], fill: 'none', stroke: 'blue' },
        { type: 'path', id: 'path', d: 'M0 0h9v9z', transform: 'translate(3px, 4px)' },
      ],
    });
    top.append(layerOf(rect(0, 0, 5, 5, 'red', { id: 'box' })));
    const root = parsed(await layerToSVG(top));
    expect(all(root, '[id]').map((each) => `${each.localName}#${each.id}`)).to.eql(
      'g#0 rect#box g#7 ellipse#a"b polyline#line path#path rect#box-2'.split(' '),
    );
    expect(root.querySelector('[id="7"] > title').textContent).to.equal('A <pair>');
    expect(root.querySelector('#path').getAttribute('d')).to.equal('M0 0h9v9z');
    expect(all(root, 'image')).to.eql([]);
  });

  it('is as large as the content or the region, and leaves out what lies beyond', async () => {
    const layer = layerOf(rect(-30, 10, 50, 20, 'red'), rect(500, 10, 10, 40, 'blue'));
    const sizeOf = (root) => ['width', 'height', 'viewBox'].map((name) => root.getAttribute(name));
    expect(sizeOf(parsed(await layerToSVG(layer)))).to.eql(['540', '40', '-30 10 540 40']);
    const part = parsed(await layerToSVG(layer, { region: REGION }));
    expect([sizeOf(part), all(part, 'rect').length]).to.eql([['200', '120', '0 0 200 120'], 1]);
  });

  it('keeps text as text, whatever is in it', async () => {
    const lines = ['</text><script>alert("x")</script>', ' a  & b ]]> 😀', 'bell\u0007 half\ud800'];
    const font = `italic bold 12px "a\\"/><b", serif`;
    const root = parsed(await layerToSVG(layerOf(text(0, 0, lines.join('\n'), { font }))));
    expect(textsOf(root)).to.eql([lines[0], lines[1], 'bell\ufffd half\ufffd']);
    expect(all(root, 'script, b, image, path')).to.eql([]);
  });

  it('places labels and paragraphs as the view does', async () => {
    const font = '15px DejaVu Sans';
    const runs = [
      'Plain, ',
      { text: 'bold and wide ', font: 'bold 18px DejaVu Serif', letterSpacing: 2, color: 'maroon' },
      { text: 'marked', background: 'gold', textDecoration: 'underline' },
      ' שלום עולם, ',
      { text: 'shadowed', shadows: [{ offsetX: 2, offsetY: 2, blur: 3, color: 'blue' }] },
    ];
    const layer = layerOf(text(4, 2, '  two  spaces\nand a\ttab', { font }), {
      type: 'rich-text',
      x: 4,
      y: 40,
      width: 190,
      font,
      runs,
    });
    const root = await exported(layer, (file, snapshot) =>
      expectAlike(file, snapshot, { max: 100, pixels: 60, mean: 2 }),
    );
    expect(textsOf(root).join(' ')).to.contain('marked').and.contain('שלום');
    expect(all(root, 'image')).to.eql([]);
  });

  it('fills and strokes text as shapes are', async () => {
    const fill = { type: 'linear-gradient', angle: 90, stops: ['red', 'blue'] };
    const outlined = {
      stroke: 'gold',
      strokeWidth: 6,
      strokeLinejoin: 'round',
      paintOrder: 'stroke',
    };
    const font = 'bold 44px DejaVu Sans';
    const runs = [
      {
        text: 'Ink',
        fill: 'none',
        stroke: {
          ...fill,
          units: 'userSpaceOnUse',
          from: [0, 0],
          to: [1, 0],
          transform: 'translate(40px) scale(50)',
        },
        strokeWidth: 3,
      },
    ];
    const layer = layerOf(text(30, 4, 'Wide', { font, fill, ...outlined }), {
      type: 'rich-text',
      x: 30,
      y: 60,
      font,
      runs,
    });
    // Firefox puts the edges of stroked glyphs up to a pixel apart in a canvas and in SVG.
    const roughly = (file, snapshot) =>
      expectAlike(file, snapshot, { max: 48, pixels: 400, mean: 2 });
    const root = await exported(layer, IS_GECKO ? roughly : EXPORTED);
    expect([textsOf(root), all(root, 'image')]).to.eql([['Wide', 'Ink'], []]);
  });

  it('fills and strokes a plain label', async () => {
    const paint = { fill: '#00f8', stroke: 'red', strokeWidth: 2 };
    const label = parsed(await layerToSVG(layerOf(text(0, 0, 'A', paint)))).querySelector('text');
    const names = ['fill', 'fill-opacity', 'stroke', 'stroke-width'];
    expect(names.map((name) => label.getAttribute(name))).to.eql([
      '#0000ff',
      '0.533',
      '#ff0000',
      '2',
    ]);
  });

  it('embeds the web fonts that its text needs, and waits for them', async () => {
    const [used, unused] = [await serve(blockFont(2)), await serve(blockFont(1))];
    make('style').textContent = `
      @font-face { font-family: "Export <Blocks>"; src: url(${used.url}) }
      @font-face { font-family: "Export <Blocks>"; font-weight: bold; src: url(${unused.url}) }`;
    const style = { font: '20px "Export <Blocks>", serif', color: 'red' };
    const wrapped = { ...style, width: 100, overflowWrap: 'anywhere', lineHeight: 1 };
    const file = await layerToSVG(layerOf(text(0, 0, 'IIIIII', wrapped)), { region: REGION });
    expect([textsOf(parsed(file)), file.split('@font-face').length - 1]).to.eql([
      ['II', 'II', 'II'],
      1,
    ]);
    const picture = await pixelsOfSvg(file);
    expect([pixel(picture, 78, 58), pixel(picture, 82, 58)]).to.eql([RED, CLEAR]);
  });

  it('embeds each image once, as its own file', async () => {
    const photo = await quadrants(40, 40, 'image/jpeg');
    const { url } = await serve(photo);
    const round = await serve(
      svg(
        '<circle cx="5" cy="5" r="5" fill="teal"/>',
        'width="10" height="10" viewBox="0 0 10 10"',
      ),
    );
    const root = await exported(
      layerOf(
        image(0, 0, 40, 40, url),
        image(50, 0, 40, 30, url, { fit: 'cover' }),
        image(100, 0, 40, 40, await solid('blue', 4)),
        image(0, 50, 120, 60, round.url),
      ),
    );
    const files = await Promise.all(
      all(root, 'image').map(async ({ href }) => (await fetch(href.baseVal)).blob()),
    );
    expect(files.map(({ type }) => type)).to.have.members(['image/jpeg', 'image/png', SVG.type]);
    expect(files.map(({ size }) => size)).to.include(photo.size);
  });

  it('rasters an image that only a registered decoder reads, in an item and in a filter', async () => {
    const picture = await quadrants(40, 40);
    const decoder = {
      type: 'image/x-export',
      sniff: ([first]) => first === 0x7e,
      decode: () => picture,
    };
    const remove = tracker.registerDecoder(decoder);
    const { url } = await serve(new Blob(['~ not a picture'], { type: decoder.type }));
    const filter = [{ type: 'image', src: url, x: 100, y: 10, width: 40, height: 40 }];
    const layer = layerOf(
      image(10, 10, 60, 40, url, { fit: 'contain', radius: 9 }),
      group({ filter }),
    );
    const root = await exported(layer).finally(remove);
    expect(all(root, 'image, feImage').map(({ href }) => href.baseVal.slice(0, 15))).to.eql([
      'data:image/png;',
      'data:image/png;',
    ]);
  });

  it('lays text out around an inline image of unknown size', async () => {
    const { url } = await serve(await solid('blue', 30));
    const layer = layerOf({ type: 'rich-text', x: 0, y: 0, runs: [{ src: url }, { src: url }] });
    const picture = await pixelsOfSvg(await layerToSVG(layer, { region: REGION }));
    expect([pixel(picture, 58, 15), pixel(picture, 62, 15)]).to.eql([BLUE, CLEAR]);
  });

  it('rejects for an image that fails, or that a policy refuses', async () => {
    const missing = await serve('', { status: 404 });
    expect(
      (await rejection(layerToSVG(layerOf(image(0, 0, 9, 9, missing.url))))).message,
    ).to.contain('404');
    const file = await serve(await solid('red'));
    const refuse = () => ContentPolicy.REJECT_SERVER;
    tracker.addContentPolicy(refuse);
    await rejection(layerToSVG(layerOf(image(0, 0, 9, 9, file.url)))).finally(() =>
      tracker.removeContentPolicy(refuse),
    );
    expect((await file.log()).requests).to.equal(0);
  });

  it('rasters only what SVG lacks, at the scale that is asked for', async () => {
    const tilted = { id: 'tilted', transform: 'perspective(200px) rotateY(30deg)' };
    const layer = layerOf(
      text(100, 90, 'beside'),
      group(tilted, rect(10, 10, 60, 40, 'teal'), text(12, 12, 'inside')),
      { type: 'conic-gradient', x: 100, y: 10, width: 50, height: 30, stops: ['red', 'blue'] },
    );
    const root = parsed(await layerToSVG(layer, { scale: 3 }));
    expect([textsOf(root), all(root, '#tilted image').length]).to.eql([['beside'], 1]);
    const conic = await createImageBitmap(
      await (await fetch(root.querySelector('pattern image').href.baseVal)).blob(),
    );
    expect([conic.width, conic.height]).to.eql([150, 90]);
    conic.close();
  });

  it('keeps what lies on frosted glass, over a backdrop that is not opaque', async () => {
    const glass = {
      backdropFilter: 'blur(4px) invert(1)',
      clip: { x: 30, y: 20, width: 90, height: 70, radius: 12 },
    };
    const layer = layerOf(
      rect(0, 0, 70, 120, '#f008'),
      group(glass, rect(90, 40, 20, 20, 'blue', { id: 'on' })),
    );
    expect((await exported(layer)).querySelector('#on').localName).to.equal('rect');
  });

  it('writes scroll frames, hidden layers, layers of pixels and shaders as they show', async () => {
    const frame = scroller(
      0,
      0,
      60,
      60,
      { height: 300 },
      { items: [rect(0, 100, 90, 30, 'teal')], scrollTop: 90 },
    );
    const pixels = new ImageLayer({
      source: await createImageBitmap(await quadrants(40, 40)),
      transform: 'translate(70px, 0)',
    });
    pixels.addItem(rect(10, 10, 20, 20, 'gold', { id: 'over' }));
    const top = new Layer();
    top.append(frame, pixels, new Layer({ visible: false, items: [rect(0, 0, 99, 99, 'red')] }));
    const shader = { source: 'vec4 shade(vec2 at) { return source(at).bgra; }' };
    if (WEBGL2.main) top.addItem(group({ shader }, rect(130, 70, 40, 40, 'red')));
    expect((await exported(top)).querySelector('#over').localName).to.equal('rect');
  });

  it('is exact far from the origin', async () => {
    const far = 2 ** 40;
    const shade = {
      type: 'linear-gradient',
      units: 'userSpaceOnUse',
      from: [far, 0],
      to: [far + 200, 0],
      stops: ['red', 'blue'],
    };
    const items = [
      rect(far + 10, 10, 30, 30, 'teal', { clip: { x: far + 20, y: 0, width: 90, height: 30 } }),
      {
        type: 'path',
        d: `M${far + 50} 10h40v40z`,
        fill: { type: 'linear-gradient', stops: ['red', 'blue'] },
      },
      {
        type: 'polyline',
        points: [far, 100, far + 99, 60],
        fill: 'none',
        stroke: 'navy',
        strokeWidth: 4,
        markerEnd: 'arrow',
      },
      { type: 'points', positions: [far + 150, 30], size: 20 },
      { type: 'line', x1: far + 120, y1: 90, x2: far + 190, y2: 90, thickness: 4 },
    ];
    await exported(new Layer({ transform: `translate(${-far}px, 0)`, items }));
    const picture = await pixelsOfSvg(
      await layerToSVG(layerOf(...items, rect(far, 110, 200, 10, undefined, { fill: shade })), {
        region: { ...REGION, x: far },
      }),
    );
    expect([pixel(picture, 19, 15), pixel(picture, 20, 15)]).to.eql([CLEAR, [0, 128, 128, 255]]);
    expectColor(pixel(picture, 50, 115), [191, 0, 64, 255], 2);
  });

  it('floods a region for a group that has no items', async () => {
    const region = { x: 50, y: 50, width: 40, height: 40 };
    await exported(layerOf(group({ filter: [{ type: 'flood', color: 'teal', region }] })));
  });

  it('gives a file that is read back as the same picture, of items with the same ids', async () => {
    const fill = { type: 'radial-gradient', stops: ['gold', 'navy'] };
    const layer = layerOf(
      group(
        {
          id: 'pair',
          filter: 'drop-shadow(4px 4px 2px)',
          clip: { ...REGION, width: 150, radius: 30 },
        },
        { type: 'ellipse', id: 'sun', x: 10, y: 10, width: 80, height: 60, fill, stroke: 'red' },
        rect(100, 20, 90, 40, 'teal', { id: 'card', radius: 8 }),
      ),
      text(20, 90, 'a < b', { id: 'caption' }),
    );
    const read = await layerFromSVG(await layerToSVG(layer, { region: REGION }));
    expect(['pair', 'sun', 'card', 'caption'].map((id) => read.getItem(id).type)).to.eql([
      'group',
      'ellipse',
      'rect',
      'text',
    ]);
    expect([read.getItem('caption').text, read.fallbacks]).to.eql(['a < b', []]);
    const shot = (each) => makeView(REGION, each).snapshot({ background: '#fff' });
    EXPORTED(await shot(read), await shot(layer));
  });

  it('writes the layer as it was at the call, and leaves it alone', async () => {
    const { url } = await serve(await solid('red'));
    const layer = layerOf(image(0, 0, 9, 9, url), rect(9, 0, 9, 9, 'red', { id: 'a' }));
    const view = makeView({}, layer);
    const file = layerToSVG(layer);
    layer.updateItem('a', { color: 'blue' });
    expect(pixel(await pixelsOfSvg(await file), 12, 4)).to.eql(RED);
    expect(pixel(await view.snapshot(), 12, 4)).to.eql(BLUE);
  });

  it('takes a view’s root without its camera, in the view’s colours', async () => {
    const hud = new Layer({ fixed: true, items: [rect(0, 0, 99, 99, 'red')] });
    const view = makeView({}, layerOf(rect(5, 5, 20, 10, 'var(--ink)')), hud);
    view.style.setProperty('--ink', 'blue');
    view.camera = { zoom: 3 };
    const picture = await pixelsOfSvg(await layerToSVG(view.root));
    expect([picture.width, picture.height, pixel(picture, 1, 1)]).to.eql([20, 10, BLUE]);
  });

  it('says what is wrong with its arguments', async () => {
    const layer = layerOf(rect(0, 0, 9, 9, 'red'));
    for (const [given, message] of [
      [[{}], 'TypeError: The layer must be a Layer'],
      [[layer, { scale: 0 }], 'TypeError: The options: scale must be more than 0'],
      [[layer, { background: '"/>' }], 'TypeError: The options: background must be a CSS colour'],
      [
        [layer, { region: { ...REGION, width: 0 } }],
        'InvalidStateError: The region has no width or no height',
      ],
      [[new Layer()], 'InvalidStateError: There is no content'],
      [[layerOf(group({ backdropFilter: 'invert(1)' }))], 'RangeError: The content has no end'],
    ])
      expect(`${await rejection(layerToSVG(...given))}`).to.contain(message);
  });
});

describe('toBlob as SVG', () => {
  useStage();

  it('shows what a snapshot with the same options shows', async () => {
    const [board, notes] = [
      layerOf(rect(0, 0, 90, 50, 'teal')),
      layerOf(rect(40, 30, 80, 50, 'gold')),
    ];
    const hud = new Layer({ fixed: true, items: [rect(5, 5, 20, 20, 'red')] });
    const view = makeView(REGION, board, notes, hud);
    view.camera = { x: 60, y: 40, zoom: 2 };
    for (const options of [
      {},
      { space: 'world' },
      { layers: [notes], background: 'navy', region: { ...REGION, x: 30 } },
    ]) {
      const file = await view.toBlob({ ...SVG, ...options });
      expect([file.type, all(parsed(await file.text()), 'image')]).to.eql([SVG.type, []]);
      expectAlike(await pixelsOfSvg(file), await view.snapshot({ scale: 1, ...options }));
    }
  });

  it('reports an image that fails, and writes the rest', async () => {
    const { url } = await serve('', { status: 404 });
    const view = makeView(REGION, layerOf(image(900, 0, 9, 9, url), rect(0, 0, 9, 9, 'red')));
    const [{ error }, file] = await Promise.all([
      outcome(view),
      view.toBlob({ ...SVG, space: 'world' }),
    ]);
    expect([error.message.includes('404'), pixel(await pixelsOfSvg(file), 4, 4)]).to.eql([
      true,
      RED,
    ]);
  });
});
