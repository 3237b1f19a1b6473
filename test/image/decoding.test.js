// Files and faults that the decoders meet, with <img> as the oracle.
import { expect } from '@open-wc/testing';
import '../../components/moz-img/define.ts';
import { settled } from '../../components/testing/api.ts';
import { exifOf, ORIENTATION, withExif } from '../support/exif.js';
import { make, pictureSize, useStage } from '../support/page.js';
import { bytesOf, draw, pngChunk, quadrants, solid, stripes, u32 } from '../support/pictures.js';
import {
  centre,
  expectAlike,
  expectColor,
  pixel,
  screenshot,
  screenshots,
} from '../support/pixels.js';
import { serve } from '../support/server.js';
import { loaded, outcome } from '../support/wait.js';
import { fastTimers } from '../support/fast-timers.js';

/** A JPEG XL of 1600 by 1200 pixels of #c83232, from libjxl's `cjxl`. */
const JXL =
  '/wp6JQMBxYUIBgEAcAAAAMAMfEADJABLKDLd5IvmlcKJgoIAu/z/BSIAACRAmoCECVgB07wvBAApBSkFKQUpBSkFKQUpBSkFKQUpBSkFKQUpBSkFKQUpBSkFKQUpBSlF5RDlk2gGE/Y0AQApBSkFKQUpBSkFKQUpBSkFKQUpReUQ5ZNoBrOK4AAAKUXlEOWTaAZzoPsPEOWTaAY=';

async function sideBySide(file, width) {
  const attributes = { src: (await serve(file)).url, width, engine: 'managed', decoding: 'sync' };
  const pair = ['moz-img', 'img'].map((tag) => make(tag, attributes));
  const outcomes = await Promise.all(pair.map(async (each) => (await outcome(each)).type));
  expect(outcomes[0]).to.equal(outcomes[1]);
  return pair;
}

describe('decoding', () => {
  useStage();

  const turn = (...values) => values.map((value) => [ORIENTATION, value]);
  for (const [where, blocks] of Object.entries({
    'in the Exif directory': [exifOf([], turn(6))],
    'in the Exif directory, against the first': [exifOf(turn(1), turn(6))],
    'in the first directory, against the Exif one': [exifOf(turn(6), turn(1))],
    'in both directories': [exifOf(turn(6), turn(6))],
    'after an invalid one': [exifOf(turn(0), turn(6))],
    'twice in one directory': [exifOf(turn(1, 3))],
    'in a second block': [exifOf([]), exifOf(turn(6))],
  })) {
    it(`reads an orientation ${where} as <img> does, in a box that grows`, async () => {
      const pair = await sideBySide(
        await withExif(quadrants(1600, 800, 'image/jpeg'), ...blocks),
        60,
      );
      for (const width of [60, 280]) {
        for (const each of pair) each.width = width;
        await settled();
        const [ours, theirs] = await screenshots(...pair);
        expect([ours.width, ours.height]).to.eql([theirs.width, theirs.height]);
        expectColor(pixel(ours, 5, 5), pixel(theirs, 5, 5), 2);
      }
    });
  }

  for (const width of [150, 220, 300, 390]) {
    it(`shows no more false bands than <img> in fine stripes at ${width} of 1600 pixels`, async () => {
      const pair = await sideBySide(await stripes(1600, 800, 6, 3, 'image/jpeg'), width);
      const [ours, theirs] = (await screenshots(...pair)).map((shot) => {
        const levels = Array.from({ length: width - 12 }, (_, x) => pixel(shot, x + 6, 10)[0]);
        return Math.max(...levels) - Math.min(...levels);
      });
      expect(ours).to.be.at.most(theirs + 2);
    });
  }

  for (const [name, chunk] of Object.entries({
    'no gamma': [],
    'a linear gamma': pngChunk('gAMA', u32(100_000)),
  })) {
    it(`shows a translucent PNG with ${name} as <img> does`, async () => {
      const paint = (context) => {
        for (let n = 0; n < 64 * 64; n++) {
          context.fillStyle = `rgb(${n >> 6} ${(n >> 6) * 4} 9 / ${(n % 64) / 63})`;
          context.fillRect(n % 64, n >> 6, 1, 1);
        }
      };
      const bytes = await bytesOf(draw(64, 64, paint));
      const [head, rest] = [bytes.subarray(0, 33), bytes.subarray(33)];
      const file = new Blob([head, new Uint8Array(chunk), rest], { type: 'image/png' });
      const [ours, theirs] = await screenshots(...(await sideBySide(file, 64)));
      expectAlike(ours, theirs);
    });
  }

  it('holds a JPEG XL at the size of its box, where <img> shows it', async () => {
    const file = await (await fetch(`data:image/jxl;base64,${JXL}`)).blob();
    const [ours, theirs] = await sideBySide(file, 80);
    expect(ours.naturalWidth).to.equal(theirs.naturalWidth);
    if (!theirs.naturalWidth) return;
    expect(pictureSize(ours)).to.eql([80, 60]);
    expectColor(centre(await screenshot(ours)), [200, 50, 50, 255], 2);
  });

  it('shows an image whose worker is killed while it decodes', async () => {
    const { url } = await serve(await solid('#c83232', 2000, 1600, 'image/jpeg'));
    const { postMessage } = Worker.prototype;
    let restoreTimers;
    Worker.prototype.postMessage = function () {
      Worker.prototype.postMessage = postMessage;
      restoreTimers = fastTimers(1000);
      this.terminate();
    };
    const image = await loaded(make('moz-img', { src: url, width: 100, engine: 'managed' }));
    restoreTimers();
    expectColor(centre(await screenshot(image)), [200, 50, 50, 255], 2);
  });
});
