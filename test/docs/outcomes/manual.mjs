import { BLUE, GREEN, RED } from '../site.mjs';

const CLEAR = [0, 0, 0, 0];
const TEAL = [0, 128, 128, 255];

const image = (src = 'a.jpg') => `const img = await show('${src}');`;
const BOARD = 'const { view, layer, layer: world } = await board();';
const BUILDER = `import { createImageContainer } from 'moz-elements/moz-img';
  const image = await createImageContainer();`;
const POLICY = "import { ContentPolicy, imageTracker } from 'moz-elements/moz-img';";
const importing = (name) => `import { ${name} } from 'moz-elements/layer-view'; ${BOARD}`;
const SHOWN = 'await colorOf(first("moz-img"))';

export const OUTCOMES = {
  'README.md': [
    [
      '',
      `[${SHOWN}, await colorOf(first('layer-view'), 400, 5), await colorOf(first('#board'))]`,
      [RED, BLUE, GREEN],
    ],
    [`${BOARD} view.id = 'board';`, 'await colorOf(view, 110, 50)', [255, 215, 0, 255]],
  ],
  'docs/animation.md': [
    ['', '(await settled(), first("moz-img").container.animated)', true],
    [
      `const clock = manualClock(), slider = {}; ${image('wave.gif')}`,
      '[await colorOf(img), (await clock.advance(200), slider.value)]',
      [BLUE, 0],
    ],
  ],
  'docs/container.md': [
    [`${image('wave.gif')} await img.container.copyFrameAt(12);`, 'container.numFrames', 13],
    [
      `${image()} const { container } = img, context = new OffscreenCanvas(80, 80).getContext('2d');`,
      '[await colorOf(context.canvas, 63, 63), await colorOf(context.canvas, 64, 64)]',
      [RED, CLEAR],
    ],
    [
      "const response = await fetch('wave.gif'), redraw = () => {};",
      'await colorOf(await image.copyFrameAt(12))',
      BLUE,
    ],
    [
      `${BUILDER} const pixels = (await pixelsOf('b.jpg')).data;`,
      '[await colorOf(await image.copyFrameAt(0)), await image.getFrameTimeout(0)]',
      [BLUE, 250],
    ],
  ],
  'docs/effects.md': [
    [
      `${BOARD} const items = [{ ...layer.items[0], id: 'copy' }];`,
      '[await colorOf(view), layer.items.length]',
      [RED, 2],
    ],
    [BOARD, 'await colorOf(view, 101, 20)', [0, 0, 0, 255]],
    [BOARD, '[await colorOf(view), view.stats.renderer]', [RED, 'webgl2']],
  ],
  'docs/encoder.md': [
    [BOARD, 'await colorOf(blob)', RED],
    [
      `import { createEncoder } from 'moz-elements/encoder';
      const width = 64, height = 64, frames = [await pixelsOf('a.jpg'), await pixelsOf('b.jpg')];`,
      'await colorOf(await (await show(URL.createObjectURL(await encoder.blob()))).container.copyFrameAt(1))',
      BLUE,
    ],
    [
      "const file = await (await fetch('a.jpg')).blob();",
      '[(await pixelsOf(small)).width, await colorOf(small)]',
      [40, RED],
    ],
  ],
  'docs/input.md': [
    [BOARD, '(await drag(20, 20, 50, 60), [layer.items[0].x, layer.items[0].y])', [30, 40]],
    [
      `${importing('Layer')} const items = [{ ...layer.items[0], height: 30, color: 'blue' }];`,
      '(view.root.append(list), [await colorOf(view), list.scrollTop])',
      [BLUE, 120],
    ],
  ],
  'docs/layer-animation.md': [
    [BOARD, '[await colorOf(view), await colorOf(view, 220)]', [CLEAR, RED]],
    [BOARD, 'layer.transform', 'matrix(1, 0, 0, 1, 0, 80)'],
    [
      `const clock = manualClock(), spring = [0, 100, 0]; ${BOARD}`,
      '(await clock.advance(400), await colorOf(view, 190))',
      RED,
    ],
    [
      `const clock = manualClock(); ${BOARD}`,
      '(await clock.advance(50), await settled(), stop(), world.getItem("dot").x > 0)',
      true,
    ],
  ],
  'docs/layer-view.md': [['const { view } = await board();', 'await colorOf(view, 150)', TEAL]],
  'docs/loading.md': [
    [
      `import { RequestStatus } from 'moz-elements/moz-img'; ${image()}
      img.src = 'b.jpg'; await img.updateComplete;`,
      '[request.URI.endsWith("/b.jpg"), request.error]',
      [true, null],
    ],
    [
      `${image()} const url = 'b.jpg', body = '';`,
      '[await colorOf(img), (await requestFor("/b.jpg")).method]',
      [BLUE, 'POST'],
    ],
    [image(), '((img.src = "b.jpg"), await colorOf(img))', BLUE],
    [
      POLICY,
      '[await show("http://ads.example/a.jpg"), await show("a.jpg")].map((each) => each.matches(":state(suppressed)"))',
      [true, false],
    ],
    [
      `${POLICY} const token = 'abc';`,
      '(await show("a.jpg"), (await requestFor("/a.jpg")).headers.authorization)',
      'Bearer abc',
    ],
  ],
  'docs/markup.md': [['manualClock();', '(await colorOf(first("layer-view"), 30, 30))', RED]],
  'docs/moz-img.md': [
    ['', SHOWN, RED],
    ['', `[${SHOWN}, first("p").checkVisibility()]`, [RED, false]],
    ['', SHOWN, RED],
    ['', '(await show("a.jpg")).computedStyleMap().get("display").value', 'block'],
  ],
  'docs/persistent-cache.md': [
    ['', SHOWN, RED],
    [
      `${POLICY} const user = { id: 'u1' };`,
      '[cache.partition, cache.maxBytes]',
      ['u1', 100 << 20],
    ],
  ],
  'docs/placeholders.md': [
    ['', SHOWN, RED],
    ['', SHOWN, BLUE],
    [image(), '(await img.decode(), await colorOf(img))', BLUE],
    [`${POLICY} ${image()}`, '(await img.decode(), await colorOf(img))', BLUE],
  ],
  'docs/pixel-layers.md': [
    [
      `import { ImageLayer } from 'moz-elements/layer-view'; const { view } = await board();
      const video = await videoOf('blue');`,
      '(view.root.append(layer), (await colorOf(view, 200))[2] > 240)',
      true,
    ],
    [
      `import { ImageLayer } from 'moz-elements/layer-view'; const { view } = await board();
      const { width, height, data } = await pixelsOf('b.jpg');
      const size = { codedWidth: width, codedHeight: height };
      const frames = [new VideoFrame(data, { format: 'RGBA', timestamp: -2e5, ...size })];`,
      '(view.root.append(layer), await colorOf(view))',
      BLUE,
    ],
    [
      "import { SurfaceLayer } from 'moz-elements/layer-view'; const { view } = await board();",
      '(view.root.append(layer), await colorOf(view))',
      [0, 0, 0, 255],
    ],
    [importing('BlobLayer'), '(view.root.append(map), await colorOf(view))', GREEN],
  ],
  'docs/streams.md': [
    ['', SHOWN, GREEN],
    [POLICY, 'imageTracker(document).maxStreamsPerHost', 5],
  ],
  'docs/testing-pages.md': [['', 'document.body.firstChild.container.numFrames', 13]],
  'docs/tracker.md': [['', 'tracker.budget', 48 << 20]],
};
