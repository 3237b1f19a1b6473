/** Checks the encoder's arguments and reads its option strings. */
import { area, type Size } from '../geometry/size.js';
import { ImageError } from '../image/image-error.js';
import { bytesPerPixel, INPUT_FORMAT_HOSTARGB, type Pixels } from './pixels.js';

export const MAX_PIXELS = 16384 * 16384;

/**
 * How long a worker may be unresponsive before it counts as dead. Filtering the rows of a PNG of
 * `MAX_PIXELS` blocks it for a long time.
 */
export const LONGEST_STEP_SECONDS = 120;

const MAX_INT = 2 ** 31 - 1;

export function invalid(message: string): never {
  throw new ImageError('NS_ERROR_INVALID_ARG', message);
}

function whole(name: string, value: unknown, min: number, max: number): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max)
    return value as number;
  return invalid(`${name} must be a whole number from ${min} to ${max}, not ${String(value)}`);
}

type Reader = (name: string, text: string) => number;

const count =
  (min: number, max: number): Reader =>
  (name, text) =>
    whole(name, /^\d+$/.test(text) ? Number(text) : `"${text}"`, min, max);

const oneOf =
  (words: Record<string, number>): Reader =>
  (name, text) =>
    Object.hasOwn(words, text)
      ? words[text]!
      : invalid(`${name} must be ${Object.keys(words).join(' or ')}, not "${text}"`);

/** Each option's parser and default value. */
const OPTIONS = {
  transparency: [oneOf({ yes: 1, no: 0, none: 0 }), 1],
  skipfirstframe: [oneOf({ yes: 1, no: 0 }), 0],
  frames: [count(1, MAX_INT >> 1), 1],
  plays: [count(0, MAX_INT), 0],
  delay: [count(0, 65535), 500],
  dispose: [oneOf({ none: 0, background: 1, previous: 2 }), 0],
  blend: [oneOf({ source: 0, over: 1 }), 0],
  xoffset: [count(0, MAX_INT), 0],
  yoffset: [count(0, MAX_INT), 0],
  quality: [count(0, 100), 92],
} as const;

export type OptionName = keyof typeof OPTIONS;
export type Options = Record<OptionName, number>;

/**
 * Parses `name=value` pairs separated by semicolons. A keyword becomes its number in the file
 * format.
 */
export function readOptions(text: string, allowed: readonly OptionName[]): Options {
  if (typeof text !== 'string')
    invalid(`The options must be a string such as "quality=80", not ${typeof text}`);
  const options = Object.fromEntries(
    Object.entries(OPTIONS).map(([name, [, value]]) => [name, value]),
  ) as Options;
  for (const pair of text.toLowerCase().split(';')) {
    if (pair.trim() === '') continue;
    const [given, ...value] = pair.split('=').map((part) => part.trim());
    const name = allowed.find((each) => each === given);
    if (!name)
      invalid(`"${given}" is not an option here (${allowed.join(', ') || 'there are none'})`);
    options[name] = OPTIONS[name][0](name, value.join('='));
  }
  return options;
}

export function checkSize(width: number, height: number, maxSide = MAX_INT): Size {
  const size = {
    width: whole('width', width, 1, maxSide),
    height: whole('height', height, 1, maxSide),
  };
  if (area(size) > MAX_PIXELS)
    invalid(`${width}×${height} is more than the limit of ${MAX_PIXELS} pixels`);
  return size;
}

export function checkFormat(format: number): number {
  return whole('The input format', format, 0, INPUT_FORMAT_HOSTARGB);
}

export type PixelData = ArrayBufferView | ArrayBuffer | readonly number[];

function asBytes(data: PixelData): Uint8Array {
  if (ArrayBuffer.isView(data))
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  if (!Array.isArray(data))
    invalid('data must be a typed array, an ArrayBuffer or an array of bytes');
  return Uint8Array.from(data, (byte, at) => whole(`data[${at}]`, byte, 0, 255));
}

/** Copies the pixels, so the caller may reuse its buffer at once. The last row needs no padding. */
export function takePixels(
  data: PixelData,
  length: number,
  size: Size,
  stride: number,
  format: number,
): Pixels {
  const bytes = asBytes(data);
  const rowBytes = size.width * bytesPerPixel(checkFormat(format));
  const needed = whole('stride', stride, rowBytes, MAX_INT) * (size.height - 1) + rowBytes;
  if (!Number.isInteger(length) || length > bytes.length) {
    invalid(`length is ${String(length)}, but data has ${bytes.length} bytes`);
  }
  if (length < needed)
    invalid(`length is ${length}, but ${size.height} rows at this stride take ${needed} bytes`);
  return { ...size, stride, format, data: bytes.slice(0, needed) };
}
