/**
 * Makes the host size itself as `<img>` does. The rules go in a `:host` style sheet, which any rule
 * of the page overrides, just as it overrides the width and height attributes of `<img>`.
 */
import type { Size } from '../../src/geometry/size.js';
import { IS_WEBKIT } from '../../src/platform/engine.js';
import { dimension, pixelAttribute } from '../dimensions.js';

/**
 * Returns whether CSS gives the host a height. This forces a layout, so it is not called for the
 * many images that have yet to load.
 */
function hasHeight(host: Element): boolean {
  return (host.computedStyleMap().get('height')?.toString() ?? 'auto') !== 'auto';
}

export interface SizingInput {
  readonly natural: Size | undefined;
  /** With no natural size, a host that shows text takes its size from the text. */
  readonly showsText: boolean;
  /**
   * Whether the page has made the host an inline box, on which a width and height have no effect.
   */
  readonly inline: boolean;
  /** The chosen `<source>` or the server's `<img>`, whose width and height stand in for the host's. */
  readonly source: Element | null;
}

/**
 * The rules for an inline host, where the sizer or the picture acts as the box. Nodes that would
 * lie over or under that box cannot be positioned, and are hidden. Overflow is visible because
 * Firefox 153 would clip the picture to the host's own box, which is only a line high.
 */
const INLINE = `:host{overflow:visible}
.sizer,canvas,img{float:none;margin:0;contain:size;contain-intrinsic-size:inherit;aspect-ratio:inherit;
width:inherit;height:inherit;min-width:inherit;min-height:inherit;max-width:inherit;max-height:inherit;vertical-align:baseline}
.waiting,.original,:is(canvas,img):has(~:is(canvas,img):not(.original)),:is(canvas,img)~.sizer{display:none}`;

function hasShape(natural: Size, { width = NaN, height = NaN }: Partial<Size>): boolean {
  return Math.abs((height * natural.width) / natural.height - width) < 0.5;
}

function rules(element: Element, { natural, showsText, inline, source }: SizingInput): string {
  const host = source?.matches('[width],[height]') ? source : element;
  const stated = { width: pixelAttribute(host, 'width'), height: pixelAttribute(host, 'height') };
  const { width, height } = natural ?? stated;
  // WebKit's fit-content ignores the aspect ratio. With a height given, auto does what it should.
  const autoWidth = IS_WEBKIT && (dimension(host, 'height') ?? (natural && hasHeight(element)));
  let text = autoWidth ? 'width:auto;' : '';
  // A percentage in the width makes the host's container measure the sizer, which a `max-width` can
  // then shrink as it does an <img>.
  const squeezable =
    natural && stated.width && (!dimension(host, 'height') || hasShape(natural, stated));
  for (const name of ['width', 'height'] as const) {
    const length = dimension(host, name);
    if (name === 'width' && squeezable) text += `width:calc(${stated.width}px + 0%);`;
    else if (length) text += `${name}:${length.value}${length.unit};`;
  }
  // A flex row does not squeeze a replaced element below the width that it states.
  if (stated.width !== undefined) text += 'flex-shrink:0;';
  if (width && height) text += `aspect-ratio:auto ${width}/${height};`;
  const scale = squeezable ? stated.width! / natural.width : 1;
  if (natural)
    text += `contain-intrinsic-size:${natural.width * scale}px ${natural.height * scale}px;`;
  if (Boolean(natural) !== showsText) text += 'contain:none;';
  return `:host{${text}}${inline ? INLINE : ''}`;
}

/**
 * Images of one size share a style sheet. Past this many, the oldest sheet leaves the cache, but
 * the elements that have adopted it keep it.
 */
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

function createSizer(document: Document): Element {
  const sizer = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
  sizer.setAttribute('class', 'sizer');
  return sizer;
}

export class HostSizing {
  /**
   * The hidden element that gives the host the picture's intrinsic widths. It exists while the
   * natural size is known or the host is inline.
   */
  sizer: Element | undefined;
  readonly #host: Element;
  #sheet: CSSStyleSheet | undefined;
  #rules = '';

  constructor(host: Element) {
    this.#host = host;
  }

  /**
   * Makes the next `apply` add the sheet again, since moving to another document has emptied
   * `adoptedStyleSheets`.
   */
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
    if (input.natural || input.inline) this.sizer ??= root.appendChild(createSizer(view.document));
    else this.sizer = void this.sizer?.remove();
    const list = root.adoptedStyleSheets;
    const at = list.indexOf(this.#sheet!);
    list[at < 0 ? list.length : at] = this.#sheet = sheetFor(view, text);
  }
}
