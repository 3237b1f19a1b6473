/** Estimates the bounds of a text item without laying it out. It overestimates, often by far. */
import { fontSizes } from '../display-list/font-shorthand.js';
import { BLUR_REACH } from '../display-list/leaf-geometry.js';
import { DEFAULT_FONT, glyphEms } from '../display-list/text-layout.js';
import { WORLD, type Box } from '../geometry/box.js';
import { penReach } from '../geometry/stroke.js';
import { parseDecoration } from './decorations.js';
import { isImage, runsOf, textOf, type TextContent } from './text-item.js';

/** An upper bound on any font's normal line height, in ems. */
const LINE_EMS = 3;

/** A tab is eight spaces. */
const TAB_EMS = 8;

/** Returns a box that contains the bounds of the item's paragraph, relative to its top left. */
export function reachOf(item: TextContent): Box {
  let [size, line, spacing, beyond, outline] = [0, 0, 0, 0, 0];
  for (const run of [{ text: '' }, ...runsOf(item)]) {
    // An image's size may be unknown until it has loaded, and it loads only once the item is laid
    // out.
    if (isImage(run)) return WORLD;
    const { font = DEFAULT_FONT, letterSpacing = 0, shadows = [], ...rest } = { ...item, ...run };
    const own = fontSizes(font)!;
    size = Math.max(size, own.size);
    line = Math.max(line, own.lineHeight ?? own.size * LINE_EMS);
    spacing = Math.max(spacing, Math.abs(letterSpacing));
    if (rest.stroke) outline = Math.max(outline, penReach(rest));
    for (const { offsetX = 0, offsetY = 0, blur = 0 } of shadows)
      beyond = Math.max(beyond, Math.hypot(offsetX, offsetY) + (blur / 2) * BLUR_REACH);
    if (rest.textDecoration && parseDecoration(rest.textDecoration)!.thickness) return WORLD;
  }
  const { width, whiteSpace, lineHeight } = item;
  if (lineHeight !== undefined)
    line = typeof lineHeight === 'number' ? lineHeight * size : parseFloat(lineHeight);
  // Runs in different fonts share a baseline, so their line can be taller than any one font's.
  if (item.runs) line += size * LINE_EMS;

  const text = textOf(item);
  const ems = glyphEms(text);
  const advance = size * Math.max(ems, text.includes('\t') ? TAB_EMS : 0) + spacing * TAB_EMS;
  const wraps = width !== undefined && whiteSpace !== 'pre' && whiteSpace !== 'nowrap';
  // Any two consecutive lines hold more than one line's width of text. Otherwise the start of the
  // second would have fitted on the first.
  const wrapped = wraps ? Math.min(text.length, (2 * text.length * advance) / width || 0) : 0;
  const lines = text.split(/[\r\n]/).length + Math.ceil(wrapped);
  // A line may always break at a space between two letters.
  const pieces = wraps ? text.split(/(?<=[\p{L}\d]) (?=[\p{L}\d])/u) : [text];
  const longest = pieces.reduce((most, { length }) => Math.max(most, length + 1), 0) * advance;
  const overflow = width === undefined ? 0 : Math.max(0, longest - width);
  const margin = beyond + outline + 1 + size * ems + spacing * text.length + longest / 50;
  return {
    minX: -overflow - margin,
    minY: -margin,
    maxX: (width ?? longest) + overflow + margin,
    maxY: lines * line + margin,
  };
}
