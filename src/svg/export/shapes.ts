/** Writes shape items as the corresponding SVG elements. */
import type { Rgba } from '../../display-list/color.js';
import { kindOf } from '../../display-list/item-kind.js';
import type { PathData } from '../../display-list/paths.js';
import type {
  EllipsePrimitive,
  PathPrimitive,
  PolylinePrimitive,
  RectShapePrimitive,
  ShapePrimitive,
  ShapeStyle,
} from '../../display-list/shapes.js';
import { translate, widen, type Point } from '../../geometry/box.js';
import {
  greatestScale,
  IDENTITY,
  invert,
  multiply,
  transformPoint,
  translation,
} from '../../geometry/matrix.js';
import { shapeOf } from '../../geometry/rounded-box.js';
import { parsePath } from '../../geometry/svg-path.js';
import { dotsNear, sizeAt, type Points } from '../../items/points.js';
import { paintOrderOf } from '../../items/shape-style.js';
import { penSpace } from '../../items/shape.js';
import {
  colorAs,
  decimal,
  element,
  grouped,
  transformOf,
  type Attributes,
  type Markup,
} from './markup.js';
import { shapeElement } from './outlines.js';
import { styleOf } from './paints.js';
import { ORIGIN, sceneArea, sceneMatrix, type WriteContext } from './place.js';

/** Writes the element for a shape's outline, with `origin` subtracted from its coordinates. */
type Outline<Item> = (item: Item, origin: Point, attributes: Attributes) => Markup;

/**
 * Makes the writer for one type of shape. Markers are written as paths, since an SVG 1.1 marker
 * cannot take its shape's colour or reverse its direction.
 */
function shape<Item extends ShapePrimitive>(outline: Outline<Item>) {
  return (item: Item, place: WriteContext): Markup => {
    const { origin } = place;
    const kind = kindOf(item);
    const [own, ...markers] = kind.figures!(item, sceneMatrix(place), sceneArea(place));
    const start = own!.matrix;
    const box = translate(own!.measure.bounds, start[4] - origin.x, start[5] - origin.y);
    const margin = (kind.viewReach?.(item) ?? 0) * greatestScale(invert(place.matrix)!);
    const reach = widen(translate(kind.bounds(item), -origin.x, -origin.y), margin);
    const attributesOf = (style: ShapeStyle, toElement = IDENTITY): Attributes =>
      styleOf(style, { place, box, reach, toElement });
    const body = (style: ShapeStyle): Markup => outline(item, origin, attributesOf(style));
    if (markers.length === 0) return body(item);

    const marks = markers.flatMap(({ path, matrix, stretch = IDENTITY, style }) => {
      const placed = multiply(translation(-origin.x, -origin.y), multiply(matrix, stretch));
      const back = invert(placed);
      if (!back) return [];
      const paint = attributesOf({ ...style, strokeWidth: style.strokeWidth! / stretch[0] }, back);
      return [
        element('path', { d: (path as PathData).text, transform: transformOf(placed), ...paint }),
      ];
    });
    const [first, middle, last] = paintOrderOf(item);
    if (middle !== 'markers')
      return first === 'markers' ? [marks, body(item)] : [body(item), marks];
    return [body({ ...item, [last!]: 'none' }), marks, body({ ...item, [first!]: 'none' })];
  };
}

const pairs = (numbers: ArrayLike<number>, origin: Point): number[] =>
  Array.from(numbers, (value, at) => value - (at % 2 ? origin.y : origin.x));

/** Returns path data with `origin` subtracted from its coordinates. */
export function movedData(d: string, origin: Point): string {
  if (origin === ORIGIN) return d;
  let moved = '';
  const command =
    (letter: string) =>
    (...numbers: number[]): void => {
      moved += letter + pairs(numbers, origin).map(decimal).join(' ');
    };
  parsePath(d, {
    moveTo: command('M'),
    lineTo: command('L'),
    curveTo: command('C'),
    close: command('Z'),
  });
  return moved;
}

export const path = shape<PathPrimitive>(({ d }, origin, attributes) =>
  element('path', { d: movedData(d, origin), ...attributes }),
);

export const polyline = shape<PolylinePrimitive>(({ points, closed }, origin, attributes) =>
  element(closed ? 'polygon' : 'polyline', { points: pairs(points, origin), ...attributes }),
);

export const ellipse = shape<EllipsePrimitive>(({ x, y, width, height }, origin, attributes) => {
  const [rx, ry] = [width / 2, height / 2];
  return element('ellipse', {
    cx: x - origin.x + rx,
    cy: y - origin.y + ry,
    rx,
    ry,
    ...attributes,
  });
});

export const rectShape = shape<RectShapePrimitive>((item, origin, attributes) =>
  shapeElement(shapeOf({ ...item, x: item.x - origin.x, y: item.y - origin.y }), attributes),
);

export function points(item: Points, place: WriteContext): Markup {
  const [toPen, back] = penSpace(item, place.matrix)!;
  const { positions, color = '#000' } = item;
  const margin = item.measure.radius * Math.SQRT2 * greatestScale(back);
  const dots = dotsNear(item, sceneArea(place), margin).map((index) => {
    const center = {
      x: positions[index * 2]! - place.origin.x,
      y: positions[index * 2 + 1]! - place.origin.y,
    };
    const { x, y } = transformPoint(toPen, center);
    const size = sizeAt(item, index);
    const rgba =
      typeof color !== 'string' &&
      Array.from(color.subarray(index * 4, index * 4 + 4), (byte) => byte / 255);
    const fill = rgba && colorAs('fill', rgba as unknown as Rgba);
    return item.shape === 'square'
      ? element('rect', { x: x - size / 2, y: y - size / 2, width: size, height: size, ...fill })
      : element('circle', { cx: x, cy: y, r: size / 2, ...fill });
  });
  return grouped(
    { transform: transformOf(back), ...(typeof color === 'string' && colorAs('fill', color)) },
    dots,
  );
}
