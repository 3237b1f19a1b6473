/** Chooses the items that get a DOM copy: all, or in a very large scene those nearest the view. */
import type { Point } from '../../geometry/box.js';
import { distancesFrom } from '../nearest.js';
import type { TextEntry } from '../selectable-texts.js';

const MAX_ITEMS = 5000;
const MAX_CHARACTERS = 500_000;

/**
 * Returns `all` itself if it is within the limits. The items in `ends`, where the selection starts
 * and ends, are chosen first.
 */
export function mirroredTexts(
  all: readonly TextEntry[],
  ends: readonly TextEntry[],
  center: Point,
): readonly TextEntry[] {
  if (
    all.length <= MAX_ITEMS &&
    all.reduce((sum, { text }) => sum + text.length, 0) <= MAX_CHARACTERS
  )
    return all;
  const distances = distancesFrom(center, all, false);
  for (const { index } of ends) distances[index] = -1;
  let characters = 0;
  return all
    .toSorted((a, b) => distances[a.index]! - distances[b.index]! || 0)
    .slice(0, MAX_ITEMS)
    .filter(({ text }) => (characters += text.length) <= MAX_CHARACTERS)
    .sort((a, b) => a.index - b.index);
}
