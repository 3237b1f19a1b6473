/** The fields of a text item, and helpers that treat its runs as one string with offsets. */
import type { Shadow } from '../display-list/primitives.js';
import type { Paint } from '../display-list/shapes.js';
import type { TextPaint } from '../display-list/paragraph.js';

export const WHITE_SPACES = [
  'pre-wrap',
  'pre',
  'pre-line',
  'normal',
  'nowrap',
  'break-spaces',
] as const;
export const WORD_BREAKS = ['normal', 'break-all', 'keep-all'] as const;
export const OVERFLOW_WRAPS = ['normal', 'break-word', 'anywhere'] as const;
export const TEXT_ALIGNS = ['start', 'end', 'left', 'right', 'center', 'justify'] as const;
export const VERTICAL_ALIGNS = [
  'baseline',
  'middle',
  'top',
  'bottom',
  'text-top',
  'text-bottom',
] as const;

/** A length in pixels, or a percentage of the item's width. */
export type InlineLength = number | `${number}%`;

/**
 * The style of a text item or of one run. A run inherits the fields that it omits from its item.
 */
export interface TextStyle extends TextPaint<Paint> {
  /** The `font` shorthand, with an absolute size. The default is `16px sans-serif`. */
  readonly font?: string;
  /** The colour of the glyphs, unless there is a `fill`. The default is black. */
  readonly color?: string;
  /** Extra space after each character, in pixels. The default is 0. */
  readonly letterSpacing?: number;
  /** The `text-decoration` shorthand, such as `underline wavy red`. */
  readonly textDecoration?: string;
  /** The text's shadows. The first is on top, as in `text-shadow`. */
  readonly shadows?: readonly Shadow[];
}

export interface StyledRun extends TextStyle {
  readonly text: string;
  readonly background?: string;
}

/** An image in a line of text. As for an `<img>`, an omitted side follows from its natural size. */
export interface InlineImage {
  readonly src: string;
  /** The text that replaces the image when it is copied or read aloud. */
  readonly alt?: string;
  readonly width?: InlineLength;
  readonly height?: number;
  readonly minWidth?: InlineLength;
  readonly maxWidth?: InlineLength;
  readonly minHeight?: number;
  readonly maxHeight?: number;
  readonly verticalAlign?: (typeof VERTICAL_ALIGNS)[number];
}

export type TextRun = string | StyledRun | InlineImage;

export interface TableCell {
  readonly table: string | number;
  readonly row: number;
  readonly column: number;
}

export interface TextOptions extends TextStyle {
  /** The width at which lines wrap, in pixels. The default is the width of the longest line. */
  readonly width?: number;
  /** How spaces and line breaks are handled, as in CSS `white-space`. The default is `pre-wrap`. */
  readonly whiteSpace?: (typeof WHITE_SPACES)[number];
  /** Where lines may break within words, as in CSS `word-break`. The default is `normal`. */
  readonly wordBreak?: (typeof WORD_BREAKS)[number];
  /**
   * Whether a word that is too long for a line is broken, as in CSS `overflow-wrap`. The default is
   * `normal`.
   */
  readonly overflowWrap?: (typeof OVERFLOW_WRAPS)[number];
  /** How lines are aligned within the item's width, as in CSS. The default is `start`. */
  readonly textAlign?: (typeof TEXT_ALIGNS)[number];
  /** The height of a line. As in CSS, a number multiplies the font's size. */
  readonly lineHeight?: number | `${number}px`;
  /** The base direction of the text. The default is `ltr`. With `auto` the first letter decides. */
  readonly direction?: 'ltr' | 'rtl' | 'auto';
  /**
   * The language tag, which affects fonts and line breaks. The default is the document's language.
   */
  readonly lang?: string;
  /** How a line that is too long is cut. By default it overflows. */
  readonly textOverflow?: 'clip' | 'ellipsis';
  /**
   * The most lines to show. If there are more, the last ends with an ellipsis unless `textOverflow`
   * is `clip`.
   */
  readonly maxLines?: number;
  /** Lets the text be selected, found, copied and read aloud. */
  readonly selectable?: boolean;
  /** Lets the user edit the text in place. It needs an `id`, and makes the text selectable. */
  readonly editable?: boolean;
  /** Makes selectable text a cell of a table. A table's name is shared by all layers of a view. */
  readonly cell?: TableCell;
}

