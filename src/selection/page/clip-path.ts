import { shapeOf, type RoundedRect } from '../../geometry/rounded-box.js';
import type { ClipShape } from '../../display-list/effects.js';

/** A distance beyond any text that the page can position. */
const FAR = 2 ** 22;

function outline(rect: RoundedRect): string {
  const {
    minX,
    minY,
    maxX,
    maxY,
    corners: [a, b, c, d],
  } = shapeOf(rect);
  return `M${minX + a.x} ${minY}H${maxX - b.x}A${b.x} ${b.y} 0 0 1 ${maxX} ${minY + b.y}V${maxY - c.y}A${c.x} ${c.y} 0 0 1 ${maxX - c.x} ${maxY}H${minX + d.x}A${d.x} ${d.y} 0 0 1 ${minX} ${maxY - d.y}V${minY + a.y}A${a.x} ${a.y} 0 0 1 ${minX + a.x} ${minY}Z`;
}

/**
 * Returns a clip as a CSS `clip-path`, ignoring its matrix. As in hit testing, an image mask counts
 * as its rectangle.
 */
export function clipPathOf(clip: ClipShape): string {
  if ('src' in clip && clip.invert) return '';
  const path = 'path' in clip ? clip.path.replace(/\s+/g, ' ') : outline(clip);
  if (clip.invert) return `path(evenodd, "M${-FAR} ${-FAR}H${FAR}V${FAR}H${-FAR}Z M0 0 ${path}")`;
  return `path(${('path' in clip && clip.fillRule) || 'nonzero'}, "${path.trim() || 'M0 0'}")`;
}
