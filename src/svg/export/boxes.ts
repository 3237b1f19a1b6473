/** Writes the CSS-like items as SVG: boxes, their borders and shadows, and lines. */
import { dataOfShape } from '../../display-list/figure.js';
import { BLUR_REACH } from '../../display-list/leaf-geometry.js';
import type {
  BorderPrimitive,
  BoxShadowPrimitive,
  LinePrimitive,
  OutlinePrimitive,
  RectPrimitive,
} from '../../display-list/primitives.js';
import { boxOf, grow, intersect, isEmpty, translate, union } from '../../geometry/box.js';
import { invert, isAxisAligned, multiply, transformBox } from '../../geometry/matrix.js';
import {
  fourOf,
  inset,
  isSquare,
  mapFour,
  roundedBox,
  shapeOf,
  spread,
} from '../../geometry/rounded-box.js';
import { thicknessOf } from '../../items/border.js';
import { lineGeometry } from '../../items/line.js';
import { paintBorder } from '../../items/painters/paint-border.js';
import { cappedBlur, MAX_SHADOW_BLUR } from '../../render/blur-limits.js';
import { colorAs, decimal, element, grouped, transformOf, type Markup } from './markup.js';
import {
  blurFilter,
  boxElement,
  clippedTo,
  dataAround,
  shapeElement,
  snapping,
} from './outlines.js';
import { densityOf, type WriteContext } from './place.js';
import { Recorder } from './recorder.js';

export function rect(item: RectPrimitive, place: WriteContext): Markup {
  return boxElement(shapeOf(item), place, colorAs('fill', item.color));
}

export function border(item: BorderPrimitive | OutlinePrimitive, place: WriteContext): Markup {
  const density = densityOf(place);
  // CSS rounds a border's width down to whole device pixels.
  const thickness = mapFour(thicknessOf(item), (width, side) => {
    const pixels = width * (side % 2 ? density.x : density.y);
    return pixels > 1 && isAxisAligned(place.matrix)
      ? (width * Math.floor(pixels + 1e-6)) / pixels
      : width;
  });
  const [width] = thickness;
  const [color, style] = [fourOf(item.color ?? '#000'), fourOf(item.style ?? 'solid')];
  const outside = item.type === 'outline' ? width + (item.offset ?? 0) : 0;
  const outer = inset(shapeOf(item), fourOf(-outside));
  const middle = inset(outer, fourOf(width / 2));
  const edges = isSquare(outer) ? snapping(outer, place) : {};
  const plain = thickness.every(
    (each, side) => each === width && color[side] === color[0] && style[side] === 'solid',
  );
  // A plain border is written as a stroke, which stays visible when thin and is easy to edit.
  if (
    plain &&
    width > 0 &&
    !isEmpty(middle) &&
    outer.corners.every(({ x, y }) => x === y && (x === 0 || x > width / 2))
  )
    return shapeElement(middle, {
      fill: 'none',
      ...colorAs('stroke', color[0]),
      'stroke-width': width,
      ...(width * density.x >= place.file.scale && edges),
    });
  const recorder = new Recorder(place, place.area);
  paintBorder(recorder, { ...item, thickness });
  return recorder.markup;
}

export function boxShadow(item: BoxShadowPrimitive, place: WriteContext): Markup {
  const { offsetX = 0, offsetY = 0, color = '#000', inset: inside = false } = item;
  const deviation = cappedBlur(item.blur ?? 0, MAX_SHADOW_BLUR, densityOf(place).x) / 2;
  const box = shapeOf(item);
  const grown = spread(box, (item.spread ?? 0) * (inside ? -1 : 1));
  const shape = { ...grown, ...translate(grown, offsetX, offsetY) };
  const reach = deviation * BLUR_REACH;
  const region = intersect(grow(inside ? boxOf(item) : shape, reach), grow(place.area, reach));
  if (isEmpty(region)) return '';
  const paint = { ...colorAs('fill', color), filter: blurFilter(deviation, region, place) };
  const around = grow(union(union(region, shape), box), 1);
  const shadow = inside
    ? element('path', { d: dataAround(shape, around), 'fill-rule': 'evenodd', ...paint })
    : boxElement(shape, place, paint);
  const d = inside ? dataOfShape(box) : dataAround(box, around);
  return element('g', clippedTo(element('path', { d, 'clip-rule': 'evenodd' }), place), shadow);
}

/** Returns path data for the part of a wavy line from `start` to `end`. The wave begins at 0. */
function waveData(start: number, end: number, pitch: number, amplitude: number): string {
  const first = Math.floor(start / pitch) - 1;
  const halves = Math.ceil(end / pitch + 1 - first) * 2;
  const [quarter, half] = [decimal(pitch / 4), decimal(pitch / 2)];
  return `M${decimal(first * pitch)} 0q${quarter} ${decimal(-2 * amplitude)} ${half} 0${`t${half} 0`.repeat(halves - 1)}`;
}

export function line(item: LinePrimitive, place: WriteContext): Markup {
  const {
    x1,
    y1,
    x2,
    y2,
    style = 'solid',
    color = '#000',
    thickness = 1,
    amplitude = thickness,
  } = item;
  const { box, matrix } = lineGeometry(item);
  const shown = intersect(box, transformBox(invert(matrix)!, place.area));
  if (thickness === 0 || isEmpty(shown)) return '';
  const along = { ...place, matrix: multiply(place.matrix, matrix), area: shown };
  const stroke = { ...colorAs('stroke', color), 'stroke-width': thickness };
  const pitch = 4 * amplitude + 2 * thickness;
  if (style === 'wavy' && pitch * densityOf(along).x >= 1) {
    const wave = element('path', {
      d: waveData(shown.minX, shown.maxX, pitch, amplitude),
      fill: 'none',
      ...stroke,
    });
    return grouped(
      { transform: transformOf(matrix), ...clippedTo(shapeElement(roundedBox(box), {}), place) },
      wave,
    );
  }
  if (style !== 'dotted') {
    const dashes = style === 'dashed' && 3 * thickness;
    return element('line', {
      x1,
      y1,
      x2,
      y2,
      ...stroke,
      'stroke-dasharray': dashes,
      ...(style === 'wavy' ? { opacity: 0.5 } : snapping(box, along)),
    });
  }
  // Only whole dots are drawn. Some engines draw no cap on a dash with no length.
  const dots = Math.floor((box.maxX + thickness + 1e-6) / (2 * thickness));
  if (dots === 0) return '';
  return element('line', {
    x1: thickness / 2,
    x2: (2 * dots - 1) * thickness,
    transform: transformOf(matrix),
    ...stroke,
    'stroke-linecap': 'round',
    'stroke-dasharray': [thickness / 500, 2 * thickness - thickness / 500],
  });
}
