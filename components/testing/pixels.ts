import { providerOf } from '../../src/image/request/image-provider.js';
import type { LayerView } from '../layer-view/layer-view.js';
import type { MozImg } from '../moz-img/moz-img.js';
import { settled } from './settled.js';

/**
 * How much two pictures may differ, in channel levels from 0 to 255. By default they must be equal.
 */
export interface Tolerance {
  /** The largest difference that is allowed in any channel of a pixel. */
  readonly max?: number;
  /** How many pixels may differ by more than `max`. The default is 0. */
  readonly pixels?: number;
  /**
   * The largest mean difference that is allowed, over all channels. There is no limit by default.
   */
  readonly mean?: number;
}

/** How much two pictures differ, in channel levels from 0 to 255. */
export interface Difference {
  /** The largest difference in any channel of any pixel. */
  readonly max: number;
  /** The mean difference over all channels of all pixels. */
  readonly mean: number;
}

/**
 * Returns the pixels of a view's snapshot, of a `<moz-img>` at the size it was decoded, or of a
 * file, a URL, a canvas or a bitmap.
 *
 * @example
 * const { data, width } = await pixelsOf(img);
 */
export async function pixelsOf(
  source: LayerView | MozImg | ImageBitmapSource | URL | string,
): Promise<ImageData> {
  if (typeof source === 'string' || source instanceof URL) {
    const response = await fetch(source);
    if (!response.ok) throw new Error(`${source} answered ${response.status}`);
    return pixelsOf(await response.blob());
  }
  const { localName } = Object(source) as Element;
  if (localName === 'layer-view' || localName === 'moz-img') {
    await settled(source as Element);
    // The snapshot goes through a PNG, as an expected picture does, since WebKit's PNG decoder
    // rounds translucent pixels in its own way.
    if (localName === 'layer-view') return pixelsOf(await (source as LayerView).toBlob());
    const { picture } = providerOf(source)!.shown;
    if (!picture) throw new Error(`<moz-img src="${(source as MozImg).src}"> shows no picture`);
    return pixelsOf(picture);
  }
  const bitmap = await createImageBitmap(source as ImageBitmapSource);
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d', {
    willReadFrequently: true,
  })!;
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return context.getImageData(0, 0, width, height);
}

function checkSizes(a: ImageData, b: ImageData, what: string): void {
  if (!a?.data || !b?.data) throw new TypeError('Expected two ImageData: await pixelsOf() for one');
  if (a.width === b.width && a.height === b.height) return;
  throw new Error(`${what} differ in size: ${a.width}×${a.height} against ${b.width}×${b.height}`);
}

/** Measures how much two pictures of the same size differ. */
export function difference(a: ImageData, b: ImageData): Difference {
  checkSizes(a, b, 'The pictures');
  const [ours, theirs] = [a.data, b.data];
  let [max, sum] = [0, 0];
  for (let at = 0; at < ours.length; at++) {
    const off = Math.abs(ours[at]! - theirs[at]!);
    max = Math.max(max, off);
    sum += off;
  }
  return { max, mean: sum / ours.length };
}

/**
 * Throws if the pictures differ by more than `tolerance`. The message starts with `what`, and says
 * how many pixels differ, where, and by how much.
 *
 * @example
 * expectAlike(await pixelsOf(view), await pixelsOf('expected.png'), { max: 2 });
 */
export function expectAlike(
  actual: ImageData,
  expected: ImageData,
  tolerance: Tolerance = {},
  what = 'The pictures',
): void {
  const { max = 0, pixels = 0, mean = Infinity } = tolerance;
  if (typeof tolerance !== 'object' || !(max >= 0 && pixels >= 0 && mean >= 0))
    throw new TypeError('A tolerance is { max, pixels, mean }, each a number, 0 or more');
  checkSizes(actual, expected, what);
  const found = difference(actual, expected);
  if (found.mean <= mean && found.max <= max) return;

  const { width, height } = actual;
  let [count, worst, left, top, right, bottom] = [0, -1, width, height, 0, 0];
  for (let index = 0; index < width * height; index++) {
    let off = 0;
    for (let at = index * 4; at < index * 4 + 4; at++)
      off = Math.max(off, Math.abs(actual.data[at]! - expected.data[at]!));
    if (off === found.max && worst < 0) worst = index;
    if (off <= max) continue;
    const [x, y] = [index % width, Math.floor(index / width)];
    [left, top] = [Math.min(left, x), Math.min(top, y)];
    [right, bottom] = [Math.max(right, x + 1), y + 1];
    count++;
  }
  const faults = [
    count > pixels &&
      `${count} of ${width * height} pixels are off by more than ${max}, ` +
        `within ${right - left}×${bottom - top} at ${left}, ${top}`,
    found.mean > mean && `the mean difference is ${found.mean.toPrecision(3)}, above ${mean}`,
  ].filter(Boolean);
  if (faults.length === 0) return;
  const color = ({ data }: ImageData): string => data.subarray(worst * 4, worst * 4 + 4).join(' ');
  throw new Error(
    `${what} differ: ${faults.join(', and ')}. The worst, at ${worst % width}, ` +
      `${Math.floor(worst / width)}, is [${color(actual)}] where [${color(expected)}] was expected.`,
  );
}
