// A wrench scene names a file beside it, or a picture to be made up.
import { calls, unsupported } from './values.js';

const MAX_SIDE = 16384;

/** Wrench's colours are premultiplied, and WebRender takes a mask's red for its alpha. */
const asPicture = ([red, green, blue, alpha]) => [
  ...[red, green, blue].map((channel) => (channel * 255) / alpha || 0),
  alpha,
];
const asMask = ([red]) => [0, 0, 0, red];

function canvasOf(width, height) {
  if (Math.max(width, height) > MAX_SIDE) unsupported(`An image of ${width} by ${height} pixels`);
  return new OffscreenCanvas(width, height).getContext('2d');
}

function fill(context, [red, green, blue, alpha], ...box) {
  context.clearRect(...box);
  context.fillStyle = `rgb(${red} ${green} ${blue} / ${alpha / 255})`;
  context.fillRect(...box);
}

function byPixel(width, height, colorAt) {
  const context = canvasOf(width, height);
  const pixels = new ImageData(width, height);
  for (let at = 0; at < width * height; at++)
    pixels.data.set(colorAt(at % width, Math.floor(at / width)), at * 4);
  context.putImageData(pixels, 0, 0);
  return context;
}

function checkerboard([border, ...rest], convert, off) {
  const [width, height, across, down] =
    rest.length === 2 ? [rest[0], rest[0], rest[1], rest[1]] : rest;
  const context = canvasOf(2 * border + width * across, 2 * border + height * down);
  if (border > 0)
    fill(context, convert([255, 0, 0, 255]), 0, 0, context.canvas.width, context.canvas.height);
  for (let square = 0; square < across * down; square++) {
    const [column, row] = [square % across, Math.floor(square / across)];
    const color = convert((column + row) % 2 ? [255, 255, 255, 255] : off);
    fill(context, color, border + column * width, border + row * height, width, height);
  }
  return context;
}

const MADE = {
  checkerboard: (values, convert) => checkerboard(values, convert, [127, 127, 127, 255]),
  'transparent-checkerboard': (values, convert) => checkerboard(values, convert, [0, 0, 0, 0]),
  'xy-gradient': ([width = 1000, height = 1000], convert) =>
    byPixel(width, height, (x, y) => {
      const level = x % 100 < 3 || y % 100 < 3 ? 229.5 : 255;
      return convert([Math.floor((x / width) * level), 0, Math.floor((y / height) * level), 255]);
    }),
  'solid-color'(
    [red = 255, green = 255, blue = 255, alpha = 255, width = 1000, height = 1000],
    convert,
  ) {
    const context = canvasOf(width, height);
    fill(context, convert([red, green, blue, alpha]), 0, 0, width, height);
    return context;
  },
};

async function fromFile(url, convert) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} is missing`);
  const bitmap = await createImageBitmap(await response.blob(), { colorSpaceConversion: 'none' });
  const { width, height } = bitmap;
  const context = canvasOf(width, height);
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  const { data } = context.getImageData(0, 0, width, height);
  return byPixel(width, height, (x, y) => {
    const [red, green, blue, alpha] = data.subarray((y * width + x) * 4, (y * width + x + 1) * 4);
    return convert([...[red, green, blue].map((channel) => (channel * alpha) / 255), alpha]);
  });
}

async function load(name, base, convert) {
  const [[kind, values]] = calls(name);
  const { canvas } = name.includes('(')
    ? (MADE[kind] ?? unsupported(`The image ${kind}`))(values.map(Number), convert)
    : await fromFile(new URL(name, base), convert);
  const { width, height } = canvas;
  const src = URL.createObjectURL(await canvas.convertToBlob());
  canvas.width = 0;
  return { src, width, height };
}

const known = new Map();

export function image(name, base, isMask = false) {
  const key = `${isMask} ${name.includes('(') ? name : new URL(name, base)}`;
  return known.get(key) ?? known.set(key, load(name, base, isMask ? asMask : asPicture)).get(key);
}
