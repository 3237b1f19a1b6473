/**
 * Parses CSS transforms with full precision. Browsers read their lengths as 32-bit floats, and
 * Chromium clamps them at about 33 million. So the functions whose arguments are plain numbers are
 * parsed here, and only the others by the browser.
 */
import { lift, multiply3d, type Matrix3d } from '../../geometry/matrix3d.js';

const PLAIN = /^\s*([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)(?:px)?\s*$/i;

const moved = (x = 0, y = 0, z = 0): Matrix3d => lift([1, 0, 0, 1, x, y]).with(14, z);

const FUNCTIONS = new Map<string, (values: number[]) => Matrix3d>([
  ['translate', (values) => moved(...values)],
  ['translate3d', (values) => moved(...values)],
  ['translatex', ([x]) => moved(x)],
  ['translatey', ([y]) => moved(0, y)],
  ['scale', ([x = 1, y = x]) => lift([x, 0, 0, y, 0, 0])],
  ['scalex', ([x = 1]) => lift([x, 0, 0, 1, 0, 0])],
  ['scaley', ([y = 1]) => lift([1, 0, 0, y, 0, 0])],
  ['matrix', (values) => lift(values as unknown as Parameters<typeof lift>[0])],
  ['matrix3d', (values) => values],
]);

/** Splits a transform list into its top-level functions. */
function functionsOf(list: string): string[] {
  const found: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: bracket, index } of list.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth === 0) found.push(list.slice(start, (start = index + 1)));
  }
  // CSS implicitly closes any bracket that is still open at the end.
  return depth > 0 ? [...found, list.slice(start)] : found;
}

/**
 * Returns the matrix of `list`, which must be valid. `byBrowser` parses what is not handled here.
 */
export function exactTransform(list: string, byBrowser: (text: string) => Matrix3d): Matrix3d {
  if (list.includes('\\')) return byBrowser(list);
  const matrices = functionsOf(list.replace(/\/\*[^]*?(?:\*\/|$)/g, ' ')).map((text) => {
    const [name = '', inside = ''] = text.split(/[()]/);
    const values = inside.split(',').map((value) => Number(PLAIN.exec(value)?.[1]));
    const read = FUNCTIONS.get(name.trim().toLowerCase());
    return read && values.every(Number.isFinite) ? read(values) : byBrowser(text);
  });
  return matrices.reduce<Matrix3d | undefined>(multiply3d, undefined) ?? moved();
}
