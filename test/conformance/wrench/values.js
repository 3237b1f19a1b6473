// The small values of a wrench scene, as wrench/src/yaml_helper.rs in WebRender defines them.

export class Unsupported extends Error {}

export function unsupported(what) {
  throw new Unsupported(`${what} is not supported`);
}

export const numbers = (value) =>
  (typeof value === 'string' ? value.trim().split(/\s+/) : [value].flat()).map(Number);

export const pair = (value, otherwise) => (value === undefined ? otherwise : numbers(value));

/** A rectangle with a negative side is empty. */
export function rect(value) {
  const [x, y, width, height] = numbers(value);
  return { x, y, width: Math.max(0, width), height: Math.max(0, height) };
}

const NAMED = {
  red: '255 0 0',
  green: '0 255 0',
  blue: '0 0 255',
  white: '255 255 255',
  black: '0 0 0',
  yellow: '255 255 0',
  cyan: '0 255 255',
  magenta: '255 0 255',
  transparent: '255 255 255 0',
};

export function color(value = 'black') {
  const [red, green, blue, alpha = 1] = numbers(NAMED[value] ?? value);
  return `rgb(${red} ${green} ${blue} / ${alpha})`;
}

export function colors(value) {
  const one = typeof value === 'string' || typeof value[0] === 'number';
  return one ? color(value) : value.map(color);
}

export function radius(value) {
  if (value === undefined) return undefined;
  const corner = (each = 0) => (numbers(each).length === 2 ? numbers(each) : Number(each));
  if (Array.isArray(value) && value.length === 4)
    return [0, 1, 3, 2].map((index) => corner(value[index]));
  if (typeof value !== 'object' || Array.isArray(value)) return [corner(value)];
  return ['top-left', 'top-right', 'bottom-right', 'bottom-left'].map((name) =>
    corner(value[name]),
  );
}

/** `name(a, [b, c])` as its name and its arguments. */
export function calls(text) {
  return Array.from(text.matchAll(/([\w-]+)\s*(?:\(([^)]*)\))?/g), ([, name, inside = '']) => [
    name,
    (inside.match(/\[[^\]]*\]|[^,\s][^,]*/g) ?? []).map((each) =>
      each.startsWith('[') ? each.slice(1, -1).split(',').map(Number) : each.trim(),
    ),
  ]);
}

export const about = ([x, y], matrix) =>
  new DOMMatrix().translate(x, y).multiply(matrix).translate(-x, -y);

export const perspective = (distance) => Object.assign(new DOMMatrix(), { m34: -1 / distance });

/** Only rotations use the origin, they go the other way from CSS's, and the first function applies first. */
export function transform(value, origin) {
  if (numbers(value).length === 16 && numbers(value).every(Number.isFinite))
    return new DOMMatrix(numbers(value));
  if (Array.isArray(value))
    return value.reduce((all, each) => all.multiply(transform(each, origin)), new DOMMatrix());
  return calls(value).reduce((all, [name, given]) => {
    const [a, b, c] = given.map(Number);
    const none = new DOMMatrix();
    const turn = (...axis) => about(origin, none.rotateAxisAngle(...axis, -a));
    const steps = {
      translate: () => none.translate(a, b, c ?? 0),
      rotate: () => turn(0, 0, 1),
      'rotate-x': () => turn(1, 0, 0),
      'rotate-y': () => turn(0, 1, 0),
      'rotate-z': () => turn(0, 0, 1),
      scale: () => none.scale(a, b ?? a, c ?? 1),
      'scale-x': () => none.scale(a, 1),
      'scale-y': () => none.scale(1, a),
      'scale-z': () => none.scale(1, 1, a),
      skew: () => new DOMMatrix(`skew(${a}deg, ${b ?? 0}deg)`),
      'skew-x': () => none.skewX(a),
      'skew-y': () => none.skewY(a),
      perspective: () => perspective(a),
      identity: () => none,
    };
    return (steps[name] ?? unsupported(`The transform ${name}`))().multiply(all);
  }, new DOMMatrix());
}
