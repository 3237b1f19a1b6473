/** HTML's "parse a sizes attribute". The browser evaluates every condition and length. */

const MAX_LENGTH = 2 ** 17;
const PRECISION = 1 / 128;

/** Splits at each `separator` that is outside brackets. */
function splitOutside(text: string, separator: RegExp): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    if (character === '(') depth++;
    else if (character === ')' && depth > 0) depth--;
    if (depth === 0 && separator.test(character)) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}

/**
 * Converts a CSS length to pixels. Units in `sizes` mean what they mean in a media query, so a
 * binary search with media queries measures the length, and needs no element in the document.
 */
function measure(length: string, view: Window): number {
  const [, value, unit] = /^([\d.]+)(px|vw|)$/i.exec(length) ?? [];
  if (value) {
    const pixels = Number(value) * (unit!.toLowerCase() === 'vw' ? view.innerWidth / 100 : 1);
    return Math.min(pixels, MAX_LENGTH);
  }
  let [low, high] = [0, MAX_LENGTH];
  while (high - low > PRECISION) {
    const middle = (low + high) / 2;
    const atLeast = view.matchMedia(`(min-width: calc(100vw + ${middle}px - ${length}))`).matches;
    if (atLeast) low = middle;
    else high = middle;
  }
  return Math.round(low * 16) / 16;
}

function isLength(text: string): boolean {
  return (
    /^[-+.\d]|^[a-z]+\(/i.test(text) &&
    !/%|(?:var|env)\(/i.test(text) &&
    CSS.supports('outline-width', text)
  );
}

export function startsWithAuto(sizes: string | null): boolean {
  return /^auto(?:,|$)/i.test(sizes ?? '');
}

/** The width that the image is expected to take. `matches` evaluates a media condition. */
export function slotWidth(
  sizes: string,
  view: Window,
  matches: (query: string) => boolean,
): number {
  for (const entry of splitOutside(sizes.replace(/\/\*[^]*?(?:\*\/|$)/g, ' '), /,/)) {
    // A length may follow its condition's bracket with no space between.
    const words = splitOutside(entry.replace(/\)(?=[\w.])/g, ') '), /\s/).filter(Boolean);
    const length = words.pop() ?? '';
    const condition = words.join(' ');
    // A condition begins with a bracket or with `not`. Wrapping it in brackets rejects media types,
    // as in `not print`.
    const holds = (): boolean => /^(\(|not\s)/i.test(condition) && matches(`(${condition})`);
    if (isLength(length) && (!condition || holds())) return measure(length, view);
  }
  return view.innerWidth;
}
