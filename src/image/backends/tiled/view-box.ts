import type { Size } from '../../../geometry/size.js';
import { xmlAttributes } from '../../net/xml-attributes.js';

/**
 * How much of the file is searched for the root element. Editors put long comments and lists of
 * entities before it.
 */
const HEAD_BYTES = 256 * 1024;

const ALIGNMENT: Record<string, number> = { Min: 0, Mid: 0.5, Max: 1 };

/**
 * Reads an SVG's `viewBox` and `preserveAspectRatio`, as a size with an object fit and position.
 * Returns undefined if the SVG has no `viewBox`, or stretches to fill its box.
 */
export async function readViewBox(
  file: Blob,
): Promise<(Size & { fit: 'contain' | 'cover'; position: [number, number] }) | undefined> {
  const root = xmlAttributes(await file.slice(0, HEAD_BYTES).text(), 'svg');
  const { viewBox = '', preserveAspectRatio: rule = '' } = root ?? {};
  const [, , width = 0, height = 0] = viewBox
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  if (!(width > 0 && height > 0) || /\bnone\b/.test(rule)) return undefined;
  const [, x = 'Mid', y = 'Mid'] = /x(Min|Mid|Max)Y(Min|Mid|Max)/.exec(rule) ?? [];
  const fit = rule.includes('slice') ? 'cover' : 'contain';
  return { width, height, fit, position: [ALIGNMENT[x]!, ALIGNMENT[y]!] };
}
