/** Turns what the browser has parsed into numbers: lengths, colours, transforms and viewports. */
import { cssOf, rgbaOf } from '../../display-list/color.js';
import { isEmpty, rectOf, type Box, type Rect } from '../../geometry/box.js';
import { IDENTITY, multiply, sameMatrix, translation, type Matrix } from '../../geometry/matrix.js';
import type { Size } from '../../geometry/size.js';

const PERCENTAGE = 2; // SVGLength.SVG_LENGTHTYPE_PERCENTAGE
const ALIGN_NONE = 1; // SVGPreserveAspectRatio.SVG_PRESERVEASPECTRATIO_NONE, which the nine alignments follow
const SLICE = 2; // SVGPreserveAspectRatio.SVG_MEETORSLICE_SLICE

/** The viewport of lengths that are fractions of a bounding box. */
export const UNIT: Size = { width: 1, height: 1 };

/**
 * Recovers a number as it was written. The SVG DOM stores 32-bit floats, in which 0.1 is
 * 0.10000000149.
 */
export function tidy(value: number): number {
  const short = Number(value.toPrecision(7));
  return Math.fround(short) === value ? short : value;
}

/** Returns the normalized diagonal, which SVG uses for percentages that lie along neither axis. */
export function diagonalOf({ width, height }: Size): number {
  return Math.hypot(width, height) / Math.SQRT2;
}

/**
 * Parses a computed length: pixels, a percentage of `whole`, or their sum. A keyword gives `NaN`.
 */
export function cssLength(value: string, whole: number): number {
  if (!value.startsWith('calc('))
    return parseFloat(value) * (value.endsWith('%') ? whole / 100 : 1);
  const terms = value.slice(5, -1).replaceAll(' - ', ' + -').split(' + ');
  return terms.reduce((sum, term) => sum + cssLength(term, whole), 0);
}

export function isPercentage({ baseVal }: SVGAnimatedLength): boolean {
  return baseVal.unitType === PERCENTAGE;
}

/**
 * Reads a length attribute. Percentages are resolved here, since a copy's viewport differs from its
 * original's.
 */
export function svgLength(length: SVGAnimatedLength, whole: number): number {
  const { baseVal } = length;
  return isPercentage(length) ? (baseVal.valueInSpecifiedUnits * whole) / 100 : tidy(baseVal.value);
}

type Placed = Record<keyof Rect, SVGAnimatedLength>;

export function svgRect(element: Placed, { width, height }: Size): Rect {
  return {
    x: svgLength(element.x, width),
    y: svgLength(element.y, height),
    width: svgLength(element.width, width),
    height: svgLength(element.height, height),
  };
}

export function hasArea({ width, height }: Size): boolean {
  return width > 0 && height > 0;
}

export function colorOf(style: CSSStyleDeclaration, color: string, opacity = 1): string {
  const plain = /currentcolor/i.test(color) ? color.replace(/currentcolor/gi, style.color) : color;
  if (opacity >= 1) return plain;
  const [red, green, blue, alpha] = rgbaOf(plain);
  return cssOf([red, green, blue, alpha * opacity]);
}

/** The address in a computed `url()`, and what follows it. */
export function splitURL(value: string): [address: string, rest: string] | undefined {
  const [whole, address] = /^url\("((?:[^"\\]|\\.)*)"\)/.exec(value) ?? [];
  return whole ? [address!.replace(/\\(.)/g, '$1'), value.slice(whole.length).trim()] : undefined;
}

/**
 * Returns the matrix from `objectBoundingBox` units to user space, or `undefined` if the box has no
 * area.
 */
export function boxMatrix(box: Box): Matrix | undefined {
  const { x, y, width, height } = rectOf(box);
  return isEmpty(box) ? undefined : [width, 0, 0, height, x, y];
}

/** Returns an item's `transform` field, or no field for the identity. */
export function transformField(matrix: Matrix): { transform?: string } {
  return sameMatrix(matrix, IDENTITY) ? {} : { transform: `matrix(${matrix.join(', ')})` };
}

export function listMatrix(list: SVGAnimatedTransformList | undefined): Matrix {
  let product = IDENTITY;
  for (let index = 0; index < (list?.baseVal.numberOfItems ?? 0); index++) {
    const { a, b, c, d, e, f } = list!.baseVal.getItem(index).matrix;
    product = multiply(product, [tidy(a), tidy(b), tidy(c), tidy(d), tidy(e), tidy(f)]);
  }
  return product;
}

function cssMatrix(transform: string, { width, height }: Size): Matrix {
  const absolute = transform.replace(/translate(\w*)\((.*?\)?)\)/g, (_, axis, inside: string) => {
    const [first, second = '0'] = inside.split(/,\s*/) as [string, string?];
    const [x, y] = axis === 'Y' ? ['0', first] : axis === 'Z' ? ['0', '0'] : [first, second];
    return `translate(${cssLength(x, width) || 0}px, ${cssLength(y, height) || 0}px)`;
  });
  const { a, b, c, d, e, f } = new DOMMatrixReadOnly(absolute);
  return [a, b, c, d, e, f];
}

