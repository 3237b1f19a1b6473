// Opens files in the region decoder, and works out what each of their levels should be.
import { pixelsOf } from '../../components/testing/api.ts';
import { RegionDecoder } from '../../src/image/decode/regions/region-decoder.ts';
import { readHeader } from '../../src/image/formats/read-header.ts';
import { bytesOf } from './pictures.js';

export const blobOf = (bytes) => new Blob([bytes], { type: 'image/jpeg' });

const opened = [];

/** Closes the decoders of each test. */
export const useDecoders = () => afterEach(() => opened.splice(0).forEach((each) => each.close()));

/** A decoder that has none of the file yet. */
export function decoderFor(bytes, options) {
  const header = readHeader(bytes);
  const decoder = new RegionDecoder(header, {
    url: 'picture',
    colorSpace: 'srgb',
    expectedBytes: 0,
    maxPixels: Infinity,
    mayHold: () => true,
    ...options,
  });
  opened.push(decoder);
  return Object.assign(decoder, { width: header.width, height: header.height });
}

/** Unless told otherwise it may not be decoded whole, so a test cannot pass that way unawares. */
export async function open(file, { chunk = Infinity, ...options } = {}) {
  const bytes = file instanceof Uint8Array ? file : await bytesOf(file);
  const decoder = decoderFor(bytes, { maxPixels: 0, ...options });
  for (let at = 0; at < bytes.length; at += chunk)
    await decoder.append(bytes.subarray(at, at + chunk));
  await decoder.finish();
  return decoder;
}

export async function regionOf(decoder, region, request) {
  const bitmap = await decoder.decode(region, request);
  return pixelsOf(bitmap).finally(() => bitmap.close());
}

/** A whole level, put together from tiles of `side`. */
export async function levelOf(decoder, level, side = Infinity, request = undefined) {
  const [wide, tall] = [decoder.width, decoder.height].map((n) => Math.ceil(n / 2 ** level));
  const all = new ImageData(wide, tall);
  const tiles = [];
  for (let y = 0; y < tall; y += side) {
    for (let x = 0; x < wide; x += side)
      tiles.push({
        level,
        x,
        y,
        width: Math.min(side, wide - x),
        height: Math.min(side, tall - y),
      });
  }
  const place = async (tile) => {
    const { data, width, height } = await regionOf(decoder, tile, request);
    for (let y = 0; y < height; y++)
      all.data.set(
        data.subarray(y * width * 4, (y + 1) * width * 4),
        ((tile.y + y) * wide + tile.x) * 4,
      );
  };
  await Promise.all(tiles.map(place));
  return all;
}

/** What an `<img>` makes of a file. */
export async function shownBy(file) {
  const image = new Image();
  image.src = URL.createObjectURL(file instanceof Uint8Array ? blobOf(file) : await file);
  await new Promise((resolve, reject) =>
    Object.assign(image, { onload: resolve, onerror: reject }),
  );
  URL.revokeObjectURL(image.src);
  const { width, height } = image;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  context.drawImage(image, 0, 0);
  return context.getImageData(0, 0, width, height);
}

/** Each square of 2 to the `level` pixels of an opaque picture, averaged. Those that its edges cut are left out. */
export function meansOf({ data, width, height }, level) {
  const side = 2 ** level;
  const means = new ImageData(width >> level, height >> level);
  means.data.forEach((_, at) => {
    const [left, top] = [(at >> 2) % means.width, Math.floor((at >> 2) / means.width)];
    let sum = 0;
    for (let y = top * side; y < (top + 1) * side; y++)
      for (let x = left * side; x < (left + 1) * side; x++)
        sum += data[(y * width + x) * 4 + (at & 3)];
    means.data[at] = sum / side ** 2;
  });
  return means;
}

/** What a promise rejects with. */
export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail')),
    (error) => error,
  );