export interface FromString {
  readonly text: string;
  /** Must be left out when `text` is given. */
  readonly runs?: undefined;
}

export interface FromRuns {
  /** The content, as strings, styled runs and inline images. Give it instead of `text`. */
  readonly runs: readonly TextRun[];
  /** Must be left out when `runs` is given. */
  readonly text?: undefined;
}

export type TextContent = TextOptions & (FromString | FromRuns);

/** The fields that make an item more than a plain label. */
export const LAYOUT_FIELDS = [
  'runs',
  'width',
  'whiteSpace',
  'wordBreak',
  'overflowWrap',
  'textAlign',
  'lineHeight',
  'letterSpacing',
  'direction',
  'lang',
  'textOverflow',
  'maxLines',
  'textDecoration',
  'shadows',
  'editable',
] as const;

/** Matches the names of the fields that say how glyphs are outlined. */
export const OUTLINE_FIELD = /^(stroke|paintOrder)/;

const layoutFields = new Set<string>(LAYOUT_FIELDS);

/** Whether the item's lines are positioned like a plain label's, whatever its fill and stroke. */
export function hasLabelLayout(item: TextContent): boolean {
  for (const field in item) if (layoutFields.has(field)) return false;
  return true;
}

/**
 * Whether the item is a plain label, which is positioned from font metrics when it is drawn and
 * needs no DOM layout.
 */
export function isPlainLabel(item: TextContent): boolean {
  return hasLabelLayout(item) && typeof item.fill !== 'object' && typeof item.stroke !== 'object';
}

export function isSelectable({ selectable, editable }: TextOptions): boolean {
  return Boolean(selectable ?? editable);
}

export function isImage(run: TextRun): run is InlineImage {
  return typeof run !== 'string' && 'src' in run;
}

export function needsNaturalSize({ width, height }: InlineImage): boolean {
  return width === undefined || height === undefined;
}

export function runsOf({ text, runs }: TextContent): (StyledRun | InlineImage)[] {
  return (runs ?? [text]).map((run) => (typeof run === 'string' ? { text: run } : run));
}

/** Merges a run's style over its item's. A run's own `color` overrides the item's `fill`. */
export function styleOfRun(item: TextStyle, run: TextStyle): TextStyle {
  return { ...item, ...run, fill: run.fill ?? run.color ?? item.fill };
}

/** Returns a run's text. An image counts as one character, U+FFFC. */
export function textOfRun(run: TextRun): string {
  return typeof run === 'string' ? run : isImage(run) ? '\ufffc' : run.text;
}

export function textOf({ text, runs }: TextContent): string {
  return text ?? runs.map(textOfRun).join('');
}

export function keepsSpaces({ whiteSpace }: TextOptions): boolean {
  return whiteSpace !== 'pre-line' && keepsLineBreaks({ whiteSpace });
}

export function keepsLineBreaks({ whiteSpace }: TextOptions): boolean {
  return whiteSpace !== 'normal' && whiteSpace !== 'nowrap';
}

/** Returns the runs cut to the characters from `start` to `end`, without any that are empty. */
export function sliceRuns({ text, runs }: TextContent, start: number, end: number): TextRun[] {
  let next = 0;
  return (runs ?? [text]).flatMap((run): TextRun[] => {
    const [base, whole] = [next, textOfRun(run)];
    next += whole.length;
    const kept = whole.slice(Math.max(0, start - base), Math.max(0, end - base));
    if (kept === '' || kept === whole) return kept ? [run] : [];
    return [typeof run === 'string' ? kept : Object.freeze({ ...run, text: kept })];
  });
}