/**
 * Returns the `translate`, `rotate` and `scale` properties as transform functions. Only a 2D
 * rotation is kept.
 */
function separateTransforms({ translate, rotate, scale }: CSSStyleDeclaration): string {
  const listed = (value: string): string =>
    value
      .match(/calc\(.*?\)|\S+/g)!
      .slice(0, 2)
      .join(', ');
  return [
    translate === 'none' ? '' : `translate(${listed(translate)})`,
    /^\S+deg$/.test(rotate) ? `rotate(${rotate})` : '',
    scale === 'none' ? '' : `scale(${listed(scale)})`,
  ].join('');
}

/** Returns an element's own transform. `box` gives its bounding box. */
export function matrixOf(
  element: Element,
  style: CSSStyleDeclaration,
  viewport: Size,
  box: () => Box,
): Matrix {
  const written = listMatrix((element as SVGGraphicsElement).transform);
  const [computed, separate] = [style.transform, separateTransforms(style)];
  if (written === IDENTITY && computed === 'none' && !separate) return IDENTITY;

  const onBox = style.transformBox !== 'view-box' && !isEmpty(box());
  const reference = onBox ? rectOf(box()) : { x: 0, y: 0, ...viewport };
  // A computed transform has six digits, too few for a geographic map, so the attribute is used
  // whenever the two agree. WebKit does not show the attribute in the computed style at all.
  const styled = computed === 'none' ? written : cssMatrix(computed, reference);
  const agrees = styled.every(
    (value, at) => Math.abs(value - written[at]!) <= Math.abs(value) / 1e5 + 1e-6,
  );
  let matrix = agrees ? written : styled;
  if (separate) matrix = multiply(cssMatrix(separate, reference), matrix);

  const [left = '', top = ''] = style.transformOrigin.match(/calc\(.*?\)|\S+/g) ?? [];
  const x = reference.x + (cssLength(left, reference.width) || 0);
  const y = reference.y + (cssLength(top, reference.height) || 0);
  return multiply(translation(x, y), multiply(matrix, translation(-x, -y)));
}

/** Converts `preserveAspectRatio` to an image item's `fit` and `position`. */
export function fitOf({ baseVal }: SVGAnimatedPreserveAspectRatio): {
  fit: 'fill' | 'contain' | 'cover';
  position: [x: number, y: number];
} {
  if (baseVal.align <= ALIGN_NONE) return { fit: 'fill', position: [0, 0] };
  const place = baseVal.align - ALIGN_NONE - 1;
  return {
    fit: baseVal.meetOrSlice === SLICE ? 'cover' : 'contain',
    position: [(place % 3) / 2, Math.floor(place / 3) / 2],
  };
}

export function viewBoxOf({ viewBox }: SVGFitToViewBox): Rect | undefined {
  const { x = 0, y = 0, width = 0, height = 0 } = viewBox.baseVal ?? {};
  const rect = { x: tidy(x), y: tidy(y), width: tidy(width), height: tidy(height) };
  return hasArea(rect) ? rect : undefined;
}

/** Fits a view box into a viewport whose top left is the origin. */
export function viewMatrix(
  viewBox: Rect | undefined,
  aspect: SVGAnimatedPreserveAspectRatio,
  { width, height }: Size,
): Matrix {
  if (!viewBox) return IDENTITY;
  const { fit, position } = fitOf(aspect);
  let [x, y] = [width / viewBox.width, height / viewBox.height];
  if (fit !== 'fill') x = y = fit === 'cover' ? Math.max(x, y) : Math.min(x, y);
  const left = (width - viewBox.width * x) * position[0] - viewBox.x * x;
  return [x, 0, 0, y, left, (height - viewBox.height * y) * position[1] - viewBox.y * y];
}

export function clipsOverflow(style: CSSStyleDeclaration): boolean {
  return style.overflowX !== 'visible' && style.overflowX !== 'auto';
}

export function rectPath({ x, y, width, height }: Rect): string {
  return `M${x} ${y}h${width}v${height}h${-width}z`;
}

export function rotation(degrees: number): Matrix {
  if (degrees === 0) return IDENTITY;
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [cos, sin, -sin, cos, 0, 0];
}

/**
 * Reads an element's rectangle, whose lengths are fractions of `box` if given, or else user units.
 */
export function regionOf(element: Placed, box: Box | undefined, viewport: Size): Rect {
  if (!box) return svgRect(element, viewport);
  const [part, { x, y, width, height }] = [svgRect(element, UNIT), rectOf(box)];
  return {
    x: x + part.x * width,
    y: y + part.y * height,
    width: part.width * width,
    height: part.height * height,
  };
}
