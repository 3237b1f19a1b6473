import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { createEncoder } from '../../src/encode/api.ts';
import { make, useStage } from '../support/page.js';
import { centre, expectColor, GREEN, pixel, RED, screenshot } from '../support/pixels.js';
import { readPng } from '../support/read-png.js';
import { loaded, rejection, thrown } from '../support/wait.js';

const [RGB, RGBA, HOSTARGB] = [0, 1, 2];
const fill = (color, count) =>
  Uint8Array.from({ length: count * color.length }, (_, i) => color[i % color.length]);

function encode(
  type,
  data,
  width,
  height,
  format = RGBA,
  options = '',
  stride = data.byteLength / height,
) {
  const encoder = createEncoder(type);
  encoder.initFromData(data, data.byteLength, width, height, stride, format, options);
  return encoder.blob();
}

async function inBrowser(blob) {
  const bitmap = await createImageBitmap(blob);
  const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, bitmap.width, bitmap.height);
}

function animate(options, frames) {
  const encoder = createEncoder('image/png');
  encoder.startImageEncode(4, 4, RGBA, `frames=${frames.length};${options}`);
  for (const [color, side, frameOptions] of frames) {
    encoder.addImageFrame(
      fill(color, side * side),
      side * side * 4,
      side,
      side,
      side * 4,
      RGBA,
      frameOptions,
    );
  }
  encoder.endImageEncode();
  return encoder;
}

describe('the PNG encoder', () => {
  useStage();

  it('loses nothing, at any size, stride, number of colours and alpha', async () => {
    const picture = fc.record({
      width: fc.integer({ min: 1, max: 40 }),
      height: fc.integer({ min: 1, max: 30 }),
      padding: fc.nat(5),
      colors: fc.constantFrom(1, 2, 3, 5, 16, 17, 256, 5000),
      kind: fc.constantFrom('alpha', 'opaque', 'grey'),
      salt: fc.nat(),
    });
    const lossless = async ({ width, height, padding, colors, kind, salt }) => {
      const stride = width * 4 + padding;
      const data = new Uint8Array(stride * height).fill(99);
      const expected = [];
      for (let n = 0; n < width * height; n++) {
        const word = Math.imul(((n * 7) % colors) + salt, salt % 2 ? 0x9e3779b1 : 0x01020301);
        const [r, g, b, a] = [0, 8, 16, 24].map((shift) => (word >>> shift) & 255);
        const color = { alpha: [r, g, b, a], opaque: [r, g, b, 255], grey: [r, r, r, 255] }[kind];
        data.set(color, Math.floor(n / width) * stride + (n % width) * 4);
        expected.push(...color);
      }
      const blob = await encode('image/png', data, width, height);
      expect((await readPng(blob)).rgba.join()).to.equal(expected.join());
      if (kind !== 'alpha') expect((await inBrowser(blob)).data.join()).to.equal(expected.join());
    };
    await fc.assert(fc.asyncProperty(picture, lossless), { seed: 92, numRuns: 120 });
  });

  it('encodes a large picture off the page’s thread, from a copy', async () => {
    const data = Uint8Array.from({ length: 700 * 600 * 3 }, (_, i) => (i * i) >>> 19);
    const expected = data.slice();
    const original = CompressionStream;
    window.CompressionStream = undefined;
    const encoding = encode('image/png', data, 700, 600, RGB);
    data.fill(0);
    const decoded = await inBrowser(
      await encoding.finally(() => (window.CompressionStream = original)),
    );
    expect(
      decoded.data.filter((_, i) => i % 4 < 3).every((value, i) => value === expected[i]),
    ).to.equal(true);
  });

  it('reads the three input formats, and drops alpha when asked', async () => {
    const one = async (...rest) => [
      ...(await readPng(await encode('image/png', rest[0], 1, 1, ...rest.slice(1)))).rgba,
    ];
    expect(await one(new Uint8Array([1, 2, 3]), RGB)).to.eql([1, 2, 3, 255]);
    expect(await one(new Uint8Array([255, 7, 0, 1]), RGBA)).to.eql([255, 7, 0, 1]);
    expect(await one(new Uint32Array([0x80800000]), HOSTARGB)).to.eql([255, 0, 0, 128]);
    for (const word of ['no', 'none']) {
      expect(await one(new Uint8Array([9, 8, 7, 6]), RGBA, `transparency=${word}`)).to.eql([
        9, 8, 7, 255,
      ]);
    }
  });

  it('writes each animation option, and their defaults', async () => {
    const options = 'delay=40; dispose=previous; blend=over; xoffset=1; yoffset=2';
    const { names, fields } = await readPng(
      await animate('plays=3', [
        [RED, 4],
        [GREEN, 2, options],
      ]).blob(),
    );
    expect(names).to.eql(['IHDR', 'acTL', 'fcTL', 'IDAT', 'fcTL', 'fdAT', 'IEND']);
    expect(fields.acTL).to.eql([[2, 3]]);
    expect(fields.fcTL).to.eql([
      [0, 4, 4, 0, 0, 500, 1000, 0, 0],
      [1, 2, 2, 1, 2, 40, 1000, 2, 1],
    ]);
  });

  for (const skip of ['no', 'yes']) {
    it(`makes an animation that the browser plays to its end, with skipfirstframe=${skip}`, async () => {
      const frames = [
        [[0, 0, 255, 255], 4, 'delay=20'],
        [RED, 4, 'delay=20'],
        [GREEN, 2, 'xoffset=2;yoffset=2'],
      ];
      const blob = await animate(`plays=1;skipfirstframe=${skip}`, frames).blob();
      expect((await readPng(blob)).fields.acTL).to.eql([[skip === 'yes' ? 2 : 3, 1]]);
      const image = await loaded(make('img', { src: URL.createObjectURL(blob) }));
      let shot;
      do shot = await screenshot(image);
      while (`${pixel(shot, 3, 3)}` !== `${GREEN}`);
      expect(pixel(shot, 0, 0)).to.eql(RED);
    });
  }

  it('streams each frame as it is added, and the same bytes as its blob', async () => {
    const encoder = createEncoder('image/apng');
    const reader = encoder.stream.getReader();
    const add = () => encoder.addImageFrame(RED, 4, 1, 1, 4, RGBA);
    encoder.startImageEncode(1, 1, encoder.INPUT_FORMAT_RGBA, 'frames=2');
    add();
    const parts = [(await reader.read()).value];
    add();
    encoder.endImageEncode();
    for (let read; !(read = await reader.read()).done;) parts.push(read.value);
    const bytes = async (blob) => [...new Uint8Array(await blob.arrayBuffer())];
    expect(await bytes(new Blob(parts))).to.eql(await bytes(await encoder.blob()));
  });
});

