import { expect } from '@open-wc/testing';
import { readHeader } from '../../src/image/formats/read-header.ts';
import {
  bytesOf,
  blinkingGif,
  hollowPng,
  pngChunk,
  solid,
  svg,
  text,
  withOrientation,
  withSegment,
} from '../support/pictures.js';
import { exifOf, withExif } from '../support/exif.js';

const blobOf = (...parts) =>
  new Blob(parts.map((part) => (typeof part === 'string' ? part : new Uint8Array(part))));

function box(name, ...parts) {
  const body = blobOf(...parts.filter((part) => !(part instanceof Blob)));
  const all = new Blob([body, ...parts.filter((part) => part instanceof Blob)]);
  return new Blob([blobOf([0, 0, (all.size + 8) >> 8, all.size + 8], name), all]);
}

/** Item 1 is a thumbnail. Item 2, the primary one, is 300×200 and may have a third property. */
function avif(extra, brand = 'mif1') {
  const ispe = (width, height) =>
    box('ispe', [0, 0, 0, 0, 0, 0, width >> 8, width, 0, 0, 0, height]);
  const links = [0, 1, 1, 1, 0, 2, ...(extra ? [2, 0x82, 3] : [1, 0x82])];
  const properties = box('ipco', ispe(30, 20), ispe(300, 200), extra ?? box('free'));
  const iprp = box('iprp', properties, box('ipma', [0, 0, 0, 0, 0, 0, 0, 2, ...links]));
  const meta = box('meta', [0, 0, 0, 0], box('pitm', [0, 0, 0, 0, 0, 2]), iprp);
  return new Blob([box('ftyp', 'avif', [0, 0, 0, 0], brand), meta]);
}

const webp = (chunk, data) => blobOf('RIFF', [0, 0, 0, 0], 'WEBP', chunk, [0, 0, 0, 0], data);

/** The first bytes of a file that libjxl's `cjxl` wrote. */
const jxl = (hex) => () => blobOf(hex.match(/../g).map((byte) => parseInt(byte, 16)));
const JXL_CONTAINER = '0000000c4a584c200d0a870a00000014667479706a786c20000000006a786c20';

const jpeg = () => solid('red', 300, 200, 'image/jpeg');
const XMP = 'http://ns.adobe.com/xap/1.0/\0';
const byApple = (file) => withExif(file, exifOf([], [[0x927c, 'Apple iOS\0\0\x01MM']]));
const withMoreImages = (file) => withSegment(file, 0xe2, text('MPF\0MM\0*'));
const nclx = (curve) => box('colr', 'nclx', [0, 9, 0, curve, 0, 9, 0]);

