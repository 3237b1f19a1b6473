/** Checks the arguments of a view's camera methods. Each check gives a plain copy, or throws. */
import type { Point, Rect } from '../../src/geometry/box.js';
import type { CameraPose } from '../../src/input/pose.js';
import * as is from '../../src/scene/validate/field-checks.js';

const { coordinate, length, positive } = is;

const named =
  <Value>(name: string, check: is.Check) =>
  (value: Value): Value =>
    is.argument(name, () => check(value)) as Value;

export const pose = named<Partial<CameraPose>>(
  'The camera',
  is.record({}, { x: coordinate, y: coordinate, zoom: positive, rotation: coordinate }),
);

export const rect = named<Rect>('The rectangle', is.rect);

export const moveOptions = named<{ duration?: number }>(
  'The options',
  is.record({}, { duration: length }),
);

export const fitOptions = named<{ padding?: number; duration?: number }>(
  'The options',
  is.record({}, { padding: length, duration: length }),
);

/** Accepts any object with an `x` and a `y`, such as a DOMPoint, a hit or an item. */
export const point = named<Point>('The point', (value) => {
  const { x, y } = Object(value) as Point;
  return { x: is.at('x', () => coordinate(x)), y: is.at('y', () => coordinate(y)) };
});

export function element(value: Element, tag?: string): void {
  if (value?.nodeType !== Node.ELEMENT_NODE || (tag && value.localName !== tag))
    throw new TypeError(`Expected ${tag ? `a <${tag}>` : 'an element'}, not ${is.show(value)}`);
}
