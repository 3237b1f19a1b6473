import { expect } from '@open-wc/testing';
import '../../../components/moz-img/define.ts';
import { pixelsOf } from '../../../components/testing/api.ts';
import { createEncoder } from '../../../src/encode/api.ts';
import { reducePlanes } from '../../../src/image/decode/planes.ts';
import { reduceOpaque } from '../../../src/image/decode/reduce-opaque.ts';
import { workerKind } from '../../../src/image/decode/worker-kind.ts';
import { readHeader } from '../../../src/image/formats/read-header.ts';
import { make, pictureOf, show, useStage, visit } from '../../support/page.js';
import { bytesOf, quadrants } from '../../support/pictures.js';
import { centre, expectColor, pixel, screenshots } from '../../support/pixels.js';
import { lossyWebp, stillAvif } from '../../support/planar.js';
import { randomSource } from '../../support/random.js';
import { serve } from '../../support/server.js';
import { loaded } from '../../support/wait.js';

const SRGB = { matrix: 'bt709', primaries: 'bt709', transfer: 'iec61966-2-1', fullRange: true };

/** The mean of `side` by `side` samples, halving after halving, with an odd edge counted twice. */
function meanAt(plane, side, x, y) {
  if (side === 1) return plane.samples[y * plane.width + x];
  const within = (at, extent) => Math.min(at, Math.ceil((extent * 2) / side) - 1);
  const parts = [0, 1, 2, 3].map((n) => [
    within(x * 2 + (n & 1), plane.width),
    within(y * 2 + (n >> 1), plane.height),
  ]);
  return parts.reduce((sum, part) => sum + meanAt(plane, side / 2, ...part), 0) / 4;
}

function noisyFrame(format, width, height) {
  const random = randomSource(width);
  const depth = Number(/P(\d+)/.exec(format)?.[1] ?? 8);
  const Samples = depth > 8 ? Uint16Array : Uint8Array;
  const planes = [1, ...Array(2).fill(format.startsWith('I420') ? 2 : 1)].map((side) => {
    const size = { width: Math.ceil(width / side), height: Math.ceil(height / side) };
    const samples = Samples.from({ length: size.width * size.height }, () => random(2 ** depth));
    return { ...size, side, samples };
  });
  const data = Samples.from(planes.flatMap(({ samples }) => [...samples]));
  const init = { format, codedWidth: width, codedHeight: height, timestamp: 0, colorSpace: SRGB };
  return { frame: new VideoFrame(data, init), planes, Samples };
}

/** The width of what the short way gives, when it is asked for a quarter. */
async function shortWay(file) {
  const bytes = await bytesOf(file);
  const picture = await reduceOpaque({ bytes, header: readHeader(bytes) }, 1 / 4, 'srgb');
  const width = picture?.width ?? picture?.displayWidth;
  picture?.close?.();
  return width;
}

const quarters = (image) =>
  [0.25, 0.75].flatMap((y) =>
    [0.25, 0.75].flatMap((x) => pixel(image, (x * image.width) | 0, (y * image.height) | 0)),
  );

async function besideImg(file, width) {
  const attributes = { src: (await serve(file)).url, width };
  const pair = await Promise.all([show(attributes), loaded(make('img', attributes))]);
  expect(pictureOf(pair[0]).localName).to.equal('canvas');
  return screenshots(...pair);
}

describe('planes', () => {
  for (const format of ['I420', 'I444', 'I420P10', 'I444P12']) {
    it(`of ${format} come down to their means, and grow no lighter`, async () => {
      for (const [width, height] of [
        [256, 128],
        [201, 99],
        [203, 102],
        [206, 101],
      ]) {
        const { frame, planes, Samples } = noisyFrame(format, width, height);
        for (const side of [2, 4, 8]) {
          const reduced = await reducePlanes(frame, 1 / side);
          const [across, down] = [Math.ceil(width / side), Math.ceil(height / side)];
          const samples = new Samples(across * down * 3);
          await reduced.copyTo(samples);
          expect([reduced.displayWidth, reduced.displayHeight]).to.eql([across, down]);
          reduced.close();
          const errors = Array.from(samples, (sample, at) => {
            const plane = planes[Math.floor(at / across / down)];
            const [x, y] = [at % across, Math.floor(at / across) % down];
            return sample - meanAt(plane, side / plane.side, x, y);
          });
          expect(Math.max(...errors.map(Math.abs))).to.be.at.most(Math.log2(side) / 2);
          expect(errors.reduce((sum, error) => sum + error) / errors.length).to.be.closeTo(0, 0.05);
        }
        frame.close();
      }
    });
  }
});

