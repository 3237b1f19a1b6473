/** A shape becomes one item, unless it has markers or a pattern, which are items beside it. */
import { boundsOfPath } from '../../display-list/paths.js';
import { boxOf, type Box } from '../../geometry/box.js';
import type { DisplayItem } from '../../scene/display-item.js';
import { NOTHING, once, type Context, type Drawing } from './context.js';
import { drawMarkers } from './markers.js';
import { outlineOf, pathOf, validPrefix, type Outline } from './outline.js';
import { paintItems, paintOrderOf } from './paint.js';

function boundingBox(outline: Outline): Box {
  return 'width' in outline ? boxOf(outline) : boundsOfPath(pathOf(outline));
}

function repaired(outline: Outline, element: Element, { importer }: Context): Outline {
  if (outline.type !== 'path') return outline;
  try {
    boundsOfPath(outline.d);
    return outline;
  } catch (error) {
    const reason = `the rest of its path data, since ${(error as Error).message}`;
    importer.report.add(element, 'omitted', reason);
    return { type: 'path', d: validPrefix(outline.d) };
  }
}

export function drawShape(element: Element, context: Context): Drawing {
  const { importer, viewport, clipping, referenced } = context;
  const style = importer.styleOf(element);
  const given = outlineOf(element, style, viewport, importer.sandbox.stylesPaths);
  if (!given) return NOTHING;
  const outline = repaired(given, element, context);
  const box = once(() => boundingBox(outline));
  if (referenced) importer.countText(pathOf(outline));
  if (style.visibility !== 'visible') return { items: [], box };

  const evenOdd = (clipping ? style.clipRule : style.fillRule) === 'evenodd';
  const shape = { ...outline, ...(evenOdd && { fillRule: 'evenodd' as const }) };
  if (clipping) return { items: [{ ...shape, fill: '#000' }], box };

  const markers = 'width' in outline ? [] : drawMarkers(outline, style, context);
  const paint = (only?: 'fill' | 'stroke'): readonly DisplayItem[] =>
    paintItems(shape, { element, box, only }, context);
  if (markers.length === 0) return { items: paint(), box };
  const order = paintOrderOf(style);
  const items =
    order[1] === 'markers'
      ? order.flatMap((part) => (part === 'markers' ? markers : paint(part)))
      : order[0] === 'markers'
        ? [...markers, ...paint()]
        : [...paint(), ...markers];
  return { items, box };
}
