/** HTML's "parse a srcset attribute", and the choice among its candidates. */

export interface Candidate {
  readonly url: string;
  /** A candidate has at most one of `width` and `density`. With neither, the density is 1. */
  readonly width?: number;
  readonly density?: number;
}

/**
 * A candidate is separators, then a URL, then descriptors up to the next comma outside parentheses.
 * A URL that ends in a comma has no descriptors.
 */
const CANDIDATE = /[\t\n\f\r ,]*([^\t\n\f\r ,][^\t\n\f\r ]*)/y;
const DESCRIPTORS = /(?:[^,(]|\([^)]*\)?)*/y;
const TOKEN = /(?:[^\t\n\f\r (]|\([^)]*\)?)+/g;
const INTEGER = /^\d+$/;
const FLOAT = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?$/;

function describe(url: string, descriptors: string): Candidate | undefined {
  const given = new Map<string, number>();
  for (const token of descriptors.match(TOKEN) ?? []) {
    const [digits, unit] = [token.slice(0, -1), token.slice(-1)];
    const value = Number(digits);
    const valid =
      unit === 'x'
        ? FLOAT.test(digits) && value >= 0 && value < Infinity
        : 'wh'.includes(unit) && INTEGER.test(digits) && value > 0;
    if (!valid || given.has(unit)) return undefined;
    given.set(unit, value);
  }
  if (given.has('x') ? given.size > 1 : given.has('h') && !given.has('w')) return undefined;
  return { url, width: given.get('w'), density: given.get('x') };
}

export function parseSrcset(srcset: string): Candidate[] {
  const candidates: Candidate[] = [];
  CANDIDATE.lastIndex = 0;
  for (let match; (match = CANDIDATE.exec(srcset));) {
    let url = match[1]!;
    let descriptors = '';
    if (url.endsWith(',')) {
      while (url.endsWith(',')) url = url.slice(0, -1);
    } else {
      DESCRIPTORS.lastIndex = CANDIDATE.lastIndex;
      descriptors = DESCRIPTORS.exec(srcset)![0];
      CANDIDATE.lastIndex = DESCRIPTORS.lastIndex;
    }
    const candidate = describe(url, descriptors);
    if (candidate) candidates.push(candidate);
  }
  return candidates;
}

export interface Choice {
  readonly candidate: Candidate;
  readonly density: number;
}

/**
 * The least dense candidate that is sharp at `pixelRatio`, or else the densest. The first wins a
 * tie.
 */
export function chooseCandidate(
  candidates: readonly Candidate[],
  slotWidth: () => number,
  pixelRatio: number,
): Choice | undefined {
  const slot = candidates.some(({ width }) => width) ? slotWidth() : 0;
  const choices = candidates
    .map((candidate) => ({
      candidate,
      density: candidate.width ? candidate.width / slot : (candidate.density ?? 1),
    }))
    .sort((a, b) => a.density - b.density || 0);
  const enough = Math.min(pixelRatio, choices.at(-1)?.density ?? 0);
  return choices.find(({ density }) => density >= enough);
}
