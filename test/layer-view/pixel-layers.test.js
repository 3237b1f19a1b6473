import { expect } from '@open-wc/testing';
import { BlobLayer, ImageLayer, Layer, SurfaceLayer } from '../../components/layer-view/define.ts';
import { growth, make, useStage } from '../support/page.js';
import { solid } from '../support/pictures.js';
import {
  BLUE,
  CLEAR,
  expectAlike,
  expectColor,
  GREEN,
  pixel,
  RED,
  screenshot,
} from '../support/pixels.js';
import { serve } from '../support/server.js';
import { makeView, rect, SETUPS } from '../support/views.js';
import { frame, loaded, outcome, rejection, thrown, until } from '../support/wait.js';

function filled(color, width = 40, height = width, canvas = new OffscreenCanvas(width, height)) {
  Object.assign(canvas.getContext('2d'), { fillStyle: color }).fillRect(0, 0, width, height);
  return canvas;
}

const at = async (view, ...points) => {
  const shot = await view.snapshot();
  return points.map(([x, y = x]) => pixel(shot, x, y));
};

/** One colour as YUV, by the formulas of the three recommendations. Rows have padding after them. */
function yuv([red, green, blue], { format, matrix, range, depth }) {
  const [kr, kb] = { bt601: [0.299, 0.114], bt709: [0.2126, 0.0722], bt2020: [0.2627, 0.0593] }[
    matrix
  ];
  const luma = (kr * red + (1 - kr - kb) * green + kb * blue) / 255;
  const [unit, top] = [2 ** (depth - 8), 2 ** depth - 1];
  const y = range === 'full' ? luma * top : (16 + luma * 219) * unit;
  const [u, v] = [(blue / 255 - luma) / (2 - 2 * kb), (red / 255 - luma) / (2 - 2 * kr)].map(
    (chroma) => 128 * unit + chroma * (range === 'full' ? top : 224 * unit),
  );
  const plane = (rows, ...row) =>
    (depth === 8 ? Uint8Array : Uint16Array).from(
      Array(rows)
        .fill([...row, 0])
        .flat(),
      Math.round,
    );
  const planes = [
    plane(3, y, y, y),
    ...(format === 'I420' ? [plane(2, u, u), plane(2, v, v)] : [plane(2, u, v, u, v)]),
  ];
  return {
    format,
    matrix,
    range,
    depth,
    width: 3,
    height: 3,
    planes,
    strides: format === 'I420' ? [4, 3, 3] : [4, 5],
  };
}

for (const setup of SETUPS) {
  describe(`layers of pixels, by ${setup.renderer} on ${setup.thread}`, () => {
    useStage();

    it('copy a canvas, a bitmap, pixels or a frame when given, below their items', async () => {
      const canvas = filled('red');
      const [bitmap, videoFrame] = [
        await createImageBitmap(filled('lime')),
        new VideoFrame(filled('blue'), { timestamp: 0 }),
      ];
      const sources = [
        canvas,
        bitmap,
        videoFrame,
        filled('red').getContext('2d').getImageData(0, 0, 40, 40),
      ];
      const layers = sources.map(
        (source, index) => new ImageLayer({ source, transform: `translate(${index * 50}px, 0)` }),
      );
      for (const each of [bitmap, videoFrame]) each.close();
      filled('blue', 40, 40, canvas);
      layers[3].items = [rect(0, 0, 9, 9, 'lime')];
      const view = makeView(setup, ...layers);
      expect(await at(view, [20], [70, 20], [120, 20], [170, 20], [154, 4], [45, 20])).to.eql([
        RED,
        GREEN,
        BLUE,
        RED,
        GREEN,
        CLEAR,
      ]);
      expect(view.hitTest(70, 20).map(({ layer, ...hit }) => [layer === layers[1], hit])).to.eql([
        [true, { id: undefined, x: 20, y: 20 }],
      ]);
      layers[0].refresh();
      Object.assign(layers[1], { height: 100, transform: 'translate(150px, 100px) rotate(90deg)' });
      layers[2].source = null;
      expect([await at(view, [20], [55, 195], [120, 20]), layers[1].width]).to.eql([
        [BLUE, GREEN, CLEAR],
        100,
      ]);
    });

    it('convert YUV of every matrix, range, depth and format', async () => {
      const color = [200, 90, 40];
      const kinds = ['I420', 'NV12'].flatMap((format) =>
        ['bt601', 'bt709', 'bt2020'].flatMap((matrix) =>
          ['limited', 'full'].flatMap((range) =>
            [8, 10].map((depth) => ({ format, matrix, range, depth })),
          ),
        ),
      );
      const layers = kinds.map(
        (kind, index) =>
          new ImageLayer({ source: yuv(color, kind), transform: `translate(${index * 3}px, 0)` }),
      );
      const shot = await makeView(setup, ...layers).snapshot();
      kinds.forEach(({ depth }, index) =>
        expectColor(pixel(shot, index * 3 + 2, 2), [...color, 255], depth === 8 ? 2 : 0),
      );
    });

    it('show a blob’s tiles at any scale with no seam', async () => {
      const drawTile = ({ width, height, scale }) =>
        filled('#0000ff80', Math.ceil(width * scale), Math.ceil(height * scale));
      const blob = new BlobLayer({ width: 1e6, height: 1e6, drawTile });
      const view = makeView(setup, blob);
      for (const transform of [
        'translate(-77777.3px, -9.6px) scale(1.37)',
        'rotate(20deg) scale(0.003) translate(-300000px, -300000px)',
      ]) {
        blob.transform = transform;
        expect([...new Set(new Uint32Array((await view.snapshot()).data.buffer))]).to.eql([
          0x80ff0000,
        ]);
      }
    });
  });
}

