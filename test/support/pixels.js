import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { difference, pixelsOf } from '../../components/testing/api.ts';
import { frames } from './wait.js';

export { expectAlike } from '../../components/testing/api.ts';

export const RED = [255, 0, 0, 255];
export const GREEN = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];
export const WHITE = [255, 255, 255, 255];
export const CLEAR = [0, 0, 0, 0];

export const pixelsOfPng = (base64) => pixelsOf(`data:image/png;base64,${base64}`);

/** What the screen shows over each element's box, from one screenshot. */
export async function screenshots(...elements) {
  await frames(2);
  const screen = await pixelsOfPng(await executeServerCommand('screenshot'));
  return elements.map((element) => {
    const box = element.getBoundingClientRect();
    const [x, y, width, height] = [box.x, box.y, box.width, box.height].map((length) =>
      Math.round(length * devicePixelRatio),
    );
    return crop(screen, { x, y, width, height });
  });
}

export const screenshot = async (element) => (await screenshots(element))[0];

export function pixel({ data, width }, x, y) {
  const at = (y * width + x) * 4;
  return [...data.subarray(at, at + 4)];
}

/** What lies outside `image` is transparent. */
export function crop(image, { x, y, width, height }) {
  const part = new ImageData(width, height);
  const [left, right] = [Math.max(0, x), Math.min(image.width, x + width)];
  for (let row = Math.max(0, y); row < Math.min(image.height, y + height) && left < right; row++) {
    const pixels = image.data.subarray(
      (row * image.width + left) * 4,
      (row * image.width + right) * 4,
    );
    part.data.set(pixels, ((row - y) * width + left - x) * 4);
  }
  return part;
}

export const centre = (image) => pixel(image, image.width >> 1, image.height >> 1);

export function expectColor(actual, expected, tolerance = 0) {
  const off = Math.max(...actual.map((value, i) => Math.abs(value - expected[i])));
  expect(off, `[${actual}] against [${expected}]`).to.be.at.most(tolerance);
}

/**
 * For pictures whose edges are antialiased by different code: every value in `actual` lies between
 * those around the same place in `oracle`, and the whole differs less than a shift by one pixel would.
 */
export function expectAlikeButForEdges(actual, oracle, mean) {
  expect(difference(actual, oracle).mean, 'mean difference').to.be.at.most(mean);
  const row = oracle.width * 4;
  const steps = [-row, 0, row].flatMap((y) => [y - 4, y, y + 4]);
  const stray = actual.data.findIndex((value, at) => {
    if (Math.abs(value - oracle.data[at]) <= 2) return false;
    const around = steps.map((step) => oracle.data[at + step] ?? oracle.data[at]);
    return value < Math.min(...around) - 2 || value > Math.max(...around) + 2;
  });
  expect(stray, `a stray pixel at ${(stray % row) >> 2}, ${Math.floor(stray / row)}`).to.equal(-1);
}

export const setPixelRatio = (ratio) => executeServerCommand('pixel-ratio', ratio);
