/** Reads the geometry of SVG's seven shapes, as the fields of an item and as path data. */
import type { Rect } from '../../geometry/box.js';
import type { Size } from '../../geometry/size.js';
import { parsePath } from '../../geometry/svg-path.js';
import { cssLength, diagonalOf, hasArea, rectPath, svgLength, tidy } from './values.js';

export type Outline =
  | { readonly type: 'path'; readonly d: string }
  | { readonly type: 'polyline'; readonly points: readonly number[]; readonly closed?: boolean }
  | ({ readonly type: 'ellipse' } & Rect)
  | ({
      readonly type: 'rect';
      readonly radius?: number | readonly [readonly [number, number]];
    } & Rect);

/**
 * Returns the path data before its first error. SVG draws that much, whereas an item would reject
 * the whole path.
 */
export function validPrefix(data: string): string {
  let d = '';
  const add =
    (command: string) =>
    (...numbers: number[]): void =>
      void (d += command + numbers.join(' '));
  try {
    parsePath(data, { moveTo: add('M'), lineTo: add('L'), curveTo: add('C'), close: add('Z') });
  } catch {
    // What came before the fault has been added.
  }
  return d;
}

function pathDataOf(element: Element, style: CSSStyleDeclaration, styled: boolean): string {
  // The computed value has fewer digits than the attribute, and is slow to serialize.
  const computed = styled && /^path\("(.*)"\)$/.exec(style.getPropertyValue('d'))?.[1];
  return computed || (element.getAttribute('d') ?? '');
}

/** Reads `rx` and `ry`. A radius that is `auto` takes the value of the other. */
function radiiOf(style: CSSStyleDeclaration, { width, height }: Size): [number, number] {
  const x = cssLength(style.getPropertyValue('rx'), width);
  const y = cssLength(style.getPropertyValue('ry'), height);
  return [(x >= 0 ? x : y) || 0, (y >= 0 ? y : x) || 0];
}

/**
 * Reads a geometry property. A computed value has only six digits, so the attribute is used
 * whenever the two agree.
 */
export function geometryOf(
  element: Element,
  style: CSSStyleDeclaration,
  name: string,
  whole: number,
): number {
  const written = Number(element.getAttribute(name) ?? NaN);
  const computed = cssLength(style.getPropertyValue(name), whole) || 0;
  return Math.abs(written - computed) <= Math.abs(computed) / 1e5 ? written : computed;
}

export function rectOfElement(element: Element, style: CSSStyleDeclaration, viewport: Size): Rect {
  return {
    x: geometryOf(element, style, 'x', viewport.width),
    y: geometryOf(element, style, 'y', viewport.height),
    width: geometryOf(element, style, 'width', viewport.width),
    height: geometryOf(element, style, 'height', viewport.height),
  };
}

/**
 * Reads a shape's outline, or returns `undefined` if SVG does not draw the shape. `styledPaths` is
 * whether any style sets `d`.
 */
export function outlineOf(
  element: Element,
  style: CSSStyleDeclaration,
  viewport: Size,
  styledPaths: boolean,
): Outline | undefined {
  const { width, height } = viewport;
  const name = element.localName;
  if (name === 'path') {
    const d = pathDataOf(element, style, styledPaths);
    return d.trim() ? { type: 'path', d } : undefined;
  }
  if (name === 'line') {
    const { x1, y1, x2, y2 } = element as SVGLineElement;
    const points = [x1, y1, x2, y2].map((each, at) => svgLength(each, at % 2 ? height : width));
    return { type: 'polyline', points };
  }
  if (name === 'polyline' || name === 'polygon') {
    const list = (element as SVGPolylineElement).points;
    const points = Array.from(list).flatMap(({ x, y }) => [tidy(x), tidy(y)]);
    if (points.length === 0) return undefined;
    return { type: 'polyline', points, ...(name === 'polygon' && { closed: true }) };
  }
  if (name === 'rect') {
    const rect = rectOfElement(element, style, viewport);
    const [rx, ry] = radiiOf(style, viewport);
    const [x, y] = [Math.min(rx, rect.width / 2), Math.min(ry, rect.height / 2)];
    const rounding = x > 0 && y > 0 && { radius: x === y ? x : ([[x, y]] as const) };
    return hasArea(rect) ? { type: 'rect', ...rect, ...rounding } : undefined;
  }
  const r = name === 'circle' && geometryOf(element, style, 'r', diagonalOf(viewport));
  const [rx, ry] = r === false ? radiiOf(style, viewport) : [r, r];
  const [cx, cy] = [
    geometryOf(element, style, 'cx', width),
    geometryOf(element, style, 'cy', height),
  ];
  const box = { x: cx - rx, y: cy - ry, width: rx * 2, height: ry * 2 };
  return hasArea(box) ? { type: 'ellipse', ...box } : undefined;
}

export function pathOf(outline: Outline): string {
  if (outline.type === 'path') return outline.d;
  if (outline.type === 'polyline')
    return `M${outline.points.join(' ')}${outline.closed ? 'z' : ''}`;
  const { x, y, width, height } = outline;
  const radius = outline.type === 'rect' ? outline.radius : ([[width / 2, height / 2]] as const);
  if (!radius) return rectPath(outline);
  const [rx, ry] = typeof radius === 'number' ? [radius, radius] : radius[0];
  const corner = (right: number, down: number): string =>
    `a${rx} ${ry} 0 0 1 ${right * rx} ${down * ry}`;
  const [across, along] = [width - 2 * rx, height - 2 * ry];
  const sides = [
    `h${across}`,
    corner(1, 1),
    `v${along}`,
    corner(-1, 1),
    `h${-across}`,
    corner(-1, -1),
  ];
  return `M${x + rx} ${y}${sides.join('')}v${-along}${corner(1, -1)}z`;
}