describe('a large opaque still', () => {
  useStage();

  const FILES = {
    'a lossy WebP': [() => lossyWebp(1602, 802), 401],
    'a WebP with a profile': [() => quadrants(1602, 802, 'image/webp'), 1602],
    'an AVIF': [stillAvif, 401],
    "an AVIF with HDTV's matrix": [() => stillAvif({ matrix: 1 }), 401],
    'an AVIF in Display P3': [() => stillAvif({ primaries: 12 }), 401],
    'an AVIF with a matrix that no frame names': [() => stillAvif({ matrix: 7 })],
    'an AVIF with a derived matrix': [() => stillAvif({ matrix: 12 })],
    'an AVIF with primaries that no frame names': [() => stillAvif({ primaries: 8 })],
    'an AVIF with another curve': [() => stillAvif({ transfer: 4 })],
  };

  for (const [name, [create, way]] of Object.entries(FILES)) {
    it(`shows as in <img>, if it is ${name}`, async () => {
      const file = await create();
      expect(await shortWay(file)).to.equal(way);
      for (const width of [90, 380])
        expectColor(...(await besideImg(file, width)).map(quarters), 2);
    });
  }

  it('is not decoded for the short way if its boxes rule that out', async () => {
    const { ImageDecoder } = window;
    let decodes = 0;
    window.ImageDecoder = class extends ImageDecoder {
      decode() {
        decodes++;
        return super.decode();
      }
    };
    try {
      for (const unusual of [{ transfer: 1 }, { transfer: 16 }, { sampling: 0b1000 }])
        expect(await shortWay(stillAvif(unusual))).to.equal(undefined);
      expect(decodes).to.equal(0);
      expect(await shortWay(stillAvif({ transfer: 2 }))).to.equal(401);
      expect(decodes).to.equal(1);
    } finally {
      window.ImageDecoder = ImageDecoder;
    }
  });

  it('is left to the usual way if it is cut short', async () => {
    const file = await lossyWebp(1602, 802);
    expect(await shortWay(file.slice(0, file.size / 2))).to.equal(undefined);
  });

  it('is not taken for one, if clear pixels have a colour that would bleed', async () => {
    const [width, height] = [1600, 800];
    const redAndClear = [255, 0, 0, 255, 0, 255, 0, 0];
    const data = Uint8Array.from({ length: width * height * 4 }, (_, at) => redAndClear[at % 8]);
    const encoder = createEncoder('image/png');
    encoder.initFromData(data, data.length, width, height, width * 4, encoder.INPUT_FORMAT_RGBA);
    expectColor(...(await besideImg(await encoder.blob(), 100)).map(centre), 2);
  });

  it('has a worker of its own only if it is large and shown small', async () => {
    const [large, small] = await Promise.all([lossyWebp(1602, 802), lossyWebp(802, 402)]);
    const kindOf = async (file, width) => workerKind(readHeader(await bytesOf(file)), () => width);
    const kinds = [kindOf(large, 801), kindOf(large, 802), kindOf(small, 100)];
    expect(await Promise.all(kinds)).to.eql(['opaque', 'decode', 'decode']);
  });

  it('needs no Blob in that worker', async () => {
    const script = 'delete self.Blob; await import(self.name);';
    const { url } = await serve(new Blob([script], { type: 'text/javascript' }));
    const page = (await visit()).contentWindow;
    page.Worker = class extends page.Worker {
      constructor(file, options) {
        super(url, { ...options, name: `${file}` });
      }
    };
    const src = (await serve(stillAvif())).url;
    const element = await show({ src, width: 100 }, page.document.body);
    expectColor(pixel(await pixelsOf(pictureOf(element)), 25, 12), [200, 50, 50, 255], 2);
    expect(pictureOf(element).localName).to.equal('canvas');
  });
});