describe('an image layer', () => {
  useStage();

  it('takes a WebGL canvas as it was drawn', async () => {
    const gl = make('canvas', {}, null).getContext('webgl');
    // Headless Firefox has no WebGL, and there a bitmap renderer is the other kind of context.
    const other = gl?.canvas ?? make('canvas', {}, null);
    gl?.clearColor(0, 1, 0, 1);
    if (gl) gl.clear(gl.COLOR_BUFFER_BIT);
    else
      other
        .getContext('bitmaprenderer')
        .transferFromImageBitmap(filled('lime').transferToImageBitmap());
    expect(await at(makeView({}, new ImageLayer({ source: other })), [9])).to.eql([GREEN]);
    gl?.getExtension('WEBGL_lose_context').loseContext();
  });

  it('follows an <img>, keeping the old picture while the next loads', async () => {
    const img = make('img', { src: (await serve(await solid('red'))).url }, null);
    const view = makeView({}, new ImageLayer({ source: img }));
    expect(await at(view, [99], [100])).to.eql([RED, CLEAR]);
    const next = await serve(await solid('blue', 150), { holdAt: 0 });
    img.src = next.url;
    await next.log('requests');
    expect(pixel(await screenshot(view), 50, 50)).to.eql(RED);
    await next.release();
    expect(await at(view, [149])).to.eql([BLUE]);
  });

  it('plays a video, and copies no frame while it is out of view', async () => {
    const canvas = filled('red', 64, 64, make('canvas', { width: 64, height: 64 }));
    const video = Object.assign(make('video'), { muted: true, srcObject: canvas.captureStream() });
    const layer = new ImageLayer({ source: video });
    const view = makeView({}, layer);
    let color = 'red';
    const stop = view.addAnimator(() => filled(color, 64, 64, canvas));
    await video.play();
    for (const [name, channel] of [
      ['red', 0],
      ['blue', 2],
    ]) {
      color = name;
      while ((await at(view, [32]))[0][channel] < 200) await frame();
    }
    layer.transform = 'translate(5000px, 0)';
    await view.rendered();
    const shown = () => new Promise((resolve) => video.requestVideoFrameCallback(resolve));
    await view.rendered();
    expect(await growth(view, () => shown().then(shown).then(shown))).to.include({ frames: 0 });
    stop();
    video.srcObject.getTracks()[0].stop();
  });

  it('shows a picture from another origin without CORS, and says what cannot be done with it', async () => {
    const img = await loaded(
      make('img', { src: (await serve(await solid('red'))).crossOriginUrl }, null),
    );
    const layer = new ImageLayer({
      source: img,
      opacity: 0.5,
      transform: 'perspective(500px) rotateY(10deg)',
    });
    const beside = new Layer({ filter: 'invert(1)', items: [rect(200, 0, 50, 50, 'yellow')] });
    const view = makeView({ renderer: 'webgl2' }, layer, beside);
    const onScreen = async () => {
      await view.rendered();
      const shot = await screenshot(view);
      expectColor(pixel(shot, 50, 50), [255, 127, 127, 255], 1);
      expect(pixel(shot, 220, 20)).to.eql(BLUE);
    };
    await onScreen();
    expect((await rejection(view.snapshot())).message).to.match(/another origin without CORS/);
    layer.filter = 'blur(12px)';
    expect((await Promise.all([outcome(view), onScreen()]))[0].message).to.match(
      /needs CORS to be filtered/,
    );
    layer.remove();
    expect(await at(view, [50], [220, 20])).to.eql([CLEAR, BLUE]);
  });

  it('refuses what is no picture, by name', () => {
    const good = yuv([0, 0, 0], { format: 'I420', matrix: 'bt709', range: 'full', depth: 8 });
    const closed = filled('red').transferToImageBitmap();
    closed.close();
    for (const [source, message] of [
      ['a.png', 'source must be an image, a canvas'],
      [closed, 'has been closed'],
      [{ ...good, height: 9 }, 'source.planes[0] must have 35 samples, not 12'],
      [{ ...good, depth: 10 }, 'source.planes[0] must be a Uint16Array'],
      [{ ...good, format: 'NV12' }, 'source.planes must have 2 values for NV12, not 3'],
      [{ ...good, strides: [2, 3, 3] }, 'source.strides[0] must be a whole number, 3 or more'],
    ]) {
      expect(thrown(() => new ImageLayer({ source })).message).to.contain(message);
    }
  });
});

