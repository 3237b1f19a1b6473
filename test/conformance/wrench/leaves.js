// Wrench's drawing items as ours.
import { filtersOf } from './filters.js';
import { image } from './images.js';
import { color, colors, numbers, pair, radius, rect, unsupported } from './values.js';

function gradient(type, item) {
  const stops = item.stops.flatMap((offset, at) =>
    at % 2 ? [] : { offset: Number(offset), color: color(item.stops[at + 1]) },
  );
  const common = { stops, repeating: item.repeat === true };
  if (type === 'gradient')
    return { ...common, type: 'linear-gradient', from: pair(item.start), to: pair(item.end) };
  const center = pair(item.center);
  if (type === 'radial-gradient') return { ...common, type, center, size: pair(item.radius) };
  return { ...common, type, center, angle: (Number(item.angle) * 180) / Math.PI };
}

function tiling(size, spacing) {
  const [[width, height], [gapX, gapY]] = [size, pair(spacing, [0, 0])];
  return { width, height, gapX, gapY };
}

function gradientItem(item, bounds, type) {
  const box = rect(bounds);
  const tiled = item['tile-size'] ?? item['tile-spacing'];
  const tile =
    tiled && tiling(pair(item['tile-size'], [box.width, box.height]), item['tile-spacing']);
  return tile?.width === 0 || tile?.height === 0 ? [] : { ...gradient(type, item), ...box, tile };
}

async function border(item, bounds, _, base) {
  const kind = item['border-type'];
  // Wrench lists the sides' widths, and only those, anticlockwise.
  const [top, left = top, bottom = top, right = left] = numbers(item.width);
  const common = { ...rect(bounds), thickness: [top, right, bottom, left] };
  if (kind === 'normal')
    return {
      ...common,
      type: 'border',
      color: colors(item.color),
      style: item.style,
      radius: radius(item.radius),
    };
  // Wrench slices a source of a stated size, which is the box's by default. We slice a picture at its
  // own size, and a gradient at the box's.
  const source = kind === 'image' ? await image(item['image-source'], base) : common;
  for (const side of ['width', 'height']) {
    const stated = item[`image-${side}`] ?? Math.trunc(common[side]);
    if (stated !== source[side]) unsupported(`Slicing a ${side} of ${source[side]} as ${stated}`);
  }
  return {
    ...common,
    type: 'border-image',
    ...(kind === 'image' ? { src: source.src } : { gradient: gradient(kind, item) }),
    slice: item.slice ?? [top, left, bottom, right].map(Math.trunc),
    fill: item.fill,
    repeat: [item['repeat-horizontal'] ?? 'stretch', item['repeat-vertical'] ?? 'stretch'],
  };
}

function boxShadow(item, bounds) {
  const [offsetX, offsetY] = pair(item.offset, [0, 0]);
  return {
    type: 'box-shadow',
    ...rect(item['box-bounds'] ?? bounds),
    ...{ offsetX, offsetY, color: color(item.color), radius: radius(item['border-radius']) },
    blur: Number(item['blur-radius'] ?? 0),
    spread: Number(item['spread-radius'] ?? 0),
    inset: item['clip-mode'] === 'inset',
  };
}

function line(item, bounds) {
  const level = item.orientation === 'horizontal';
  const box = item.baseline === undefined ? rect(bounds) : undefined;
  const [start, length, edge, breadth] = box
    ? level
      ? [box.x, box.width, box.y, box.height]
      : [box.y, box.height, box.x, box.width]
    : [item.start, item.end - item.start, item.baseline, item.width];
  const middle = edge + breadth / 2;
  const [x1, y1, x2, y2] = level
    ? [start, middle, start + length, middle]
    : [middle, start, middle, start + length];
  const thickness = item.style === 'wavy' ? Math.min(breadth, item.thickness) : breadth;
  return {
    type: 'line',
    x1,
    y1,
    x2,
    y2,
    thickness,
    amplitude: (breadth - thickness) / 2,
    style: item.style,
    color: color(item.color),
  };
}

async function picture(item, _, __, base) {
  const { src, width, height } = await image(item.image ?? item.src, base);
  const tiled = item['stretch-size'] ?? item['tile-spacing'];
  const drawn = {
    type: 'image',
    src,
    ...rect([...numbers(item.bounds), width, height]),
    rendering: item.rendering,
    tile: tiled && tiling(pair(item['stretch-size'], [width, height]), item['tile-spacing']),
  };
  return item.color ? { type: 'group', tint: color(item.color), items: [drawn] } : drawn;
}

const LEAVES = {
  rect: (item, bounds) => ({ type: 'rect', ...rect(bounds), color: color(item.color) }),
  'clear-rect': (_, bounds) => ({ type: 'clear', ...rect(bounds) }),
  'hit-test': (_, bounds) => ({ type: 'hit-area', ...rect(bounds) }),
  'backdrop-filter': (item, bounds) => ({
    type: 'group',
    backdropFilter: filtersOf(item),
    clip: [rect(bounds)],
    items: [],
  }),
  gradient: gradientItem,
  'radial-gradient': gradientItem,
  'conic-gradient': gradientItem,
  'box-shadow': boxShadow,
  image: picture,
  border,
  line,
};

const SHORTHANDS = [
  'rect',
  'image',
  'text',
  'glyphs',
  'box-shadow',
  'border',
  'gradient',
  'radial-gradient',
  'conic-gradient',
];

export const typeOf = (item) => SHORTHANDS.find((name) => name in item) ?? item.type;

/** One item, or none. `base` is the scene's address. */
export async function leavesOf(item, base) {
  const type = typeOf(item);
  return [await LEAVES[type](item, item.type ? item.bounds : item[type], type, base)].flat();
}
