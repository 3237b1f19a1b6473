import { expect } from '@open-wc/testing';
import {
  bytesOf,
  draw,
  quadrants,
  text,
  u16,
  u32,
  withOrientation,
  withProfile,
  withSegment,
} from '../support/pictures.js';
import { CLEAR, crop, expectAlike, expectColor, pixel } from '../support/pixels.js';
import { randomJpeg, SAMPLINGS, SCRIPTS } from '../support/random-jpeg.js';
import { randomSource } from '../support/random.js';
import {
  blobOf,
  decoderFor,
  failureOf,
  levelOf,
  meansOf,
  open,
  regionOf,
  shownBy,
  useDecoders,
} from '../support/regions.js';

/** Two roundings to 8 bits lie between a mean of ours and one of the browser's pixels. */
const ROUNDING = { max: 2, mean: 0.5 };
/** The browser also blends each colour sample with its neighbours, where there are fewer of those. */
const BLENDING = { max: 6, mean: 0.8 };

const rectOf = ({ width, height }) => ({ x: 0, y: 0, width, height });

/** The tiles at 100% are the browser's very pixels. Those of other levels are their means, and show no seams. */
async function expectLevels(decoder, file, levels, tolerance = BLENDING) {
  const oracle = await shownBy(file);
  expectAlike(await levelOf(decoder, 0, 275), oracle);
  for (const level of levels) {
    const [tiled, means] = [
      await levelOf(decoder, level, (300 >> level) + 1),
      meansOf(oracle, level),
    ];
    expectAlike(crop(tiled, rectOf(means)), means, tolerance, `Level ${level} and the means`);
    expectAlike(tiled, await levelOf(decoder, level), {}, `Level ${level} and its tiles`);
    expect(tiled.data.at(-1)).to.equal(255);
  }
}

/** A picture of one grey, which takes two bits a block. */
function flatJpeg(width, height) {
  const segment = (marker, body) => [0xff, marker, ...u16(body.length + 2), ...body];
  const table = (name) => [name, 1, ...Array(16).fill(0)];
  const head = [
    ...[0xff, 0xd8, ...segment(0xdb, [0, ...Array(64).fill(1)])],
    ...segment(0xc0, [8, ...u16(height), ...u16(width), 1, 1, 0x11, 0]),
    ...segment(0xc4, [...table(0), ...table(16)]),
    ...segment(0xda, [1, 1, 0, 0, 63, 0]),
  ];
  const blocks = Math.ceil(width / 8) * Math.ceil(height / 8);
  const bytes = new Uint8Array(head.length + Math.ceil(blocks / 4) + 2);
  bytes.set(head);
  bytes.set([0xff, 0xd9], bytes.length - 2);
  return bytes;
}

/** An ICC profile for grey, with a gamma of 1. */
function linearGrey() {
  const white = [...text('XYZ \0\0\0\0'), ...u32(63190), ...u32(65536), ...u32(54061)];
  const curve = [...text('curv\0\0\0\0'), ...u32(1), 1, 0, 0, 0];
  const header = new Uint8Array(128);
  header.set([...u32(192), ...u32(0), 2, 0x10, 0, 0, ...text('mntrGRAYXYZ ')]);
  header.set(text('acsp'), 36);
  header.set(white.slice(8), 68);
  const tags = [...text('wtpt'), ...u32(156), ...u32(20), ...text('kTRC'), ...u32(176), ...u32(14)];
  return [...header, ...u32(2), ...tags, ...white, ...curve];
}

