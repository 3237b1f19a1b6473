/** Imports the fills and strokes of shapes and text. */
import type { ShapeStyle } from '../../display-list/shapes.js';
import { widen, type Box } from '../../geometry/box.js';
import { IDENTITY, invert, multiply, type Matrix } from '../../geometry/matrix.js';
import type { DisplayItem, Paint } from '../../scene/display-item.js';
import { grouped, type Context } from './context.js';
import { gradientPaint } from './gradient.js';
import { maskedBy } from './masking.js';
import { patternPaint } from './pattern.js';
import { boxMatrix, colorOf, cssLength, diagonalOf, splitURL, transformField } from './values.js';

type Part = 'fill' | 'stroke';

/** A paint server: a gradient or an image, and the matrix that transforms it. */
export interface Server {
  readonly paint: Exclude<Paint, string>;
  readonly matrix: Matrix;
}

/** A colour, a paint server, or the items of a pattern's tiles, not yet clipped to the shape. */
export type Ink = string | Server | { readonly tiles: readonly DisplayItem[] };

/** The shape or run of text that is being painted. */
export interface Target {
  /** The element whose styles give the fill and the stroke. */
  readonly element: Element;
  /** The box of `objectBoundingBox` units, in user space. */
  readonly box: () => Box;
  readonly only?: Part;
  /** The matrix from the item's space to user space. A run of text has a space of its own. */
  readonly space?: Matrix;
  /** How many of the item's units make a user unit. */
  readonly zoom?: number;
}

const MAX_DASHES = 1024;

/** Returns the computed `fill` and `stroke`, with `context-fill` and `context-stroke` resolved. */
export function paintsOf(style: CSSStyleDeclaration, { paints }: Context): Record<Part, string> {
  const resolve = (value: string): string =>
    value.startsWith('context-')
      ? (paints?.[value.slice(8) as Part] ?? 'none')
      : colorOf(style, value);
  return { fill: resolve(style.fill), stroke: resolve(style.stroke) };
}

export function paintOrderOf({ paintOrder }: CSSStyleDeclaration): (Part | 'markers')[] {
  const named = paintOrder.match(/fill|stroke|markers/g) ?? [];
  return [...new Set([...named, 'fill', 'stroke', 'markers'])] as (Part | 'markers')[];
}

/** Returns the stroke's fields that differ from their defaults. */
function strokeStyleOf({ element, zoom = 1 }: Target, { importer, viewport }: Context): ShapeStyle {
  const style = importer.styleOf(element);
  const length = (value: string): number => cssLength(value.trim(), diagonalOf(viewport)) * zoom;
  const { strokeLinecap, strokeLinejoin, strokeDasharray } = style;
  const [strokeWidth, strokeMiterlimit] = [
    length(style.strokeWidth),
    Number(style.strokeMiterlimit),
  ];
  const stated = strokeDasharray === 'none' ? 0 : Number(element.getAttribute('pathLength'));
  const perUnit =
    stated > 0 ? ((element as SVGPathElement).getTotalLength?.() ?? stated) / stated : 1;
  const dashes = strokeDasharray.split(',', MAX_DASHES).map((dash) => length(dash) * perUnit);
  const dashed = dashes.every((dash) => dash >= 0) && dashes.some((dash) => dash > 0);
  const strokeDashoffset = dashed ? length(style.strokeDashoffset) * perUnit : 0;
  return {
    ...(strokeWidth !== 1 && { strokeWidth }),
    ...((strokeLinecap === 'round' || strokeLinecap === 'square') && { strokeLinecap }),
    ...((strokeLinejoin === 'round' || strokeLinejoin === 'bevel') && { strokeLinejoin }),
    ...(strokeMiterlimit !== 4 && { strokeMiterlimit: Math.max(1, strokeMiterlimit) }),
    ...(dashed && { strokeDasharray: dashes }),
    ...(strokeDashoffset && { strokeDashoffset }),
  };
}

