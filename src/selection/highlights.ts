/**
 * Highlights are named sets of text ranges, such as search results. They are separate from the
 * selection, but follow edits in the same way.
 */
import { mapRange, type Offsets } from '../text/text-edit.js';
import type { SelectableTexts, TextEntry } from './selectable-texts.js';

export const HIGHLIGHT_MARKS = ['fill', 'underline', 'wavy'] as const;

export interface HighlightStyle {
  /**
   * A CSS colour. A fill is painted over the text, so it should be translucent. The default is
   * yellow for a fill, and red for a line.
   */
  readonly color?: string;
  /** How the ranges are drawn. The default is `fill`. An empty range is always drawn as a caret. */
  readonly mark?: (typeof HIGHLIGHT_MARKS)[number];
  /** Text to show above the end of each range, such as a collaborator's name. */
  readonly label?: string;
}

export interface NamedHighlight {
  readonly style: HighlightStyle;
  /**
   * Each item's ranges. A list is replaced and never mutated, so it can be compared by identity.
   */
  readonly ranges: Map<TextEntry, readonly Offsets[]>;
}

/**
 * Creates a view's map of highlights by name, and keeps their ranges in step with edits. A range is
 * removed once all of its text has been deleted.
 */
export function followedHighlights(texts: SelectableTexts): Map<string, NamedHighlight> {
  const highlights = new Map<string, NamedHighlight>();
  texts.onEdit((entry, { edit }) => {
    for (const { ranges } of highlights.values()) {
      const kept = ranges.get(entry)?.flatMap((range) => {
        const mapped = mapRange(range, edit);
        return mapped[0] < mapped[1] || range[0] === range[1] ? [mapped] : [];
      });
      if (kept) ranges.set(entry, kept);
    }
  });
  return highlights;
}