describe('a surface layer', () => {
  useStage();

  it('shows only what was finished, keeps it to draw on, and is cloned on write', async () => {
    const surface = new SurfaceLayer({ width: 50, height: 50, pixelRatio: 2 });
    const view = makeView({}, surface);
    const paint = (layer, fillStyle, size) =>
      Object.assign(layer.lockSurface(), { fillStyle }).fillRect(0, 0, size, size);
    paint(surface, 'red', 50);
    surface.unlockSurface();
    const copy = Object.assign(surface.clone(), { transform: 'translate(100px, 0)' });
    view.root.append(copy);
    paint(surface, 'blue', 20);
    expect(thrown(() => surface.lockSurface()).message).to.match(/locked already/);
    expect(await at(view, [9], [49], [50], [109, 9])).to.eql([RED, RED, CLEAR, RED]);
    surface.unlockSurface();
    paint(copy, 'lime', 5);
    copy.unlockSurface();
    expect(await at(view, [9], [49], [102, 2], [109, 9])).to.eql([BLUE, RED, GREEN, RED]);
    expect(thrown(() => surface.unlockSurface()).message).to.match(/not locked/);
    expect(thrown(() => new SurfaceLayer({ width: 20_000, height: 9 })).message).to.match(
      /at most 16384/,
    );
  });
});

describe('a blob layer', () => {
  useStage();
  let asked, color, held, view, blob;
  const names = () => asked.splice(0).map(({ x, y, scale }) => `${x},${y}@${scale}`);

  async function drawTile(tile) {
    asked.push(tile);
    await held;
    return filled(color, 256);
  }

  function hold() {
    let release;
    held = new Promise((resolve) => (release = resolve));
    return release;
  }

  beforeEach(async () => {
    [asked, color, held] = [[], 'red', undefined];
    blob = new BlobLayer({
      width: 1e5,
      height: 1e5,
      drawTile,
      maxScale: 2,
      cacheBytes: 2 * 256 * 256 * 4,
    });
    view = makeView({ width: 500, height: 200 }, blob);
    await view.rendered();
  });

  it('asks only for what is in view, at its scale, and again only for what is dirty', async () => {
    expect(names()).to.have.members(['0,0@1', '256,0@1']);
    color = 'blue';
    blob.invalidate({ x: 300, y: 0, width: 9, height: 9 });
    expect([await at(view, [9], [300, 9]), names()]).to.eql([[RED, BLUE], ['256,0@1']]);
    blob.transform = 'scale(0.25)';
    await view.rendered();
    expect(names()).to.have.members(['0,0@0.25', '1024,0@0.25']);
    blob.transform = 'scale(16)';
    await view.rendered();
    expect(names()).to.eql(['0,0@2']);
  });

  it('shows a coarser tile meanwhile, and cancels what leaves the view', async () => {
    const before = await view.snapshot();
    const release = hold();
    [asked, color] = [[], 'blue'];
    blob.transform = 'scale(2)';
    await until(() => asked.length === 2);
    expectAlike(await screenshot(view), before);
    const first = asked.splice(0);
    blob.transform = 'translate(-5120px, 0) scale(2)';
    await until(() => asked.length === 2);
    expect([...first, ...asked].map(({ signal }) => signal.aborted)).to.eql([
      true,
      true,
      false,
      false,
    ]);
    release();
    expect(await at(view, [9])).to.eql([BLUE]);
  });

  it('keeps tiles within its cache, and reports a failure once', async () => {
    const goTo = async (x) => (
      (blob.transform = `translate(${-x}px, 0)`),
      await view.rendered(),
      names().length
    );
    names();
    expect([await goTo(512), await goTo(0), await goTo(1024), await goTo(512)]).to.eql([
      2, 0, 2, 2,
    ]);
    const errors = [];
    view.addEventListener('error', ({ message }) => errors.push(message));
    held = { then: (_, reject) => reject(new Error('No such tile')) };
    expect([await goTo(5120), await goTo(5121), errors]).to.eql([
      2,
      0,
      ['No such tile', 'No such tile'],
    ]);
  });
});
