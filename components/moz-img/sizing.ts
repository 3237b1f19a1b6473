/**
 * Makes the host size itself as `<img>` does. The rules go in a `:host` style sheet, which any rule
 * of the page overrides, just as it overrides the width and height attributes of `<img>`.
 */
import type { Size } from '../../src/geometry/size.js';
import { IS_WEBKIT } from '../../src/platform/engine.js';
import { dimension, pixelAttribute } from '../dimensions.js';

function hasHeight(host: Element): boolean {
  return (host.computedStyleMap().get('height')?.toString() ?? 'auto') !== 'auto';
}

export interface SizingInput {
  readonly natural: Size | undefined;
  /** With no natural size, a host that shows text takes its size from the text. */
  readonly showsText: boolean;
  /** The chosen `<source>` or the server's `<img>`, whose width and height stand in for the host's. */
  readonly source: Element | null;
}

function rules(element: Element, { natural, showsText, source }: SizingInput): string {
  const host = source?.matches('[width],[height]') ? source : element;
  // WebKit's fit-content ignores the aspect ratio. With a height given, auto does what it should.
  let text = IS_WEBKIT && (hasHeight(element) || dimension(host, 'height')) ? 'width:auto;' : '';
  for (const name of ['width', 'height'] as const) {
    const length = dimension(host, name);
    if (length) text += `${name}:${length.value}${length.unit};`;
  }
  // A flex row does not squeeze a replaced element below the width that it states.
  if (pixelAttribute(host, 'width') !== undefined) text += 'flex-shrink:0;';
  const width = natural?.width ?? pixelAttribute(host, 'width');
  const height = natural?.height ?? pixelAttribute(host, 'height');
  if (width && height) text += `aspect-ratio:auto ${width}/${height};`;
  if (natural) text += `contain-intrinsic-width:${width}px;`;
  else if (showsText) text += 'contain:none;';
  return `:host{${text}}`;
}

/** Images of one size share a sheet. The oldest is forgotten, and lives on in those that have it. */
const MAX_SHEETS = 256;
const sheets = new WeakMap<Document, Map<string, CSSStyleSheet>>();

function sheetFor(view: Window & typeof globalThis, text: string): CSSStyleSheet {
  const known = sheets.get(view.document) ?? new Map<string, CSSStyleSheet>();
  sheets.set(view.document, known);
  let sheet = known.get(text);
  if (!sheet) {
    known.set(text, (sheet = new view.CSSStyleSheet()));
    sheet.replaceSync(text);
    if (known.size > MAX_SHEETS) known.delete(known.keys().next().value!);
  }
  return sheet;
}

export class HostSizing {
  readonly #host: Element;
  #sheet: CSSStyleSheet | undefined;
  #rules = '';

  constructor(host: Element) {
    this.#host = host;
  }

  /** Moving to another document has emptied the host's list of sheets. */
  adopted(): void {
    this.#rules = '';
  }

  apply(input: SizingInput): void {
    const root = this.#host.shadowRoot;
    const view = this.#host.ownerDocument.defaultView;
    if (!root || !view) return;
    const text = rules(this.#host, input);
    if (text === this.#rules) return;
    this.#rules = text;
    const list = root.adoptedStyleSheets;
    const at = list.indexOf(this.#sheet!);
    list[at < 0 ? list.length : at] = this.#sheet = sheetFor(view, text);
  }
}
