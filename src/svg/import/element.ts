/** Draws one element: its content, then in SVG's order its filter, clip, mask, opacity, blend and transform. */

import { invert, multiply } from '../../geometry/matrix.js';
import type { DisplayItem } from '../../scene/display-item.js';
import { moveBox, NOTHING, scaledBy, type Context, type Drawing } from './context.js';
import { compositingOf, identityOf, pointerFieldsOf, withFields } from './fields.js';
import { applyFilter, filterRegionOf } from './filter.js';
import { drawImage } from './image.js';
import { applyClip, applyMask } from './masking.js';
import { drawForeignObject, pictureOfElement } from './picture.js';
import { Inexpressible } from './report.js';
import { drawShape } from './shape.js';
import { drawSwitch, drawUse, drawViewport, offsetOf, passesConditions } from './structure.js';
import { drawText } from './text.js';
import { listMatrix, matrixOf, transformField } from './values.js';

type Draw = (element: never, context: Context) => Drawing;

const drawGroup = (element: Element, context: Context): Drawing =>
  context.importer.drawChildren(element, context);

/** Elements that can be part of a clip path. */
const OUTLINES = /^(path|rect|circle|ellipse|line|polyline|polygon|text|use)$/;
const CONTAINERS = /^(g|a|svg|switch|symbol)$/;

/**
 * Returns the function that draws an element of this name. An element that has none is drawn only
 * through a reference, or never.
 */
function drawerOf(name: string): Draw | undefined {
  if (name === 'g' || name === 'a') return drawGroup;
  if (name === 'svg') return drawViewport;
  if (name === 'switch') return drawSwitch;
  if (name === 'use') return drawUse;
  if (name === 'text') return drawText;
  if (name === 'image') return drawImage;
  if (name === 'foreignObject') return drawForeignObject;
  return OUTLINES.test(name) ? drawShape : undefined;
}

function withEffects(element: Element, content: Drawing, context: Context): readonly DisplayItem[] {
  const style = context.importer.styleOf(element);
  let { items } = content;
  if (!context.clipping) items = applyFilter(items, style, content.box, context);
  items = applyClip(items, style, content.box, context);
  return context.clipping ? items : applyMask(items, style, content.box, context);
}

/**
 * Turns an element into items. Pass `draw` to supply the content of an element that is drawn only
 * through a reference, such as a `symbol`.
 */
export function drawElement(
  element: Element,
  outer: Context,
  draw = drawerOf(element.localName),
): Drawing {
  const { importer, clipping, viewport } = outer;
  const name = element.localName;
  if (name === 'flowRoot' && element.textContent.trim())
    importer.report.add(element, 'omitted', 'no browser draws the flowed text of SVG 1.2');
  if (!draw || (clipping && !OUTLINES.test(name)) || !passesConditions(element)) return NOTHING;
  const style = importer.styleOf(element);
  if (style.display === 'none' && name !== 'symbol') return NOTHING;

  const context = scaledBy(outer, listMatrix((element as SVGGraphicsElement).transform));
  const content = draw(element as never, context);
  // The clip, mask and filter of a `use` move with its `x` and `y`.
  const matrix = multiply(
    matrixOf(element, style, viewport, content.box),
    offsetOf(element, viewport),
  );
  if (!invert(matrix)) return NOTHING;

  let items: readonly DisplayItem[];
  try {
    items = withEffects(element, content, context);
  } catch (error) {
    if (!(error instanceof Inexpressible)) throw error;
    const region = filterRegionOf(style, content.box, context);
    items = pictureOfElement(element, content, region, error.message, context);
  }
  const container = CONTAINERS.test(name);
  const fields = {
    ...identityOf(element, context),
    ...transformField(matrix),
    ...(!clipping && compositingOf(style)),
    ...(!container && name !== 'use' && pointerFieldsOf(style)),
  };
  // A container with an id stays a group, even an empty one, so that it can be found and filled.
  const wrapped = (name === 'svg' || items !== content.items) && items[0]?.type === 'group';
  items =
    container && fields.id !== undefined && !wrapped
      ? [{ type: 'group', ...fields, items }]
      : withFields(items, fields);
  return { items, box: () => moveBox(matrix, content.box()) };
}
