/**
 * Builds the DOM for a text item. Both the hidden element that measures text and the page's
 * selectable copy are built here, so their layouts agree.
 */
import { DEFAULT_FONT, lineMetrics } from '../display-list/text-layout.js';
import { naturalSizeOf } from './image-sizes.js';
import { segmentsOf, snapBack } from './segments.js';
import {
  isImage,
  hasLabelLayout,
  keepsLineBreaks,
  needsNaturalSize,
  runsOf,
  textOf,
  textOfRun,
  type InlineImage,
  type StyledRun,
  type TextContent,
} from './text-item.js';

/**
 * One DOM node of an item: an image, a piece of a run's text, or an empty last line. `start` and
 * `end` are offsets into the item's whole text.
 */
export interface TextPart {
  readonly node: Text | HTMLElement;
  readonly start: number;
  readonly end: number;
  /** The index of its run. */
  readonly run: number;
}

export interface TextDom {
  readonly element: HTMLElement;
  readonly parts: readonly TextPart[];
}

export function cssLength(value: number | string | undefined): string {
  return typeof value === 'number' ? `${value}px` : (value ?? '');
}

/**
 * Makes the element that takes an inline image's place in layout. A canvas is a replaced element
 * that can have any natural size, and it allocates no pixels until it is drawn on.
 */
function placeholderFor(image: InlineImage, document: Document): HTMLElement {
  const canvas = document.createElement('canvas');
  const { width = 0, height = 0 } =
    (needsNaturalSize(image) ? naturalSizeOf(image.src) : undefined) ?? {};
  Object.assign(canvas, { width, height, role: image.alt ? 'img' : 'none' });
  if (image.alt) canvas.ariaLabel = image.alt;
  for (const side of ['width', 'height', 'minWidth', 'maxWidth', 'minHeight', 'maxHeight'] as const)
    canvas.style[side] = cssLength(image[side]);
  canvas.style.verticalAlign = image.verticalAlign ?? '';
  return canvas;
}

function setStyle({ style }: HTMLElement, own: Partial<StyledRun>, item: TextContent): void {
  if (own.font) style.font = own.font;
  if (item.lineHeight !== undefined) style.lineHeight = String(item.lineHeight);
  if (own.letterSpacing !== undefined) style.letterSpacing = cssLength(own.letterSpacing);
}

/**
 * Returns the text to put in the DOM, with its offsets unchanged. Carriage returns are replaced,
 * since CSS breaks lines only at line feeds. A plain label's tabs become spaces, as on a canvas.
 */
function shownText(item: TextContent, plain: boolean): string {
  const text = textOf(item).replaceAll('\r\n', '\u2060\n').replaceAll('\r', '\n');
  return plain ? text.replace(/[\t\f]/g, ' ') : text;
}

/**
 * Splits text into pieces, one for each text node. Measuring a character's position takes time in
 * proportion to the length of its node. So a node ends at a line break, or at a space once it is
 * long, or between any two graphemes once it is very long.
 */
function* piecesOf(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    const ahead = text.slice(start, start + 2000);
    const found = /^[^\n]{0,250}\n|^[^\n]{250}[^]*?(\n| (?=\S))/.exec(ahead);
    const cut =
      found?.[0].length ??
      (ahead.length < 2000 ? ahead.length : snapBack(segmentsOf(ahead, 'grapheme'), 1999));
    end = start + (cut || ahead.length);
    yield text.slice(start, end);
  }
}

/** Replaces an element's children and inline styles with the item's text and styles. */
export function buildText(item: TextContent, element: HTMLElement): TextDom {
  const document = element.ownerDocument;
  element.replaceChildren();
  element.style.cssText = '';
  const { font = DEFAULT_FONT } = item;
  const plain = hasLabelLayout(item);
  setStyle(element, { font, letterSpacing: item.letterSpacing }, item);
  Object.assign(
    element.style,
    plain
      ? { whiteSpace: 'pre', lineHeight: cssLength(lineMetrics(font).lineHeight) }
      : {
          whiteSpace: item.whiteSpace ?? 'pre-wrap',
          wordBreak: item.wordBreak ?? '',
          overflowWrap: item.overflowWrap ?? '',
          textAlign: item.textAlign ?? '',
        },
    { width: cssLength(item.width ?? 'max-content') },
  );
  element.dir = item.direction ?? 'ltr';
  element.lang = item.lang ?? document.documentElement.lang;

  const text = shownText(item, plain);
  const parts: TextPart[] = [];
  let start = 0;
  runsOf(item).forEach((content, run) => {
    const add = (node: Text | HTMLElement, parent: Element, length: number): void =>
      void parts.push({ node: parent.appendChild(node), start, end: (start += length), run });
    if (isImage(content)) return add(placeholderFor(content, document), element, 1);
    const holder = item.runs ? element.appendChild(document.createElement('span')) : element;
    if (item.runs) setStyle(holder, content, item);
    for (const piece of piecesOf(text.slice(start, start + textOfRun(content).length)))
      add(document.createTextNode(piece), holder, piece.length);
  });
  // An empty last line has no height, and editable text needs one for the caret.
  if (item.editable && (text === '' || (text.endsWith('\n') && keepsLineBreaks(item)))) {
    const node = element.appendChild(document.createElement('br'));
    parts.push({ node, start, end: start, run: parts.at(-1)?.run ?? 0 });
    if (text === '' && item.width === undefined) element.style.width = '1em';
  }
  return { element, parts };
}
