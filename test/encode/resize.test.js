import { expect } from '@open-wc/testing';
import { pixelsOf } from '../../components/testing/api.ts';
import { resizeImage } from '../../src/encode/api.ts';
import { findExif } from '../../src/encode/resize/find-exif.ts';
import { Tiff } from '../../src/image/formats/exif.ts';
import { gif } from '../support/animations.js';
import { exifOf, ORIENTATION, withExif } from '../support/exif.js';
import { HEIC } from '../support/foreign.js';
import { tracker } from '../support/page.js';
import {
  bytesOf,
  draw,
  hollowPng,
  quadrants,
  solid,
  svg,
  text,
  u16,
  u32,
  withOrientation,
  withProfile,
} from '../support/pictures.js';
import { BLUE, centre, CLEAR, expectColor, pixel, RED, WHITE } from '../support/pixels.js';
import { stillAvif } from '../support/planar.js';
import { randomSource } from '../support/random.js';
import { rejection } from '../support/wait.js';

const JPEG = 'image/jpeg';
const MAKE = [0x010f, 'Pinhole Camera\0'];
const [PIXEL_X, PIXEL_Y, COLOR_SPACE] = [0xa002, 0xa003, 0xa001];

const sizeOf = async (file) => (({ width, height }) => [width, height])(await pixelsOf(file));
const textOf = async (file) => new TextDecoder('latin1').decode(await bytesOf(file));
const quarters = (image) =>
  [0.25, 0.75].flatMap((y) =>
    [0.25, 0.75].flatMap((x) => pixel(image, (x * image.width) | 0, (y * image.height) | 0)),
  );

function noise(width, height, type) {
  const random = randomSource(1);
  const image = new ImageData(width, height);
  image.data.forEach((_, at) => (image.data[at] = at % 4 === 3 ? 255 : random(256)));
  return draw(width, height, (context) => context.putImageData(image, 0, 0), type);
}

const HAS_WEBP = (await solid('red', 1, 1, 'image/webp')).type === 'image/webp';
const TYPES = [JPEG, 'image/png', ...(HAS_WEBP ? ['image/webp'] : [])];

