/** What a text item may say, and its content as one string that offsets count into. */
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

/** Pixels, or a share of the item's width. */
export type InlineLength = number | `${number}%`;

/** A run takes what it leaves out from its item. */
export interface TextStyle extends TextPaint<Paint> {
  /** The `font` shorthand, with an absolute size. The default is `16px sans-serif`. */
  readonly font?: string;
  /** What fills the glyphs, unless there is a `fill`. The default is black. */
  readonly color?: string;
  readonly letterSpacing?: number;
  /** The `text-decoration` shorthand, such as `underline wavy red`. */
  readonly textDecoration?: string;
  /** The first shadow is on top, as in `text-shadow`. */
  readonly shadows?: readonly Shadow[];
}

export interface StyledRun extends TextStyle {
  readonly text: string;
  readonly background?: string;
}

/** Sized as an `<img>` is: a side that is left out follows from the picture. */
export interface InlineImage {
  readonly src: string;
  /** Stands for it when it is copied or read aloud. */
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
  /** Lines wrap at this. By default it is the longest line's. */
  readonly width?: number;
  /** The default is `pre-wrap`. */
  readonly whiteSpace?: (typeof WHITE_SPACES)[number];
  readonly wordBreak?: (typeof WORD_BREAKS)[number];
  readonly overflowWrap?: (typeof OVERFLOW_WRAPS)[number];
  readonly textAlign?: (typeof TEXT_ALIGNS)[number];
  /** As in CSS, a number multiplies the font's size. */
  readonly lineHeight?: number | `${number}px`;
  /** The default is `ltr`. With `auto` the first letter decides. */
  readonly direction?: 'ltr' | 'rtl' | 'auto';
  /** Chooses fonts and line breaks. The default is the document's. */
  readonly lang?: string;
  /** How a line that is too long is cut. By default it overflows. */
  readonly textOverflow?: 'clip' | 'ellipsis';
  /** Later lines are hidden, and an ellipsis says so unless `textOverflow` is `clip`. */
  readonly maxLines?: number;
  /** Lets the text be selected, found, copied and read aloud. */
  readonly selectable?: boolean;
  /** Lets the user edit the text in place. It needs an `id`, and makes the text selectable. */
  readonly editable?: boolean;
  /** Makes selectable text a cell. A table is known by its name in all the layers of a view. */
  readonly cell?: TableCell;
}

export interface FromString {
  readonly text: string;
  readonly runs?: undefined;
}

export interface FromRuns {
  readonly runs: readonly TextRun[];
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

/** Whether its lines are placed as a plain label's are, whatever it is painted with. */
export function hasLabelLayout(item: TextContent): boolean {
  for (const field in item) if (layoutFields.has(field)) return false;
  return true;
}

/** A plain label is placed by arithmetic where it is drawn, and costs the page no layout. */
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

/** A run's own colour comes before its item's fill. */
export function styleOfRun(item: TextStyle, run: TextStyle): TextStyle {
  return { ...item, ...run, fill: run.fill ?? run.color ?? item.fill };
}

/** An image counts as one character. */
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

/** The runs, cut to the characters from `start` to `end`. Those with none are left out. */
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
