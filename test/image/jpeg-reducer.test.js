import { expect } from '@open-wc/testing';
import { pixelsOf } from '../../components/testing/api.ts';
import { createPixelReader } from '../../src/image/decode/jpeg/read-pixels.ts';
import { createReducer } from '../../src/image/decode/jpeg/reduce-jpeg.ts';
import { readJpegFile } from '../../src/image/decode/jpeg/file.ts';
import { bytesOf, quadrants, solid, withProfile } from '../support/pictures.js';
import { centre, crop, expectAlike, expectColor } from '../support/pixels.js';
import { randomJpeg, SAMPLINGS, SCRIPTS } from '../support/random-jpeg.js';
import { blobOf, meansOf } from '../support/regions.js';

const [readPixels, reducer] = await Promise.all([createPixelReader(), createReducer()]);
const reduceJpeg = (bytes, ...how) => reducer({ bytes }, ...how);

async function expectMeans(bytes, tolerance) {
  for (const eighths of [1, 2]) {
    const oracle = meansOf(await pixelsOf(blobOf(bytes)), 4 - eighths);
    const { width, height } = oracle;
    const ours = crop(readPixels(readJpegFile(bytes), eighths), { x: 0, y: 0, width, height });
    expectAlike(ours, oracle, tolerance);
  }
}

/** Two roundings to 8 bits lie between the two, with a conversion of colours in between. */
const ROUNDING = { max: 2, mean: 0.4 };
/** The browser also blends each colour sample with its neighbours, where there are fewer of those. */
const BLENDING = { max: 6, mean: 0.8 };

