import type { Size } from '../../../geometry/size.js';
import { xmlAttributes } from '../../net/xml-attributes.js';

/** Editors put long comments and lists of entities before the root, but not more than this. */
const HEAD_BYTES = 256 * 1024;

const ALIGNMENT: Record<string, number> = { Min: 0, Mid: 0.5, Max: 1 };

/** How an SVG keeps its shape in a box of another. It gives nothing for one that is stretched. */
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
