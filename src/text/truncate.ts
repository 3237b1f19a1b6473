/**
 * Applies `maxLines` and the ellipsis to a layout. This is not left to CSS, because the browser
 * does not report which characters it would hide.
 */
import { DEFAULT_FONT, measure } from '../display-list/text-layout.js';
import {
  edgeAt,
  extentOf,
  offsetBefore,
  slice,
  type Flow,
  type Fragment,
  type Line,
} from './fragments.js';
import { endOfSegment, segmentsOf } from './segments.js';

export const ELLIPSIS = '…';

/**
 * Returns the whole graphemes of a fragment that lie between the paragraph's starting edge and the
 * x coordinate `limit`.
 */
function keptOf(flow: Flow, fragment: Fragment, limit: number): Fragment[] {
  const { start, end, x, width } = fragment;
  if (flow.rtl ? x >= limit : x + width <= limit) return [fragment];
  if (flow.rtl ? x + width <= limit : x >= limit) return [];
  let cut = offsetBefore(flow, fragment, limit);
  if (fragment.rtl === flow.rtl) return cut > start ? [slice(flow, fragment, start, cut)] : [];
  if (Math.abs(edgeAt(flow, fragment, cut) - limit) > 0.02)
    cut = endOfSegment(segmentsOf(flow.text, 'grapheme'), cut);
  return cut < end ? [slice(flow, fragment, cut, end)] : [];
}

/** Removes a line's trailing spaces, which hang outside the line where it wraps. */
function withoutHangingSpace(flow: Flow, line: Line): Line {
  const end = line.start + flow.text.slice(line.start, line.end).trimEnd().length;
  const fragments = line.fragments.flatMap((each) =>
    each.start < end ? [slice(flow, each, 0, end)] : [],
  );
  return { ...line, fragments };
}

function withEllipsis(flow: Flow, line: Line): Line {
  const { width } = measure(ELLIPSIS, flow.item.font ?? DEFAULT_FONT);
  // An item without a `width` has unlimited room, so no text is cut for the ellipsis.
  const room = flow.item.width === undefined ? Infinity : flow.width - width;
  const fragments = line.fragments.flatMap((each) =>
    keptOf(flow, each, flow.rtl ? flow.width - room : room),
  );
  const [left, right] = fragments.length > 0 ? extentOf({ ...line, fragments }) : [flow.width, 0];
  return { ...line, fragments, ellipsis: { x: flow.rtl ? left - width : right, width } };
}

export function truncate(flow: Flow): Flow {
  const { maxLines = Infinity, textOverflow } = flow.item;
  const clamped = flow.lines.length > maxLines;
  if (!clamped && textOverflow !== 'ellipsis') return flow;
  const lines = flow.lines.slice(0, maxLines).map((line, index) => {
    const trimmed = withoutHangingSpace(flow, line);
    if (clamped && index === maxLines - 1)
      return {
        ...(textOverflow === 'clip' ? line : withEllipsis(flow, trimmed)),
        end: flow.text.length,
      };
    const [left, right] = extentOf(trimmed);
    const overflows = flow.rtl ? left < -0.5 : right > flow.width + 0.5;
    return overflows && textOverflow === 'ellipsis' ? withEllipsis(flow, trimmed) : line;
  });
  return { ...flow, lines, height: lines.at(-1)!.bottom };
}
