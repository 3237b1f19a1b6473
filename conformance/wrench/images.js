// A wrench scene names a file beside it, or a picture to be made up.
import { calls, unsupported } from './values.js';

const MAX_SIDE = 16384;

function checkerboard(values, on, off) {
  const [border, ...rest] = values;
  const [width, height, across, down] =
    rest.length === 2 ? [rest[0], rest[0], rest[1], rest[1]] : rest;
  const size = [2 * border + width * across, 2 * border + height * down];
  const colorAt = (x, y) => {
    if (Math.min(x, y, size[0] - 1 - x, size[1] - 1 - y) < border) return [255, 0, 0, 255];
    return (Math.floor((x - border) / width) + Math.floor((y - border) / height)) % 2 ? on : off;
  };
  return [...size, colorAt];
}

const MADE = {
  checkerboard: (values) => checkerboard(values, [255, 255, 255, 255], [127, 127, 127, 255]),
  'transparent-checkerboard': (values) => checkerboard(values, [255, 255, 255, 255], [0, 0, 0, 0]),
  'xy-gradient': ([width = 1000, height = 1000]) => [
    width,
    height,
    (x, y) => {
      const level = x % 100 < 3 || y % 100 < 3 ? 229.5 : 255;
      return [Math.floor((x / width) * level), 0, Math.floor((y / height) * level), 255];
    },
  ],
  'solid-color': ([
    red = 255,
    green = 255,
    blue = 255,
    alpha = 255,
    width = 1000,
    height = 1000,
  ]) => [width, height, () => [red, green, blue, alpha]],
};

async function fromFile(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} is missing`);
  const bitmap = await createImageBitmap(await response.blob(), { colorSpaceConversion: 'none' });
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  const { data } = context.getImageData(0, 0, width, height);
  const colorAt = (x, y) => {
    const [red, green, blue, alpha] = data.subarray((y * width + x) * 4, (y * width + x + 1) * 4);
    return [...[red, green, blue].map((channel) => (channel * alpha) / 255), alpha];
  };
  return [width, height, colorAt];
}

/** Wrench's colours are premultiplied, and WebRender takes a mask's red for its alpha. */
async function load(name, base, asMask) {
  const [[kind, values]] = calls(name);
  const [width, height, colorAt] = name.includes('(')
    ? (MADE[kind] ?? unsupported(`The image ${kind}`))(values.map(Number))
    : await fromFile(new URL(name, base));
  if (Math.max(width, height) > MAX_SIDE) unsupported(`An image of ${width} by ${height} pixels`);
  const pixels = new ImageData(width, height);
  for (let at = 0; at < width * height; at++) {
    const [red, green, blue, alpha] = colorAt(at % width, Math.floor(at / width));
    const scale = 255 / alpha;
    pixels.data.set(
      asMask ? [0, 0, 0, red] : [red * scale, green * scale, blue * scale, alpha],
      at * 4,
    );
  }
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d').putImageData(pixels, 0, 0);
  return { src: URL.createObjectURL(await canvas.convertToBlob()), width, height };
}

const known = new Map();

export function image(name, base, asMask = false) {
  const key = `${asMask} ${name.includes('(') ? name : new URL(name, base)}`;
  return known.get(key) ?? known.set(key, load(name, base, asMask)).get(key);
}
