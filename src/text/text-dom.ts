/** A text item as elements. The ruler and the selectable copy both come from here, so they agree. */
import { DEFAULT_FONT, lineMetrics } from '../render/text-layout.js';
import { naturalSizeOf } from './image-sizes.js';
import {
  isImage,
  isPlainLabel,
  runsOf,
  textOf,
  textOfRun,
  type InlineImage,
  type StyledRun,
  type TextContent,
} from './text-item.js';

/** An image, or a run's text up to a line break. Offsets in a text node count on from `start`. */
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

/** A canvas is replaced content with any natural size, and holds no pixels until it is drawn on. */
function standIn(image: InlineImage, document: Document): HTMLElement {
  const canvas = document.createElement('canvas');
  const sized = image.width !== undefined && image.height !== undefined;
  const { width = 0, height = 0 } = (sized ? undefined : naturalSizeOf(image.src)) ?? {};
  Object.assign(canvas, { width, height, role: image.alt ? 'img' : 'none' });
  if (image.alt) canvas.ariaLabel = image.alt;
  canvas.style.all = 'revert';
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

/** CSS breaks lines only at line feeds, and a canvas draws a tab as a space. Offsets do not move. */
function shownText(item: TextContent, plain: boolean): string {
  const text = textOf(item).replaceAll('\r\n', '\u2060\n').replaceAll('\r', '\n');
  return plain ? text.replace(/[\t\f]/g, ' ') : text;
}

export function buildText(item: TextContent, document: Document): TextDom {
  const element = document.createElement('div');
  const { font = DEFAULT_FONT } = item;
  const plain = isPlainLabel(item);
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
  if (item.direction) element.dir = item.direction;
  if (item.lang) element.lang = item.lang;

  const text = shownText(item, plain);
  const parts: TextPart[] = [];
  let start = 0;
  runsOf(item).forEach((content, run) => {
    const add = (node: Text | HTMLElement, parent: Element, length: number): void =>
      void parts.push({ node: parent.appendChild(node), start, end: (start += length), run });
    if (isImage(content)) return add(standIn(content, document), element, 1);
    const holder = item.runs ? element.appendChild(document.createElement('span')) : element;
    if (item.runs) setStyle(holder, content, item);
    // Asking where a character is takes time in proportion to the lines of its node.
    for (const line of text.slice(start, start + textOfRun(content).length).split(/(?<=\n)/))
      if (line) add(document.createTextNode(line), holder, line.length);
  });
  return { element, parts };
}
