/** Measures text by having the browser lay it out in a hidden element of the page. */
import type { Rect } from '../geometry/box.js';
import { buildText, type TextDom, type TextPart } from './text-dom.js';
import type { TextContent } from './text-item.js';

/** The hidden element's CSS width. Its measured width reveals any zoom or scale on the root. */
const GAUGE = 1024;

let corner: { readonly host: HTMLElement; readonly root: ShadowRoot } | undefined;
let current: MeasuredText | undefined;
const ascents = new Map<string, number>();

/**
 * Returns the shadow root of the hidden element. The page's styles do not reach it, its contents
 * cannot be seen or found by a search, and its layout is contained.
 */
export function measuringRoot(): ShadowRoot {
  if (!corner) {
    const host = document.createElement('div');
    host.style.cssText = [
      'all: initial',
      'position: fixed',
      'inset: 0 auto auto 0',
      `width: ${GAUGE}px`,
      'height: 0',
      'contain: strict',
      'visibility: hidden',
      'direction: ltr',
      '-webkit-text-size-adjust: none',
      '',
    ].join(' !important;');
    corner = { host, root: host.attachShadow({ mode: 'closed' }) };
  }
  if (!corner.host.isConnected) document.documentElement.append(corner.host);
  return corner.root;
}

/** One text item, laid out in the hidden element. Rectangles are relative to its top left. */
export class MeasuredText {
  readonly item: TextContent;
  readonly dom: TextDom;
  readonly #range = new Range();
  #origin: DOMRect;
  #scale: number;

  constructor(item: TextContent) {
    this.item = item;
    this.dom = buildText(item, document.createElement('div'));
    this.dom.element.style.position = 'absolute';
    measuringRoot().append(this.dom.element);
    [this.#origin, this.#scale] = this.#locate();
  }

  /** False in a document that is not rendered, where nothing has a size. */
  get rendered(): boolean {
    return this.#scale > 0;
  }

  get box(): Rect {
    return this.#local(this.dom.element.getBoundingClientRect());
  }

  /** The item's width if it were given this CSS width. */
  widthAt(width: string): number {
    const { style } = this.dom.element;
    const before = style.width;
    style.width = width;
    const found = this.box.width;
    style.width = before;
    return found;
  }

  /** Returns the rectangles of a range of a part's characters: one for each line and direction. */
  rects(part: number, start: number, end: number): Rect[] {
    const { node, start: base }: TextPart = this.dom.parts[part]!;
    if (!(node instanceof Text)) return [this.#local(node.getBoundingClientRect())];
    this.#range.setStart(node, start - base);
    this.#range.setEnd(node, end - base);
    return Array.from(this.#range.getClientRects(), (rect) => this.#local(rect));
  }

  /** Returns the distance from the top of the text's rectangle to its baseline. */
  ascent(font: string, text: string, height: number): number {
    // A fallback font changes the rectangle in some engines, so the height is part of the key.
    const key = `${height.toFixed(1)} ${font}`;
    let ascent = ascents.get(key);
    if (ascent === undefined) {
      const [line, mark] = [document.createElement('div'), document.createElement('span')];
      Object.assign(line.style, { position: 'absolute', whiteSpace: 'pre', font });
      mark.style.display = 'inline-block';
      line.lang = this.dom.element.lang;
      line.append(text.trim() || 'x', mark);
      measuringRoot().append(line);
      this.#range.selectNodeContents(line.firstChild!);
      ascent =
        (mark.getBoundingClientRect().top - this.#range.getBoundingClientRect().top) / this.#scale;
      line.remove();
      if (ascents.size > 1000) ascents.clear();
      ascents.set(key, ascent);
    }
    return ascent;
  }

  /** Measures the origin and scale again, since the page may have moved since the last use. */
  resume(): this {
    measuringRoot();
    [this.#origin, this.#scale] = this.#locate();
    return this;
  }

  #locate(): [DOMRect, number] {
    const scale = corner!.host.getBoundingClientRect().width / GAUGE;
    return [this.dom.element.getBoundingClientRect(), scale];
  }

  #local({ x, y, width, height }: DOMRect): Rect {
    const [origin, scale] = [this.#origin, this.#scale || 1];
    return {
      x: (x - origin.x) / scale,
      y: (y - origin.y) / scale,
      width: width / scale,
      height: height / scale,
    };
  }
}

/**
 * Returns the laid-out item. The hidden element holds one item at a time, so the result is valid
 * only until a call for another item.
 */
export function measureInPage(item: TextContent): MeasuredText {
  if (current?.item === item) return current.resume();
  current?.dom.element.remove();
  return (current = new MeasuredText(item));
}

export function clearRuler(): void {
  current?.dom.element.remove();
  current = undefined;
  ascents.clear();
}

/** Whether the first strongly directional character of `text` is right-to-left. */
export function startsRightToLeft(text: string): boolean {
  const probe = Object.assign(document.createElement('div'), { dir: 'auto', textContent: text });
  return probe.matches(':dir(rtl)');
}