/** Resolves a fill or stroke value. `reach` is how far outside the target's box it must cover. */
function inkOf(value: string, part: Part, target: Target, reach: number, context: Context): Ink {
  if (value === 'none') return value;
  const { importer } = context;
  const style = importer.styleOf(target.element);
  const opacity = Number(part === 'fill' ? style.fillOpacity : style.strokeOpacity);
  const [address, fallback] = splitURL(value) ?? [];
  if (address === undefined) return colorOf(style, value, opacity);

  const server = importer.find(address, /^(linearGradient|radialGradient|pattern)$/);
  if (!server && !fallback)
    importer.report.add(
      target.element,
      'omitted',
      `its ${part} names no gradient or pattern of the file`,
    );
  const box = target.box();
  const ink =
    server?.localName === 'pattern'
      ? patternPaint(server as SVGPatternElement, box, widen(box, reach), opacity, context)
      : server && gradientPaint(server as SVGGradientElement, box, opacity, context);
  return ink ?? (fallback && fallback !== 'none' ? colorOf(style, fallback, opacity) : 'none');
}

function fieldOf(ink: Ink, { space, box }: Target): Paint {
  if (typeof ink === 'string') return ink;
  // The tiles are separate items, so the shape itself is transparent and serves for hit tests.
  if ('tiles' in ink) return 'transparent';
  const { paint, matrix } = ink;
  if (!space) return { ...paint, ...transformField(matrix) };
  const units = paint.units === 'objectBoundingBox' ? boxMatrix(box())! : IDENTITY;
  const whole = multiply(invert(space)!, multiply(units, matrix));
  return { ...paint, units: 'userSpaceOnUse', ...transformField(whole) };
}

/**
 * Gives a shape or a run of text its fill and stroke. The result is one item, unless a pattern's
 * tiles add more.
 */
export function paintItems(bare: object, target: Target, context: Context): readonly DisplayItem[] {
  const { element, only, zoom = 1 } = target;
  const style = context.importer.styleOf(element);
  const paints = paintsOf(style, context);
  const stroked = paints.stroke !== 'none' && only !== 'fill';
  const pen = stroked ? strokeStyleOf(target, context) : { strokeWidth: 0 };
  const { strokeWidth = 1, strokeMiterlimit = 4 } = pen;
  const reach = (strokeWidth / zoom / 2) * Math.max(strokeMiterlimit, Math.SQRT2);
  const inks = {
    fill: only === 'stroke' ? 'none' : inkOf(paints.fill, 'fill', target, 0, context),
    stroke: strokeWidth > 0 ? inkOf(paints.stroke, 'stroke', target, reach, context) : 'none',
  };
  // `pointer-events` can make the inside of a shape hittable even when it has no fill.
  if (
    inks.fill === 'none' &&
    only !== 'stroke' &&
    /^(all|visible|(visible)?fill|bounding-box)$/i.test(style.pointerEvents)
  )
    inks.fill = 'transparent';
  const item = (fill: Paint, stroke: Paint, more?: object): DisplayItem =>
    ({
      ...bare,
      fill,
      ...(stroke !== 'none' && { stroke, ...pen }),
      ...(stroke !== 'none' &&
        !target.space &&
        style.vectorEffect === 'non-scaling-stroke' && { vectorEffect: style.vectorEffect }),
      ...more,
    }) as DisplayItem;

  const order =
    inks.stroke === 'none'
      ? ['fill' as const]
      : paintOrderOf(style).filter((part) => part !== 'markers');
  if (!Object.values(inks).some((ink) => typeof ink === 'object' && 'tiles' in ink)) {
    const strokeFirst = order[0] === 'stroke' ? { paintOrder: 'stroke' } : undefined;
    return [item(fieldOf(inks.fill, target), fieldOf(inks.stroke, target), strokeFirst)];
  }
  return order.flatMap((part) => {
    const ink = inks[part];
    const alone = (paint: Paint): DisplayItem =>
      part === 'fill' ? item(paint, 'none') : item('none', paint);
    if (ink === 'none') return [];
    const own = alone(fieldOf(ink, target));
    if (typeof ink === 'string' || !('tiles' in ink)) return [own];
    const area = widen(target.box(), reach + (target.space ? parseFloat(style.fontSize) : 0));
    return [...grouped(maskedBy(ink.tiles, [alone('#000')], area), { pointerEvents: 'none' }), own];
  });
}