describe('resizeImage', () => {
  for (const [options, size] of [
    [{ maxWidth: 400 }, [400, 200]],
    [{ maxHeight: 100.9 }, [200, 100]],
    [{ maxWidth: 300, maxHeight: 50 }, [100, 50]],
    [{ maxWidth: 1 }, [1, 1]],
    [{ maxWidth: 5000, maxHeight: Infinity }, [1600, 800]],
    [undefined, [1600, 800]],
  ]) {
    it(`gives ${size.join('×')} of 1600×800 for ${JSON.stringify(options)}`, async () => {
      const file = await resizeImage(await quadrants(1600, 800, JPEG), options);
      expect([file.type, await sizeOf(file)]).to.eql([JPEG, size]);
    });
  }

  for (let orientation = 1; orientation <= 8; orientation++) {
    it(`sets orientation ${orientation} upright, whether it strips the EXIF or keeps it`, async () => {
      const photo = await withOrientation(quadrants(800, 400, JPEG), orientation, orientation % 2);
      for (const metadata of ['strip', 'keep']) {
        const small = await pixelsOf(await resizeImage(photo, { maxWidth: 80, metadata }));
        expect([small.width, small.height]).to.eql([80, orientation > 4 ? 160 : 40]);
        expectColor(quarters(small), quarters(await pixelsOf(photo)), 4);
      }
    });
  }

  for (const profile of ['swapped', 'display-p3']) {
    it(`converts the profile ${profile} to sRGB`, async () => {
      const photo = await withProfile(quadrants(1600, 800, JPEG), profile);
      for (const maxWidth of [160, 1000]) {
        const small = await pixelsOf(await resizeImage(photo, { maxWidth }));
        expectColor(quarters(small), quarters(await pixelsOf(photo)), 4);
      }
    });
  }

  it('takes every format that the browser shows, and an animation’s first frame', async () => {
    const png = await bytesOf(quadrants(200, 100));
    const icon = [0, 0, 1, 0, 1, 0, 200, 100, 0, 0, 1, 0, 32, 0, ...u32(png.length).reverse()];
    const files = {
      png: new Blob([png.subarray(0, 2), png.subarray(2)]),
      webp: await quadrants(200, 100, 'image/webp'),
      avif: stillAvif(),
      ico: new Blob([Uint8Array.from([...icon, 22, 0, 0, 0, ...png])]),
    };
    const expected = quarters(await pixelsOf(await quadrants(200, 100)));
    for (const [name, file] of Object.entries(files)) {
      const small = await pixelsOf(await resizeImage(file, { maxWidth: 100 }));
      expect([small.width, small.height], name).to.eql([100, 50]);
      expectColor(quarters(small), expected, 5);
    }
    expectColor(centre(await pixelsOf(await resizeImage(gif([RED, BLUE])))), RED, 2);
    const drawing = svg('<rect width="20" height="20" fill="blue"/>');
    const drawn = await pixelsOf(await resizeImage(drawing, { maxWidth: 20 }));
    expect([drawn.width, pixel(drawn, 2, 5), pixel(drawn, 15, 5)]).to.eql([20, BLUE, CLEAR]);
  });

  it('asks a registered decoder for any other', async () => {
    const decode = () => solid('blue', 300, 200);
    const end = tracker.registerDecoder({ type: 'image/x-own', sniff: () => true, decode });
    const file = await resizeImage(new Blob(['own']), { maxWidth: 30 }).finally(end);
    expect([file.type, await sizeOf(file)]).to.eql([JPEG, [30, 20]]);
  });

  it('keeps transparency, and puts a JPEG on white', async () => {
    const half = await draw(200, 100, (context) => context.fillRect(0, 0, 100, 100));
    const cornerAs = async (type) =>
      pixel(await pixelsOf(await resizeImage(half, { maxWidth: 100, type })), 95, 5);
    expect([await cornerAs(undefined), await cornerAs(JPEG)]).to.eql([CLEAR, WHITE]);
    if (HAS_WEBP) expect(await cornerAs('image/webp')).to.eql(CLEAR);
  });

  it('names a File for its new type', async () => {
    const photo = await solid('red');
    for (const [name, expected] of [
      ['IMG.1.PNG', 'IMG.1.jpg'],
      ['scan', 'scan.jpg'],
    ]) {
      const file = await resizeImage(new File([photo], name, { lastModified: 7 }), { type: JPEG });
      expect([file.name, file.lastModified]).to.eql([expected, 7]);
    }
  });

  describe('maxBytes', () => {
    it('lowers the quality first, and no further than it must', async () => {
      const photo = await noise(300, 200, JPEG);
      const maxBytes = (await resizeImage(photo)).size * 0.75;
      const file = await resizeImage(photo, { maxBytes });
      expect(await sizeOf(file)).to.eql([300, 200]);
      expect(file.size).to.be.within(maxBytes * 0.9, maxBytes);
    });

    for (const type of TYPES) {
      it(`then makes ${type} smaller, with its EXIF counted`, async () => {
        const photo = await withExif(noise(600, 400, JPEG), exifOf([[0x010e, 'x'.repeat(5000)]]));
        const file = await resizeImage(photo, { maxBytes: 20_000, type, metadata: 'keep' });
        const [width, height] = await sizeOf(file);
        expect(file.size).to.be.within(10_000, 20_000);
        expect(width / height).to.be.closeTo(1.5, 0.03);
      });
    }

    it('rejects where not even a thumbnail fits', async () => {
      const error = await rejection(resizeImage(await noise(300, 200, JPEG), { maxBytes: 200 }));
      expect(error.code).to.equal('NS_ERROR_FILE_TOO_BIG');
      expect(error.message).to.match(/at 64×43 .* maxBytes is 200/);
    });
  });

  describe('metadata', () => {
    const block = exifOf(
      [MAKE, [ORIENTATION, 6]],
      [
        [COLOR_SPACE, 0xffff],
        [PIXEL_X, 800],
        [PIXEL_Y, 400],
      ],
    );

    it('is stripped by default, even from a file that is small enough', async () => {
      const photo = await withExif(quadrants(80, 40, JPEG), block);
      expect(await textOf(resizeImage(photo))).not.to.match(/Exif|Pinhole/);
    });

    for (const type of TYPES) {
      it(`is carried into ${type} and out of it, and describes the copy`, async () => {
        const photo = await withExif(quadrants(800, 400, JPEG), block);
        const first = await resizeImage(photo, { type, maxWidth: 100, metadata: 'keep' });
        expect(await sizeOf(first)).to.eql([100, 200]);
        const second = await resizeImage(first, { type: JPEG, maxWidth: 50, metadata: 'keep' });
        const exif = findExif(await bytesOf(second));
        const tiff = new Tiff(new DataView(exif.buffer), 0, exif.length);
        const values = [ORIENTATION, COLOR_SPACE, PIXEL_X, PIXEL_Y].map(
          (tag) => [...tiff.fields(tag), ...tiff.exifFields(tag)][0].value,
        );
        expect(values).to.eql([1, 1, 50, 100]);
        expect(await textOf(second)).to.contain('Pinhole Camera');
      });
    }

    it('is found in a HEIC, and in no file that is cut short or has none', async () => {
      const bytes = await bytesOf(HEIC);
      expect(await textOf(new Blob([findExif(bytes)]))).to.match(/^MM\0\*.*Pinhole Camera\0/s);
      for (let length = 0; length < 400; length++)
        expect(findExif(bytes.slice(0, length))).to.equal(undefined);
      for (const type of TYPES)
        expect(findExif(await bytesOf(solid('red', 9, 9, type)))).to.equal(undefined);
    });

    it('loses the thumbnail, which would lie on its side', async () => {
      const long = (tag, value) => [...u16(tag), ...u16(4), ...u32(1), ...u32(value)];
      const first = exifOf([[ORIENTATION, 6]]).slice(0, -4);
      const second = [...u16(2), ...long(0x201, 56), ...long(0x202, 9), ...u32(0)];
      const exif = [...first, ...u32(26), ...second, ...text('thumbnail')];
      const photo = await withExif(quadrants(80, 40, JPEG), exif);
      const kept = findExif(await bytesOf(resizeImage(photo, { metadata: 'keep' })));
      expect([kept.length, ...kept.subarray(22, 26)]).to.eql([56, 0, 0, 0, 0]);
    });
  });

  it('rejects bad input by name, and goes on to the next file', async () => {
    const good = await solid('red');
    for (const [file, options, code, words] of [
      ['a.jpg', {}, 'NS_ERROR_INVALID_ARG', 'a Blob'],
      [good, { maxWidth: 0 }, 'NS_ERROR_INVALID_ARG', 'maxWidth'],
      [good, { maxBytes: '9' }, 'NS_ERROR_INVALID_ARG', 'maxBytes'],
      [good, { width: 9 }, 'NS_ERROR_INVALID_ARG', '"width"'],
      [good, { quality: 80 }, 'NS_ERROR_INVALID_ARG', 'quality'],
      [good, { type: 'image/gif' }, 'NS_ERROR_INVALID_ARG', 'image/gif'],
      [good, { metadata: true }, 'NS_ERROR_INVALID_ARG', 'metadata'],
      [new Blob(), {}, 'NS_ERROR_NO_CONTENT', 'empty'],
      [
        new Blob(['words'], { type: 'text/plain' }),
        {},
        'NS_IMAGELIB_ERROR_NO_DECODER',
        'text/plain',
      ],
      [svg('<'), {}, 'NS_IMAGELIB_ERROR_NO_DECODER', 'svg'],
      [hollowPng(20_000, 20_000), { maxWidth: 9 }, 'NS_ERROR_FILE_TOO_BIG', '20000×20000'],
    ]) {
      const error = await rejection(resizeImage(file, options));
      expect([error.code, error.message.includes(words)], error.message).to.eql([code, true]);
    }
    expect(await sizeOf(await resizeImage(good))).to.eql([100, 100]);
  });

  it('rejects at once when it is aborted, and reads no file that was waiting', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    let asked;
    const decode = (_, options) => new Promise(() => asked(options.signal));
    const end = tracker.registerDecoder({ type: 'image/x-own', sniff: () => true, decode });
    let reads = 0;
    const waiting = Object.assign(new Blob(['b']), { arrayBuffer: () => reads++ });
    const errors = [new Blob(['a']), waiting].map((file) =>
      rejection(resizeImage(file, { signal })),
    );
    const decoders = await new Promise((resolve) => (asked = resolve));
    controller.abort();
    end();
    expect(await Promise.all(errors)).to.eql([signal.reason, signal.reason]);
    await resizeImage(await solid('red'));
    expect([decoders.aborted, reads]).to.eql([true, 0]);
  });
});
