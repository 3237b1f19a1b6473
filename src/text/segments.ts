/** Splits text into graphemes and words, with `Intl.Segmenter`. */

export type Unit = 'grapheme' | 'word';

const segmenters: Partial<Record<Unit, Intl.Segmenter>> = {};

export function segmentsOf(text: string, granularity: Unit): Intl.Segments {
  return (segmenters[granularity] ??= new Intl.Segmenter(undefined, { granularity })).segment(text);
}

/** The start of the grapheme that `offset` is in. */
export function snapBack(graphemes: Intl.Segments, offset: number): number {
  return graphemes.containing(offset)?.index ?? offset;
}

/** The end of the segment that starts at `offset`, or holds it. */
export function endOfSegment(segments: Intl.Segments, offset: number): number {
  const found = segments.containing(offset);
  return found ? found.index + found.segment.length : offset;
}

/**
 * Returns the greatest integer from `low` to `high` that passes the test, or `low` if none does.
 * This is a binary search, so every number below one that passes must pass too.
 */
export function lastPassing(low: number, high: number, passes: (value: number) => boolean): number {
  // Steps double at first, so an answer near `low` is cheap however far off `high` is.
  for (let step = 32; low < high; step *= 2) {
    const tried = Math.min(low + step, Math.ceil((low + high) / 2));
    if (passes(tried)) low = tried;
    else high = tried - 1;
  }
  return low;
}