describe('the browser’s encoders', () => {
  const noise = Uint8Array.from(
    { length: 64 * 64 * 3 },
    (_, i) => Math.imul(i * i, 0x9e3779b1) >>> 24,
  );

  it('make a JPEG at quality 92 by default, over black', async () => {
    const sizes = [];
    for (const options of ['quality=10', '', 'quality=92', 'quality=100']) {
      sizes.push((await encode('image/jpeg', noise, 64, 64, RGB, options)).size);
    }
    expect([sizes[0] < sizes[1], sizes[1] === sizes[2], sizes[2] < sizes[3]]).to.eql([
      true,
      true,
      true,
    ]);
    const veiled = await encode('image/jpeg', fill([255, 0, 0, 128], 256), 16, 16);
    expect(veiled.type).to.equal('image/jpeg');
    expectColor(centre(await inBrowser(veiled)), [128, 0, 0, 255], 3);
  });

  it('make a WebP, or say that they cannot', async () => {
    const encoding = encode('image/webp', fill(RED, 256), 16, 16);
    if (document.createElement('canvas').toDataURL('image/webp').startsWith('data:image/webp')) {
      expectColor(centre(await inBrowser(await encoding)), RED, 3);
    } else {
      expect((await rejection(encoding)).message).to.contain('no image/webp encoder');
    }
  });
});

describe('the encoder’s errors', () => {
  const data = fill(RED, 4);
  const init =
    (...rest) =>
    (encoder) =>
      encoder.initFromData(data, ...rest);
  const start = (options) => (encoder) => encoder.startImageEncode(2, 2, RGBA, options);
  const add =
    (side = 2, options = '') =>
    (encoder) =>
      encoder.addImageFrame(data, 16, side, side, 8, RGBA, options);
  const end = (encoder) => encoder.endImageEncode();

  for (const [message, ...calls] of [
    ['length is 15, but 2 rows', init(15, 2, 2, 8, RGBA)],
    ['length is 17, but data has 16', init(17, 2, 2, 8, RGBA)],
    ['stride must be a whole number from 8', init(16, 2, 2, 7, RGBA)],
    ['width must be', init(16, 0, 2, 8, RGBA)],
    ['input format must be', init(16, 2, 2, 8, 3)],
    ['more than the limit', init(16, 20_000, 20_000, 80_000, RGBA)],
    ['takes one frame', init(16, 2, 2, 8, RGBA, 'frames=2')],
    ['"quality" is not an option here', start('quality=5')],
    ['frames must be a whole number', start('frames=two')],
    ['transparency must be yes or no or none', start('transparency')],
    ['skipfirstframe=yes needs', start('skipfirstframe=yes')],
    ['delay must be a whole number from 0 to 65535', start(), add(2, 'delay=70000')],
    ['must fill the 2×2 image', start(), add(1)],
    ['must lie within the 2×2 image', start('frames=2'), add(), add(2, 'xoffset=1')],
    ['One frame too many', start(), add(), add()],
    ['Too few frames: 1 of frames=2', start('frames=2'), add(), end],
    ['comes after startImageEncode()', add()],
    ['already begun', start(), start()],
    ['before the image has ended', start(), add(), end, end],
  ]) {
    it(message, () => {
      const encoder = createEncoder('image/png');
      for (const call of calls.slice(0, -1)) call(encoder);
      expect(thrown(() => calls.at(-1)(encoder)))
        .to.include({ name: 'ImageError' })
        .and.property('message')
        .to.contain(message);
    });
  }

  it('leave the encoder usable', async () => {
    const encoder = createEncoder('image/png');
    thrown(() => init(15, 2, 2, 8, RGBA)(encoder));
    expect((await rejection(encoder.blob())).message).to.contain('comes after');
    init(16, 2, 2, 8, RGBA)(encoder);
    expect(centre(await inBrowser(await encoder.blob()))).to.eql(RED);
  });

  it('name a type that has no encoder', () => {
    expect(thrown(() => createEncoder('image/gif')).message).to.contain('"image/gif"');
  });
});
