// A scene's data as HTML, CSS and SVG, for the browser to draw.
import { make } from './page.js';

const px = (value) => `${value ?? 0}px`;
const each = (value, write = String) => [value].flat().map(write).join(' ');
const kebab = (name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

function radii(radius = 0) {
  const corners = Array.isArray(radius) ? radius : [radius];
  return [0, 1]
    .map((axis) => corners.map((corner) => px(corner[axis] ?? corner)).join(' '))
    .join(' / ');
}

function gradient({ type, stops, repeating, angle, center, size }) {
  const at = center ? ` at ${each(center, px)}` : '';
  const shape = {
    'linear-gradient': `${angle ?? 180}deg`,
    'radial-gradient': `${size === undefined ? 'ellipse' : each(size, px)}${at}`,
    'conic-gradient': `from ${angle ?? 0}deg${at}`,
  }[type];
  const list = stops.map((stop) => (stop.color ? `${stop.color} ${stop.offset * 100}%` : stop));
  return `${repeating ? 'repeating-' : ''}${type}(${shape}, ${list})`;
}

const tiles = (tile) => ({ backgroundSize: tile && each([tile.width, tile.height], px) });

const shadow = ({ offsetX, offsetY, blur }) => each([offsetX, offsetY, blur], px);

const BOXES = {
  rect: ({ color }) => ({ background: color }),
  image: ({ src, fit, position, rendering, tile }) => ({
    ...(tile && { backgroundImage: `url(${src})`, ...tiles(tile) }),
    objectFit: fit,
    objectPosition: position && each(position, (part) => `${part * 100}%`),
    imageRendering: rendering,
  }),
  border: ({ thickness = 1, color = '#000', style = 'solid' }) => ({
    borderWidth: each(thickness, px),
    borderColor: each(color),
    borderStyle: each(style),
  }),
  outline: ({ thickness = 1, color = '#000', style = 'solid', offset }) => ({
    outline: `${px(thickness)} ${style} ${color}`,
    outlineOffset: px(offset),
  }),
  'border-image': (item) => ({
    borderStyle: 'solid',
    borderWidth: each(item.thickness, px),
    borderImageSource: item.src ? `url(${item.src})` : gradient(item.gradient),
    borderImageSlice: `${each(item.slice ?? item.thickness)} ${item.fill ? 'fill' : ''}`,
    imageRendering: item.rendering,
    borderImageRepeat: each(item.repeat ?? 'stretch'),
  }),
  'box-shadow': (item) => ({
    boxShadow: `${shadow(item)} ${px(item.spread)} ${item.color ?? '#000'} ${item.inset ? 'inset' : ''}`,
  }),
};

/** Markup inside an `<svg>` whose origin is its parent's. */
export function svgIn(parent, markup) {
  parent.insertAdjacentHTML(
    'beforeend',
    `<svg width="1000" height="1000" style="position: absolute; left: 0; top: 0; overflow: visible">${markup}</svg>`,
  );
}

const attributes = (fields) =>
  Object.entries(fields)
    .map(([name, value]) => `${kebab(name)}="${each(value)}"`)
    .join(' ');

/** Each clip is an element around the contents. */
function clipped(parent, clip) {
  return [clip ?? []]
    .flat()
    .reduce((outer, { x, y, width, height, radius, path, fillRule = 'nonzero', src, mode }) => {
      const element = make('div', { style: 'position: absolute; left: 0; top: 0' }, outer);
      if (src) {
        Object.assign(element.style, {
          width: '1000px',
          height: '1000px',
          maskMode: mode,
          maskRepeat: 'no-repeat',
        });
        Object.assign(element.style, {
          maskImage: `url(${src})`,
          maskPosition: each([x, y], px),
          maskSize: each([width, height], px),
        });
      } else {
        const inset = `inset(${each([y, -x - width, -y - height, x], px)} round ${radii(radius)})`;
        element.style.clipPath = path ? `path(${fillRule}, "${path}")` : inset;
      }
      return element;
    }, parent);
}

function branch(node, parent) {
  // WebKit does not blend an element that has no size.
  const element = make(
    'div',
    { style: 'position: absolute; left: 0; top: 0; width: 130px; height: 110px' },
    parent,
  );
  const {
    transform,
    opacity,
    transformStyle,
    backfaceVisibility,
    isolation,
    zIndex,
    blendMode,
    filter,
  } = node;
  Object.assign(element.style, {
    transform,
    opacity,
    transformStyle,
    backfaceVisibility,
    isolation,
    zIndex,
  });
  Object.assign(element.style, {
    mixBlendMode: blendMode,
    transformOrigin: each(node.transformOrigin ?? [0, 0], px),
    perspective: node.perspective && px(node.perspective),
    perspectiveOrigin: each(node.perspectiveOrigin ?? [0, 0], px),
  });
  let inner = clipped(element, node.clip);
  if (filter) inner = make('div', { style: `position: absolute; filter: ${filter}` }, inner);
  for (const child of [...(node.items ?? []), ...(node.children ?? [])]) asCss(child, inner);
}

export function asCss(node, parent) {
  if (!node.type || node.type === 'group') return branch(node, parent);
  const { type, clip, zIndex, ...fields } = node;
  const holder = clipped(parent, clip);
  if (type === 'path') return svgIn(holder, `<path ${attributes(fields)}/>`);
  const element = make(type === 'image' && !node.tile ? 'img' : 'div', {}, holder);
  Object.assign(element.style, {
    position: 'absolute',
    left: px(node.x),
    top: px(node.y),
    zIndex,
    boxSizing: 'border-box',
  });
  if (type === 'text') {
    element.textContent = node.text;
    return Object.assign(element.style, {
      font: node.font ?? '16px sans-serif',
      color: node.color,
      whiteSpace: 'pre',
    });
  }
  if (element.localName === 'img') element.src = node.src;
  const look = BOXES[type]?.(node) ?? { backgroundImage: gradient(node), ...tiles(node.tile) };
  Object.assign(element.style, {
    width: px(node.width),
    height: px(node.height),
    borderRadius: radii(node.radius),
    ...look,
  });
}
