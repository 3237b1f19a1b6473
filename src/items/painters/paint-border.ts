/**
 * Paints borders and outlines in CSS's styles. Where CSS leaves the look to the browser, it follows
 * Firefox.
 */
import { boxOf, isEmpty } from '../../geometry/box.js';
import { cornersOf, cut, excess, type HalfPlane, type Polygon } from '../../geometry/polygon.js';
import {
  fourOf,
  inset,
  isSquare,
  mapFour,
  type Four,
  type RoundedBox,
} from '../../geometry/rounded-box.js';
import { cssOf, rgbaOf } from '../../display-list/color.js';
import { thicknessOf } from '../border.js';
import type {
  BorderPrimitive,
  BorderStyle,
  OutlinePrimitive,
} from '../../display-list/primitives.js';
import type { Brush } from '../../render/raster/brush.js';
import { setDashes } from './paint-line.js';
import { traceFromTop, tracePolygon } from '../../render/raster/trace.js';

interface Ring {
  readonly outer: RoundedBox;
  readonly widths: Four<number>;
  /**
   * The fraction of each drawn width that the side really covers. It is below 1 for a side that was
   * widened to a pixel.
   */
  readonly coverage: Four<number>;
}

/** A dashed side that is at most this many widths long has no room for a gap. */
const MAX_UNBROKEN_SIDE = 4;

/** Builds the ring, widening thin sides to a pixel, since a canvas may miss a sliver altogether. */
function ringOf({ density }: Brush, outer: RoundedBox, given: Four<number>): Ring {
  const widths = mapFour(given, (width, side) => {
    const [pixel, room] =
      side % 2
        ? [1 / density.x, outer.maxX - outer.minX]
        : [1 / density.y, outer.maxY - outer.minY];
    return width && Math.max(width, Math.min(pixel, room / 2));
  });
  return { outer, widths, coverage: mapFour(given, (width, side) => width / widths[side]!) };
}

/**
 * Returns the lit or shaded colour of a raised or sunken border. Black is replaced with greys,
 * since it would show no relief.
 */
function shade(color: string, lit: boolean): string {
  const [red, green, blue, alpha] = rgbaOf(color);
  if (red + green + blue === 0) return cssOf(lit ? [0.7, 0.7, 0.7, alpha] : [0.3, 0.3, 0.3, alpha]);
  return lit ? color : cssOf([(red * 2) / 3, (green * 2) / 3, (blue * 2) / 3, alpha]);
}

/** The part of the box that is nearer to this side than to any other, in units of their widths. */
function wedge({ outer, widths }: Ring, side: number): Polygon {
  const [top, right, bottom, left] = widths;
  const distances: Four<HalfPlane> = [
    [0, 1 / top, -outer.minY / top],
    [-1 / right, 0, outer.maxX / right],
    [0, -1 / bottom, outer.maxY / bottom],
    [1 / left, 0, -outer.minX / left],
  ];
  // The wedge extends past the ring, so that the ring's edge is not antialiased twice.
  const around = inset(
    outer,
    mapFour(widths, (width) => -width),
  );
  return distances.reduce(
    (polygon, distance, other) =>
      other === side || widths[other] === 0
        ? polygon
        : cut(polygon, excess(distance, distances[side]!)),
    cornersOf(around),
  );
}

/** Starts a path for the band between two fractions of the ring's width. */
function traceBand(brush: Brush, { outer, widths }: Ring, from: number, to: number): void {
  const edge = (fraction: number): RoundedBox =>
    inset(
      outer,
      mapFour(widths, (width) => {
        const depth = width * fraction;
        return brush.snaps && width >= 2 ? Math.round(depth) : depth;
      }),
    );
  brush.trace(edge(from), edge(to));
}

function perimeter({ minX, minY, maxX, maxY, corners }: RoundedBox): number {
  // Ramanujan's approximation of an ellipse.
  const arc = (a: number, b: number): number =>
    (Math.PI / 4) * (3 * (a + b) - Math.sqrt((3 * a + b) * (a + 3 * b)));
  const straight = 2 * (maxX - minX + maxY - minY);
  return corners.reduce((sum, { x, y }) => sum - x - y + arc(x, y), straight);
}

/**
 * Strokes a dashed or dotted side. The spacing is adjusted so that a dash or a dot lies at each end
 * of the side, or so that the pattern closes around a rounded ring.
 */
