/**
 * Browsers read the lengths of a CSS transform into 32 bits, and Chromium cuts them off at about 33 million.
 * So the functions that are plain numbers are read here, and only the others by the browser.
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

/** The functions of a list, each with all that is nested in it. */
function functionsOf(list: string): string[] {
  const found: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: bracket, index } of list.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth === 0) found.push(list.slice(start, (start = index + 1)));
  }
  // CSS closes what is still open at the end.
  return depth > 0 ? [...found, list.slice(start)] : found;
}

/** `list` must be valid. `byBrowser` reads any part of it. */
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
