/** Named sets of ranges beside the selection, such as the hits of a search. They follow edits as it does. */
import { mapRange, type Offsets } from '../text/text-edit.js';
import type { SelectableTexts, TextEntry } from './selectable-texts.js';

export const HIGHLIGHT_MARKS = ['fill', 'underline', 'wavy'] as const;

export interface HighlightStyle {
  /** A fill is painted over the text, so it should be translucent. The default is yellow, or red for a line. */
  readonly color?: string;
  /** The default is `fill`. An empty range is always drawn as a caret. */
  readonly mark?: (typeof HIGHLIGHT_MARKS)[number];
  /** Shown above the end of each range, such as a collaborator's name. */
  readonly label?: string;
}

export interface NamedHighlight {
  readonly style: HighlightStyle;
  /** An item's list is replaced, never changed. */
  readonly ranges: Map<TextEntry, readonly Offsets[]>;
}

/** Makes the highlights of a view, by name. A range goes once all of its text has. */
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