function strokeSide(brush: Brush, ring: Ring, side: number, style: BorderStyle): void {
  const { context } = brush;
  const { outer, widths, coverage } = ring;
  const width = widths[side]!;
  // Dots that are smaller than a pixel have no shape to show.
  const dotted = style === 'dotted' && coverage[side] === 1;
  const middle = inset(
    outer,
    mapFour(widths, (each) => each / 2),
  );
  const period = width * coverage[side]! * (style === 'dotted' ? 2 : 6);
  context.beginPath();
  let pitch: number;
  if (isSquare(outer)) {
    const ends = dotted ? middle : outer;
    const [from, to] = side % 2 ? [ends.minY, ends.maxY] : [ends.minX, ends.maxX];
    const across = [middle.minY, middle.maxX, middle.maxY, middle.minX][side]!;
    const point = (along: number): [number, number] =>
      side % 2 ? [across, along] : [along, across];
    const last = dotted ? 0 : 0.5;
    pitch = (to - from) / (Math.max(1, Math.round((to - from) / period - last)) + last);
    if (!dotted && to - from <= MAX_UNBROKEN_SIDE * width) pitch = 2 * (to - from);
    context.moveTo(...point(from));
    context.lineTo(...point(to + pitch / 4));
  } else {
    traceFromTop(context, middle);
    pitch = perimeter(middle) / Math.max(1, Math.round(perimeter(middle) / period));
  }
  context.lineWidth = dotted ? width : Math.max(...widths) * (isSquare(outer) ? 1 : 1.25);
  setDashes(brush, pitch, dotted);
  context.stroke();
  // Dashes are clipped to the ring's edges. Dots are not, so that they stay round.
  if (!dotted) brush.cutTo(() => traceBand(brush, ring, 0, 1));
}

function paintSide(
  brush: Brush,
  ring: Ring,
  side: number,
  style: BorderStyle,
  color: string,
): void {
  const { context } = brush;
  const fill = (from: number, to: number, fillStyle: string): void => {
    traceBand(brush, ring, from, to);
    context.fillStyle = fillStyle;
    context.fill('evenodd');
  };
  context.globalAlpha *= ring.coverage[side]!;
  const topLeft = side === 0 || side === 3;
  if (style === 'dotted' || style === 'dashed') {
    brush.apart(ring.outer, (inner) => {
      inner.context.strokeStyle = color;
      strokeSide(inner, ring, side, style);
    });
  } else if (style === 'groove' || style === 'ridge') {
    const outerIsLit = topLeft === (style === 'ridge');
    fill(0, 0.5, shade(color, outerIsLit));
    fill(0.5, 1, shade(color, !outerIsLit));
  } else if (style === 'inset' || style === 'outset') {
    fill(0, 1, shade(color, topLeft === (style === 'outset')));
  } else if (style === 'double' && ring.widths[side]! * brush.density.x >= 3) {
    fill(0, 1 / 3, color);
    fill(2 / 3, 1, color);
  } else {
    fill(0, 1, color);
  }
}

export function paintBorder(brush: Brush, item: BorderPrimitive | OutlinePrimitive): void {
  const { scale } = brush;
  const inUnits = (length: number, side: number): number => length * (side % 2 ? scale.x : scale.y);
  // CSS rounds a border's width down to whole device pixels.
  const widths = mapFour(thicknessOf(item), (thickness, side) => {
    const width = inUnits(thickness, side);
    return brush.snaps && width >= 1 ? Math.floor(width + 1e-6) : width;
  });
  let outer = brush.shape(boxOf(item), item.radius);
  if (item.type === 'outline') {
    const offset = (side: number): number => inUnits(item.offset ?? 0, side);
    const whole = (length: number): number => (brush.snaps ? Math.trunc(length) : length);
    outer = inset(
      outer,
      mapFour(widths, (width, side) => -width - whole(offset(side))),
    );
  }
  const ring = ringOf(brush, outer, widths);
  const [styles, colors] = [fourOf(item.style ?? 'solid'), fourOf(item.color ?? '#000')];
  const sides = [0, 1, 2, 3].filter((side) => widths[side]! > 0);
  const [first] = sides;
  if (first === undefined || isEmpty(outer)) return;

  const [style, color] = [styles[first]!, colors[first]!];
  const alike = sides.every(
    (side) =>
      styles[side] === style &&
      colors[side] === color &&
      ring.coverage[side] === ring.coverage[first],
  );
  const even = sides.length === 4 && widths.every((width) => width === widths[0]);
  const inOnePiece =
    style === 'solid' ||
    (even && (style === 'double' || (/dashed|dotted/.test(style) && !isSquare(outer))));
  if (alike && inOnePiece) return paintSide(brush, ring, first, style, color);

  // The sides are summed on a separate surface, so that their antialiased edges leave no seam.
  const paintWedge = (inner: Brush, side: number): void => {
    paintSide(inner, ring, side, styles[side]!, colors[side]!);
    inner.cutTo((context) => tracePolygon(context, wedge(ring, side)));
  };
  brush.apart(outer, (sum) => {
    for (const side of sides) sum.apart(outer, (inner) => paintWedge(inner, side), 'plus-lighter');
  });
}