describe('a JPEG by region', () => {
  useDecoders();
  const size = { width: 597, height: 75 };
  const sampling = SAMPLINGS['4:2:0'];

  for (const [name, sampling] of Object.entries(SAMPLINGS)) {
    it(`has the pixels of <img> for ${name}`, async () => {
      const bytes = randomJpeg({ ...size, sampling });
      const alike = sampling.every((each) => `${each}` === `${sampling[0]}`);
      await expectLevels(await open(bytes), bytes, [1, 2, 3, 4], alike ? ROUNDING : BLENDING);
    });
  }

  it('has no seam in colour between rows of tiles', async () => {
    const bytes = randomJpeg({ width: 70, height: 100, sampling });
    for (const side of [16, 31])
      expectAlike(await levelOf(await open(bytes), 0, side), await shownBy(bytes));
  });

  for (const [name, options] of Object.entries({
    'a restart after every unit': { restart: 1 },
    'restarts within rows, and fill bytes': { restart: 7, fill: 3 },
    'a restart at each mark': { restart: 16 },
    'a restart for each row': { restart: 38 },
    '16-bit quantization tables': { wideTables: true },
    'units of less than a byte between restarts': {
      sampling: SAMPLINGS.grey,
      restart: 31,
      flat: true,
    },
  })) {
    it(`reads a file with ${name}`, async () => {
      const bytes = randomJpeg({ ...size, sampling, ...options });
      await expectLevels(await open(bytes, { chunk: 3001 }), bytes, [2]);
    });
  }

  for (const [order, script] of Object.entries(SCRIPTS)) {
    it(`reads a progressive file in the order of ${order}`, async () => {
      for (const [n, sampling] of Object.values(SAMPLINGS).entries()) {
        const bytes = randomJpeg({ width: 101, height: 69, sampling, script, restart: n % 3 && n });
        await expectLevels(await open(bytes), bytes, []);
      }
    });
  }

  it('reads a progressive file whose runs of empty blocks span rows', async () => {
    const bytes = randomJpeg({ ...size, sampling, script: SCRIPTS["libjpeg's"], flat: true });
    await expectLevels(await open(bytes), bytes, [2, 3]);
  });

  for (let orientation = 2; orientation <= 8; orientation++) {
    it(`sets orientation ${orientation} upright`, async () => {
      const turn = (size) =>
        withOrientation(blobOf(randomJpeg({ ...size, sampling })), orientation);
      const [odd, inBlocks] = [
        await turn({ width: 301, height: 43 }),
        await turn({ width: 296, height: 56 }),
      ];
      await expectLevels(await open(odd), odd, [1]);
      await expectLevels(await open(inBlocks), inBlocks, [2, 3, 4]);
    });
  }

  it('keeps the levels of a mirrored picture within half a block of their place', async () => {
    const ramp = (context) => {
      for (let x = 0; x < 121; x++) {
        context.fillStyle = `rgb(${x * 2} ${x * 2} ${x * 2})`;
        context.fillRect(x, 0, 1, 65);
      }
    };
    const file = await withOrientation(draw(121, 65, ramp, 'image/jpeg'), 3);
    // The ramp rises by 8 in half a block.
    await expectLevels(await open(file), file, [2, 3, 5], { max: 8 });
  });

  for (const name of ['srgb', 'display-p3', 'swapped']) {
    it(`has the colours of <img> for a profile of ${name}`, async () => {
      const file = await withProfile(blobOf(randomJpeg({ ...size, sampling })), name);
      await expectLevels(await open(file), file, [1, 2, 3]);
    });
  }

  it('has the greys of <img> for a grey profile', async () => {
    const grey = blobOf(randomJpeg({ ...size, sampling: SAMPLINGS.grey, flat: true }));
    const file = await withSegment(grey, 0xe2, [...text('ICC_PROFILE\0'), 1, 1, ...linearGrey()]);
    await expectLevels(await open(file), file, [2, 3], ROUNDING);
  });

  it('has the greys of <img> for a grey file with a profile for colour', async () => {
    const grey = blobOf(randomJpeg({ ...size, sampling: SAMPLINGS.grey, flat: true }));
    const bytes = await bytesOf(withProfile(grey, 'srgb'));
    // Each curve becomes of type 0, a plain power, with an exponent of 1.4.
    for (const { index } of new TextDecoder('latin1')
      .decode(bytes.subarray(0, 500))
      .matchAll(/para/g))
      bytes.set([0, 0, 0, 0, 1], index + 9);
    await expectLevels(await open(bytes), bytes, [3], ROUNDING);
  });

  it("reads a grey file with Adobe's marker, as Photoshop writes it", async () => {
    const grey = blobOf(randomJpeg({ ...size, sampling: SAMPLINGS.grey }));
    const file = await withSegment(grey, 0xee, [...text('Adobe'), 0, 100, 0, 0, 0, 0, 0]);
    await expectLevels(await open(file), file, []);
  });

  it("reads the browser's own files, down to a single pixel", async () => {
    for (const side of [1, 2, 9, 17]) {
      const file = await quadrants(side, side, 'image/jpeg');
      const decoder = await open(file);
      await expectLevels(decoder, file, []);
      for (const level of [1, 2, 5, 60])
        expect((await levelOf(decoder, level)).data[3]).to.equal(255);
    }
  });

  it('reads the far end of the longest sides', async () => {
    const wide = await open(flatJpeg(65535, 20));
    const tall = await open(flatJpeg(20, 65535));
    for (const level of [0, 1, 2, 3, 9]) {
      const last = Math.ceil(65535 / 2 ** level) - 1;
      for (const [decoder, x, y] of [
        [wide, last, 0],
        [tall, 0, last],
      ]) {
        const { data } = await regionOf(decoder, { level, x, y, width: 1, height: 1 });
        expect([...data]).to.eql([128, 128, 128, 255]);
      }
    }
  });

  it('holds the file, a small index, and an overview that does not grow', async () => {
    const bytes = flatJpeg(24000, 16000);
    const decoder = await open(bytes);
    expect(decoder.overviewLevel).to.equal(4);
    expect(decoder.bytes - bytes.length - 1500 * 1000 * 4).to.be.within(0, (24000 * 16000) / 100);
    expect(decoder.bytesFor(0)).to.equal(decoder.bytes);
    for (const level of [3, 4, 5]) {
      const corner = {
        level,
        x: (24000 >> level) - 2,
        y: (16000 >> level) - 2,
        width: 2,
        height: 2,
      };
      expectColor(pixel(await regionOf(decoder, corner), 1, 1), [128, 128, 128, 255]);
    }
  });

  describe('while it arrives', () => {
    const bytes = randomJpeg({ width: 160, height: 320, sampling });
    const half = bytes.length >> 1;

    /** The top `rows` of `actual` are those of `whole`, and the rest is transparent. */
    function expectTop(actual, whole, rows) {
      expectAlike(actual, {
        width: whole.width,
        height: whole.height,
        data: whole.data.slice().fill(0, rows * whole.width * 4),
      });
    }

    it('fills the overview in', async () => {
      const decoder = decoderFor(bytes);
      const overview = await levelOf(await open(bytes), 3);
      expectTop(await levelOf(decoder, 3, Infinity, { partial: true }), overview, 0);
      await decoder.append(bytes.subarray(0, half));
      expect(decoder.progress).to.be.within(0.4, 0.55);
      expectTop(
        await levelOf(decoder, 3, Infinity, { partial: true }),
        overview,
        Math.round(decoder.progress * 40),
      );
      await decoder.append(bytes.subarray(half));
      expect(decoder.progress).to.equal(1);
    });

    for (const [order, script] of Object.entries(SCRIPTS)) {
      it(`shows the means of a progressive file's blocks first, in the order of ${order}`, async () => {
        const file = randomJpeg({ width: 160, height: 96, sampling: SAMPLINGS['4:4:4'], script });
        const [decoder, oracle] = [decoderFor(file), await shownBy(file)];
        await decoder.append(file.subarray(0, 500));
        expect(decoder.progress).to.equal(0);
        await decoder.append(file.subarray(500, file.length >> 1));
        expect(decoder.progress).to.equal(1);
        const sharp = levelOf(decoder, 0);
        expectAlike(
          await levelOf(decoder, 3, Infinity, { partial: true }),
          meansOf(oracle, 3),
          ROUNDING,
        );
        await decoder.append(file.subarray(file.length >> 1));
        await decoder.finish();
        expectAlike(await sharp, oracle);
      });
    }

    it('gives each region as soon as its rows are there', async () => {
      const [decoder, oracle] = [decoderFor(bytes), await shownBy(bytes)];
      const [top, bottom] = [0, 250].map((y) => ({ level: 0, x: 20, y, width: 99, height: 64 }));
      let came = false;
      const late = regionOf(decoder, bottom).finally(() => (came = true));
      const early = regionOf(decoder, top);
      await decoder.append(bytes.subarray(0, half));
      expectAlike(await early, crop(oracle, top));
      expect(came).to.equal(false);
      await decoder.append(bytes.subarray(half));
      expectAlike(await late, crop(oracle, bottom));
    });

    it('takes it a few bytes at a time', async () => {
      const small = randomJpeg({ width: 20, height: 35, sampling: SAMPLINGS.grey, restart: 2 });
      await expectLevels(await open(small, { chunk: 7 }), small, [3]);
    });

    it('keeps the rows of a file that was cut short', async () => {
      const decoder = await open(bytes.slice(0, half), { maxPixels: Infinity });
      const rows = Math.round(decoder.progress * 320);
      expect(rows).to.be.within(128, 176);
      const ours = await levelOf(decoder, 0, 100);
      const top = rectOf({ width: 160, height: rows - 1 });
      expectAlike(crop(ours, top), crop(await shownBy(bytes), top));
      for (const level of [0, 1, 2, 3]) {
        const all = await levelOf(decoder, level, 100 >> level);
        expect(pixel(all, 0, (rows >> level) - 1)[3]).to.equal(255);
        expectColor(pixel(all, 0, rows >> level), CLEAR);
      }
    });

    it('needs no marker at the end, and ignores what follows one', async () => {
      for (const file of [bytes.slice(0, -2), Uint8Array.from([...bytes, ...bytes])])
        await expectLevels(await open(file), bytes, []);
    });
  });

  describe('that is damaged', () => {
    const sound = randomJpeg({ width: 160, height: 96, sampling, restart: 10 });
    const fault = sound.findIndex((byte, at) => byte === 0xd3 && sound[at - 1] === 0xff);
    const damaged = sound.with(fault, 0xd4);

    it('is decoded whole, as in an <img>', async () => {
      const decoder = await open(damaged, { maxPixels: Infinity });
      expect(decoder.bytesFor(0)).to.be.above(160 * 96 * 4);
      await expectLevels(decoder, damaged, []);
    });

    it('keeps the rows before the fault, if it is too large for that', async () => {
      expect((await open(damaged)).progress).to.equal(4 / 6);
    });

    it('is refused at once if it claims four billion pixels and has none', async () => {
      const error = await failureOf(open(flatJpeg(65535, 65535).slice(0, 999)));
      expect(error.code).to.equal('NS_ERROR_FILE_TOO_BIG');
    });

    it('gives a picture or an ImageError, wherever the fault is', async () => {
      const random = randomSource(5);
      const files = [undefined, SCRIPTS["libjpeg's"]].map((script) =>
        randomJpeg({ width: 40, height: 40, sampling, script }),
      );
      const outcomes = new Set();
      for (let n = 0; n < 60; n++) {
        const file = files[n & 1];
        const decoder = decoderFor(file, { maxPixels: 0 });
        const at = 2 + Math.floor(random(n & 2 ? 400 : file.length - 2));
        const shown = decoder
          .append(file.with(at, random(256)))
          .then(() => decoder.finish())
          .then(() => Promise.all([0, 2].map((level) => levelOf(decoder, level))));
        outcomes.add(
          await shown.then(
            () => 'picture',
            ({ name }) => name,
          ),
        );
      }
      expect([...outcomes]).to.have.members(['picture', 'ImageError']);
    });
  });

  it('is refused at its tables if it must be decoded whole, and is too large', async () => {
    const bytes = await bytesOf(
      blobOf(randomJpeg({ ...size, sampling: sampling.with(0, [3, 1]) })),
    );
    const error = await failureOf(
      decoderFor(bytes, { maxPixels: 999 }).append(bytes.subarray(0, 999)),
    );
    expect(error.code).to.equal('NS_ERROR_FILE_TOO_BIG');
    expect(error.message).to.match(/decoded whole.*597×75.*maxPixels/);
    await expectLevels(await open(bytes, { maxPixels: Infinity }), bytes, [1]);
  });
});