const files = {
  PNG: [() => solid('red', 300, 200), 300, 200, false],
  APNG: [() => hollowPng(300, 200, pngChunk('acTL', Array(8).fill(0))), 300, 200, 'animated'],
  JPEG: [() => solid('red', 300, 200, 'image/jpeg'), 300, 200, false],
  'turned JPEG': [
    async () => withOrientation(await solid('red', 300, 200, 'image/jpeg'), 6),
    200,
    300,
    false,
  ],
  'JPEG with an orientation that does not exist': [
    async () => withOrientation(await solid('red', 300, 200, 'image/jpeg'), 9),
    ...[300, 200, false],
  ],
  GIF: [blinkingGif, 1, 1, 'animated'],
  'lossy WebP': [() => webp('VP8 ', [0, 0, 0, 0x9d, 1, 0x2a, 44, 1, 200, 0]), 300, 200, false],
  'lossless WebP': [() => webp('VP8L', [0x2f, 0x2b, 0xc1, 0x31, 0]), 300, 200, false],
  'animated WebP': [() => webp('VP8X', [2, 0, 0, 0, 43, 1, 0, 199, 0, 0]), 300, 200, 'animated'],
  'top-down BMP': [
    () =>
      blobOf(
        'BM',
        Array(12).fill(0),
        [40, 0, 0, 0, 44, 1, 0, 0, 56, 255, 255, 255, 1, 0, 24, 0, 0],
      ),
    ...[300, 200, false],
  ],
  AVIF: [() => avif(), 300, 200, false],
  'turned AVIF': [() => avif(box('irot', [1])), 200, 300, 'native'],
  'small JPEG XL': [jxl('ff0a090e48282e0400120801'), 64, 40, false],
  'JPEG XL of a usual ratio': [jxl('ff0a7a250301c58508060100'), 1600, 1200, false],
  'tall JPEG XL': [jxl('ff0a3c1901b00409c5850012'), 301, 9000, false],
  'animated JPEG XL': [jxl('ff0a08104100161497040808'), 2, 2, 'native'],
  '16-bit JPEG XL': [jxl('ff0a47f09350340800128802'), 32, 32, 'hdr'],
  'JPEG XL in a container': [
    jxl(`${JXL_CONTAINER}0000006e6a786c63ff0a31414271210012080100`),
    300,
    200,
    false,
  ],
  'turned JPEG XL in parts': [
    jxl(`${JXL_CONTAINER}0000010b6a786c7000000000ff0a7a5eb340484e1b06244c`),
    3024,
    4032,
    false,
  ],
  'PQ AVIF': [() => avif(nclx(16)), 300, 200, 'hdr'],
  'sRGB AVIF': [() => avif(nclx(13)), 300, 200, false],
  'AVIF with a gain map': [() => avif(undefined, 'tmap'), 300, 200, 'hdr'],
  'HLG PNG': [() => hollowPng(300, 200, pngChunk('cICP', [9, 18, 0, 1])), 300, 200, 'hdr'],
  'JPEG with an ISO gain map': [
    () => withSegment(jpeg(), 0xe2, text('urn:iso:std:iso:ts:21496:-1\0\0\0\0\0')),
    300,
    200,
    'hdr',
  ],
  'Ultra HDR JPEG': [
    () =>
      withSegment(
        jpeg(),
        0xe1,
        text(`${XMP}<x xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/"/>`),
      ),
    300,
    200,
    'hdr',
  ],
  'JPEG with other XMP': [() => withSegment(jpeg(), 0xe1, text(`${XMP}<x/>`)), 300, 200, false],
  'Apple JPEG with a second image': [() => byApple(withMoreImages(jpeg())), 300, 200, 'hdr'],
  'Apple JPEG with none': [() => byApple(jpeg()), 300, 200, false],
  'other JPEG with a second image': [() => withMoreImages(jpeg()), 300, 200, false],
};

describe('image headers', () => {
  for (const [name, [file, ...expected]] of Object.entries(files)) {
    it(`${name}: gives its size, or asks for more at any cut`, async () => {
      const bytes = await bytesOf(file());
      const whole = readHeader(bytes);
      const kind = ['native', 'animated', 'hdr'].find((mark) => whole[mark]) ?? false;
      expect([whole.width, whole.height, kind]).to.eql(expected);
      for (let length = 0; length < Math.min(bytes.length, 2000); length++) {
        const header = readHeader(bytes.subarray(0, length));
        if (header !== 'incomplete') expect(header, `cut at ${length}`).to.eql(whole);
      }
    });
  }

  it('tells whether a JPEG XL has alpha', async () => {
    const alphaOf = async (hex) => readHeader(await bytesOf(jxl(hex)())).alpha;
    expect([
      await alphaOf('ff0a31c186e2420048801000'),
      await alphaOf('ff0a7a250301c58508060100'),
    ]).to.eql([true, false]);
  });

  it('gives up on a header that never ends', () => {
    const endless = new Uint8Array(3_000_000);
    endless.set([0xff, 0xd8, 0xff]);
    expect(readHeader(endless)).to.equal('unknown');
  });

  it('does not take other files for images', async () => {
    for (const file of [
      svg(''),
      blobOf('BMW is a maker of cars'),
      blobOf('RIFF....WAVEfmt '),
      hollowPng(0, 5),
    ]) {
      expect(readHeader(await bytesOf(file))).to.equal('unknown');
    }
  });

  // Reading on from each of these blocks would take minutes.
  it('reads no further than an EXIF block’s end, whatever it claims', async () => {
    const claim = await bytesOf(blobOf('MM\0*', [0, 0, 0, 8, 255, 255]));
    const block = new Uint8Array(pngChunk('eXIf', [...claim]));
    const blocks = Array(300).fill(new Blob(Array(300).fill(block)));
    const png = hollowPng(3, 2);
    const file = new Blob([png.slice(0, 33), ...blocks, png.slice(33)]);
    expect(readHeader(await bytesOf(file))).to.include({ width: 3 });
  });
});
