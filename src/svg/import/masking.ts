/**
 * Imports `clip-path` and `mask`. A single plain shape becomes a clip. Anything else becomes a
 * group above the contents that erases them outside the mask, so a mask is made of ordinary items
 * too.
 */
import { rgbaOf } from '../../display-list/color.js';
import { boxOf, encloses, isEmpty, rectOf, type Box, type Rect } from '../../geometry/box.js';
import { IDENTITY, invert, multiply, type Matrix } from '../../geometry/matrix.js';
import type { Clip, DisplayItem, FilterPrimitive } from '../../scene/display-item.js';
import { matrixOf as parseMatrix } from '../../scene/validate/css-values.js';
import { grouped, scaledBy, transformed, type Context } from './context.js';
import { withFields } from './fields.js';
import { pathOf, type Outline } from './outline.js';
import { paintedBox } from './picture.js';
import { Inexpressible } from './report.js';
import {
  boxMatrix,
  hasArea,
  matrixOf,
  rectPath,
  regionOf,
  splitURL,
  transformField,
} from './values.js';

type Items = readonly DisplayItem[];

/** A colour matrix that sets the alpha of an opaque image to 1 minus its luminance. */
const DARKNESS = [...Array<number>(15).fill(0), -0.2125, -0.7154, -0.0721, 1, 0];

/** Matches the fields that an item may have and still be converted to a clip. */
const PLAIN_FIELDS =
  /^(type|items|transform|d|points|closed|x|y|width|height|radius|fill|fillRule)$/;

/**
 * Returns the equivalent clip if the items are a single opaque shape, which for a luminance mask
 * must also be white.
 */
function asClip(items: Items, byLuminance: boolean, outer: Matrix = IDENTITY): Clip | undefined {
  const [item] = items;
  if (!item || items.length > 1 || !Object.keys(item).every((name) => PLAIN_FIELDS.test(name)))
    return undefined;
  const matrix = multiply(outer, parseMatrix(item.transform));
  if (item.type === 'group') return asClip(item.items, byLuminance, matrix);
  const { fill, fillRule } = item as { fill?: unknown; fillRule?: CanvasFillRule };
  if (typeof fill !== 'string' || fill === 'none') return undefined;
  if (Math.min(...rgbaOf(fill).slice(byLuminance ? 0 : 3)) < 1) return undefined;
  return {
    path: pathOf(item as Outline),
    ...(fillRule && { fillRule }),
    ...transformField(matrix),
  };
}

function blends(item: DisplayItem): boolean {
  return (
    item.type === 'group' &&
    (item.blendMode !== undefined || (!item.isolation && item.items.some(blends)))
  );
}

/**
 * Clips the items. In SVG a clip isolates blending, so the group is isolated if any item blends.
 */
function clipped(items: Items, clip: Clip | Clip[]): Items {
  const [only] = items;
  if (items.length === 1 && only!.type !== 'group' && !only!.transform)
    return withFields(items, { clip });
  return grouped(items, { clip, ...(items.some(blends) && { isolation: 'isolate' }) });
}

function erasedOutside(
  items: Items,
  mask: Items,
  region: Rect,
  luminance?: FilterPrimitive,
): Items {
  const eraser = { blendMode: 'destination-out' } as const;
  // The covering rectangle reaches past the clip, so that its own edges never show.
  const margin = Math.max(region.width, region.height);
  const { x, y, width, height } = region;
  const cover = {
    type: 'rect',
    x: x - margin,
    y: y - margin,
    width: width + 2 * margin,
    height: height + 2 * margin,
    color: '#000',
  } as const;
  const unseen = luminance
    ? grouped([cover, ...mask], { ...eraser, pointerEvents: 'none', filter: [luminance] })
    : grouped([cover, ...grouped(mask, eraser)], { ...eraser, pointerEvents: 'none' });
  return grouped([...items, ...unseen], { isolation: 'isolate', clip: { path: rectPath(region) } });
}

/** Masks `items` by the alpha of `mask`. `area` bounds the mask, and is measured if not given. */
export function maskedBy(items: Items, mask: Items, area?: Box): Items {
  const clip = asClip(mask, false);
  if (clip) return clipped(items, clip);
  const box = area ?? paintedBox(mask);
  return isEmpty(box) || items.length === 0 ? [] : erasedOutside(items, mask, rectOf(box));
}

export function applyClip(
  items: Items,
  style: CSSStyleDeclaration,
  box: () => Box,
  outer: Context,
): Items {
  const { clipPath } = style;
  if (clipPath === 'none' || items.length === 0) return items;
  const { importer, viewport } = outer;
  const [address] = splitURL(clipPath) ?? [];
  if (address === undefined) throw new Inexpressible('its clip-path is one of CSS’s shapes');
  const element = importer.find<SVGClipPathElement>(address, /^clipPath$/);
  if (!element) return items;

  const own = importer.styleOf(element);
  const units =
    element.getAttribute('clipPathUnits') === 'objectBoundingBox' ? boxMatrix(box()) : IDENTITY;
  const matrix = units && multiply(matrixOf(element, own, viewport, box), units);
  if (!matrix || !invert(matrix)) return [];
  const context = scaledBy({ ...outer, clipping: true }, matrix);
  const shapes = importer.share(element, context, (inner) => importer.drawChildren(element, inner));
  const inside = maskedBy(items, transformed(shapes, matrix).items);
  return importer.follow(element, () => applyClip(inside, own, box, outer));
}

export function applyMask(
  items: Items,
  style: CSSStyleDeclaration,
  box: () => Box,
  outer: Context,
): Items {
  // WebKit exposes the `mask` attribute only through the computed shorthand.
  const value = /^(none)?$/.test(style.maskImage) ? style.mask : style.maskImage;
  if (!value.includes('(') || items.length === 0) return items;
  const { importer, viewport } = outer;
  const [address, more] = splitURL(value) ?? [];
  if (address === undefined || address.startsWith('data:') || more!.includes('('))
    throw new Inexpressible('its mask is made of CSS’s images');
  const element = importer.find<SVGMaskElement>(address, /^mask$/);
  if (!element) return items;

  const inUserSpace = element.getAttribute('maskUnits') === 'userSpaceOnUse';
  const units =
    element.getAttribute('maskContentUnits') === 'objectBoundingBox' ? boxMatrix(box()) : IDENTITY;
  if (!units || (!inUserSpace && isEmpty(box()))) return [];
  const region = regionOf(element, inUserSpace ? undefined : box(), viewport);
  const shared = importer.share(element, scaledBy(outer, units), (inner) =>
    importer.drawChildren(element, inner),
  );
  const mask = transformed(shared, units);
  if (!hasArea(region) || mask.items.length === 0) return [];

  const { maskType, colorInterpolation } = importer.styleOf(element);
  const byLuminance =
    (/alpha|luminance/.test(style.maskMode) ? style.maskMode : maskType) !== 'alpha';
  const clip = asClip(mask.items, byLuminance);
  if (clip)
    return clipped(
      items,
      encloses(boxOf(region), mask.box()) ? clip : [clip, { path: rectPath(region) }],
    );
  const linear =
    /linear/i.test(colorInterpolation) && ({ colorInterpolation: 'linearRGB' } as const);
  const luminance = { type: 'color-matrix', values: DARKNESS, ...linear } as const;
  return erasedOutside(items, mask.items, region, byLuminance ? luminance : undefined);
}