describe('the JPEG reducer', () => {
  const size = { width: 405, height: 299 };

  for (const [name, sampling] of Object.entries(SAMPLINGS)) {
    it(`gives the means of the browser's pixels for ${name}`, async () => {
      const alike = sampling.every((each) => `${each}` === `${sampling[0]}`);
      await expectMeans(randomJpeg({ ...size, sampling }), alike ? ROUNDING : BLENDING);
    });
  }

  for (const [name, options] of Object.entries({
    'a restart after every unit': { restart: 1 },
    'restarts within rows': { restart: 7 },
    'restarts that are far apart': { restart: 900 },
    'fill bytes before its markers': { restart: 51, fill: 3 },
    '16-bit quantization tables': { wideTables: true },
  })) {
    it(`reads a file with ${name}`, () =>
      expectMeans(randomJpeg({ ...size, sampling: SAMPLINGS['4:4:4'], ...options }), ROUNDING));
  }

  it('reads the widest file there can be', () => {
    const bytes = randomJpeg({
      width: 65535,
      height: 32,
      sampling: [
        [1, 4],
        [1, 2],
        [1, 2],
      ],
    });
    const [whole, narrow] = [2, 1].map((eighths) => readPixels(readJpegFile(bytes), eighths));
    expect(whole).to.include({ width: 16384, height: 8 });
    const halved = narrow.data.map((_, at) => {
      const from = ((at >> 15) * 2 * 16384 + ((at >> 2) & 8191) * 2) * 4 + (at & 3);
      return [0, 4, 65536, 65540].reduce((sum, step) => sum + whole.data[from + step] / 4, 0);
    });
    expectAlike(narrow, { ...narrow, data: halved }, { max: 3, mean: 0.5 });
  });

  it('reads a file alike after one that it gave up on', async () => {
    const bytes = randomJpeg({ ...size, sampling: SAMPLINGS['4:2:0'], restart: 7 });
    const first = readPixels(readJpegFile(bytes), 1);
    const other = randomJpeg({ ...size, sampling: SAMPLINGS['4:4:4'], restart: 5 });
    expect(await reduceJpeg(other.slice(0, -999), 1 / 4, 'srgb')).to.equal(undefined);
    expectAlike(await reduceJpeg(bytes, 1 / 8, 'srgb'), first);
  });

  it('ignores what follows the picture, as phones append a second one', () => {
    const bytes = randomJpeg({ ...size, sampling: SAMPLINGS['4:2:0'] });
    const longer = new Uint8Array(bytes.length * 2);
    for (const at of [0, bytes.length]) longer.set(bytes, at);
    expectAlike(...[longer, bytes].map((each) => readPixels(readJpegFile(each), 1)));
  });

  describe('with a progressive file', () => {
    const script = SCRIPTS["libjpeg's"];

    /** The browser says that it is the sequential file's picture, whose means are checked above. */
    async function expectAsSequential(options) {
      const files = [options, { ...options, script: undefined }].map(randomJpeg);
      expectAlike(...(await Promise.all(files.map((bytes) => pixelsOf(blobOf(bytes))))));
      for (const eighths of [1, 2]) {
        const [width, height] = [options.width, options.height].map((n) => (n * eighths) >> 3);
        const reduced = (bytes) =>
          crop(readPixels(readJpegFile(bytes), eighths), { x: 0, y: 0, width, height });
        // Sums in another order may round the other way, before the conversion of colours.
        expectAlike(...files.map(reduced), { max: 2, mean: 0.001 });
      }
    }

    for (const [order, script] of Object.entries(SCRIPTS)) {
      it(`reads each sampling in the order of ${order}`, async () => {
        for (const sampling of Object.values(SAMPLINGS))
          await expectAsSequential({ width: 197, height: 133, sampling, script });
      });
    }

    for (const [name, options] of Object.entries({
      'a restart after every unit': { restart: 1 },
      'restarts within rows, and fill bytes': { restart: 7, fill: 3 },
      'more blocks without detail than one code counts': { width: 1600, height: 1400, flat: true },
    })) {
      it(`reads ${name}`, () =>
        expectAsSequential({ ...size, sampling: SAMPLINGS['4:2:0'], script, ...options }));
    }

    const whole = randomJpeg({ ...size, sampling: SAMPLINGS['4:2:0'], script });
    const withScript = (script) => randomJpeg({ ...size, sampling: SAMPLINGS['4:2:0'], script });
    const scanAt = (nth) =>
      [...whole.keys()].filter((at) => whole[at] === 0xff && whole[at + 1] === 0xda)[nth];

    it("reads none of the brightness's detail at an eighth", async () => {
      const damaged = whole.slice().fill(0x55, scanAt(9) + 20, scanAt(9) + 200);
      expectAlike(await reduceJpeg(damaged, 1 / 8, 'srgb'), await reduceJpeg(whole, 1 / 8, 'srgb'));
      expect(await reduceJpeg(damaged, 1 / 4, 'srgb')).to.equal(undefined);
    });

    const manyScans = Array.from({ length: 63 }, (_, n) => `0:${n + 1}-${n + 1}:0`).join(' ');
    for (const [name, bytes] of Object.entries({
      'is cut off in a scan': whole.slice(0, -999),
      'is cut off between scans': whole.slice(0, scanAt(9)),
      'ends before its last scan': withScript(script.slice(0, script.lastIndexOf(' '))),
      'has a scan twice': withScript(`${script} 0:1-63:0+`),
      'refines what has not come': withScript('012:0-0:0 0:1-63:0+ 1:1-63:0 2:1-63:0'),
      'has the detail of two components in one scan': withScript('012:0-0:0 0:1-63:0 12:1-63:0'),
      'has over 64 scans': withScript(`012:0-0:0 ${manyScans} 1:1-63:0 2:1-63:0`),
      'has a damaged first scan': whole.slice().fill(0, scanAt(0) + 40, scanAt(0) + 99),
    })) {
      it(`leaves one to the browser that ${name}`, async () =>
        expect(await reduceJpeg(bytes, 1 / 8, 'srgb')).to.equal(undefined));
    }
  });

  describe('leaves to the browser', () => {
    const sampling = SAMPLINGS['4:2:0'];
    const whole = randomJpeg({ ...size, sampling, restart: 26 });
    const markerAt = (marker) =>
      whole.findIndex((byte, at) => byte === marker && whole[at - 1] === 0xff);
    const frame = markerAt(0xc0);

    it('not the file that the others are made from', async () => {
      expect(await reduceJpeg(whole, 1 / 8, 'srgb')).to.include({ width: 52, height: 38 });
    });

    for (const [name, bytes] of Object.entries({
      'a sequential scan in a progressive file': whole.with(frame, 0xc2),
      'an arithmetic file': whole.with(frame, 0xc9),
      'a file of 12 bits': whole.with(frame + 3, 12),
      'a file that is taller than its scan': whole.with(frame + 4, 2),
      'a file that is shorter than its scan': whole.with(frame + 4, 0),
      'a short file that claims four billion pixels': whole
        .slice()
        .fill(0xff, frame + 4, frame + 8),
      'a first coefficient of 16 bits': whole.with(markerAt(0xc4) + 20, 16),
      'a file that is cut off': whole.slice(0, whole.length >> 1),
      'a file with no end': whole.slice(0, -2),
      'a restart out of turn': whole.with(markerAt(0xd3), 0xd4),
      'a scan with a stretch of zeros': whole
        .slice()
        .fill(0, markerAt(0xd1) + 9, markerAt(0xd1) + 99),
      '4:1:0': randomJpeg({ ...size, sampling: sampling.with(0, [4, 2]) }),
    })) {
      it(name, async () => expect(await reduceJpeg(bytes, 1 / 8, 'srgb')).to.equal(undefined));
    }

    it('a profile that no canvas has, and any in a grey file', async () => {
      const grey = blobOf(randomJpeg({ ...size, sampling: SAMPLINGS.grey }));
      for (const file of [withProfile(blobOf(whole), 'swapped'), withProfile(grey, 'srgb')])
        expect(await reduceJpeg(await bytesOf(file), 1 / 8, 'srgb')).to.equal(undefined);
    });
  });

  it("takes the browser's own files", async () => {
    const file = await bytesOf(quadrants(160, 80, 'image/jpeg'));
    expect(await reduceJpeg(file, 1 / 8, 'srgb')).to.include({ width: 20, height: 10 });
  });

  it('names the space of a profile, where `ImageData` has it', async () => {
    const file = await quadrants(160, 80, 'image/jpeg');
    const spaceOf = async (blob) =>
      (await reduceJpeg(await bytesOf(blob), 1 / 8, 'srgb')).colorSpace ?? 'srgb';
    expect(await spaceOf(file)).to.equal('srgb');
    expect(await spaceOf(withProfile(file, 'srgb'))).to.equal('srgb');
    const hasP3 = 'colorSpace' in ImageData.prototype;
    expect(await spaceOf(withProfile(file, 'display-p3'))).to.equal(hasP3 ? 'display-p3' : 'srgb');
  });

  for (const profile of ['srgb', 'display-p3']) {
    it(`gives the browser's colours for a profile of ${profile}`, async () => {
      for (const color of ['#c83232', '#46a05a', '#3c50b4', '#0c0a14', '#f00']) {
        const file = await withProfile(await solid(color, 64, 64, 'image/jpeg'), profile);
        const bitmap = await createImageBitmap(
          await reduceJpeg(await bytesOf(file), 1 / 8, 'srgb'),
        );
        expectColor(centre(await pixelsOf(bitmap)), centre(await pixelsOf(file)), ROUNDING.max);
        bitmap.close();
      }
    });
  }
});
