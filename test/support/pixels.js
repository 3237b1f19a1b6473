import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { frames } from './wait.js';

export const RED = [255, 0, 0, 255];
export const GREEN = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];
export const WHITE = [255, 255, 255, 255];
export const CLEAR = [0, 0, 0, 0];

async function contextOfPng(base64) {
  const bitmap = await createImageBitmap(
    await (await fetch(`data:image/png;base64,${base64}`)).blob(),
  );
  const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d', {
    willReadFrequently: true,
  });
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return context;
}

export async function pixelsOfPng(base64) {
  const context = await contextOfPng(base64);
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
}

/** What the screen shows over each element's box, from one screenshot. */
export async function screenshots(...elements) {
  await frames(2);
  const context = await contextOfPng(await executeServerCommand('screenshot'));
  return elements.map((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return context.getImageData(
      ...[x, y, width, height].map((n) => Math.round(n * devicePixelRatio)),
    );
  });
}

export const screenshot = async (element) => (await screenshots(element))[0];

export function pixel({ data, width }, x, y) {
  const at = (y * width + x) * 4;
  return [...data.subarray(at, at + 4)];
}

export function crop(image, { x, y, width, height }) {
  const part = new ImageData(width, height);
  for (let row = 0; row < height; row++) {
    const start = ((y + row) * image.width + x) * 4;
    part.data.set(image.data.subarray(start, start + width * 4), row * width * 4);
  }
  return part;
}

export const centre = (image) => pixel(image, image.width >> 1, image.height >> 1);

export function expectColor(actual, expected, tolerance = 0) {
  const off = Math.max(...actual.map((value, i) => Math.abs(value - expected[i])));
  expect(off, `[${actual}] against [${expected}]`).to.be.at.most(tolerance);
}

/** The largest and the mean difference of any channel. */
export function difference(a, b) {
  expect([a.width, a.height], 'size').to.eql([b.width, b.height]);
  let max = 0;
  let sum = 0;
  for (let i = 0; i < a.data.length; i++) {
    const off = Math.abs(a.data[i] - b.data[i]);
    max = Math.max(max, off);
    sum += off;
  }
  return { max, mean: sum / a.data.length };
}

/** With no tolerance, the two must be equal. */
export function expectAlike(a, b, { max = 0, mean = max } = {}, what = 'pictures') {
  const found = difference(a, b);
  expect(found.max, `${what}: largest difference`).to.be.at.most(max);
  expect(found.mean, `${what}: mean difference`).to.be.at.most(mean);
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
