/**
 * A hidden frame in which the browser cascades a file's styles and lays out its text. The frame has no
 * scripts and may make no request, and it is a document of its own, so no style passes either way.
 */
import type { Size } from '../../geometry/size.js';
import type { DisarmedFile } from './sanitize.js';
import { loadFonts } from './fonts.js';
import { inertMarkup, SVG_NS } from './parse.js';
import type { Report } from './report.js';
import { settleSpaces } from './text-spaces.js';

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:";
const BLANK = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${POLICY}">`;

/**
 * The properties that a copy inherits from its `use`, among those the importer or a picture reads.
 */
const INHERITED = `color fill fill-opacity fill-rule clip-rule stroke stroke-opacity stroke-width
  stroke-linecap stroke-linejoin stroke-miterlimit stroke-dasharray stroke-dashoffset paint-order
  marker-start marker-mid marker-end visibility pointer-events cursor image-rendering shape-rendering
  font-family font-size font-style font-weight font-stretch font-variant-caps font-kerning
  font-feature-settings letter-spacing word-spacing text-anchor text-transform text-shadow direction
  writing-mode text-orientation dominant-baseline`.split(/\s+/);

export const RESOURCE = /^(marker|mask|clipPath|pattern|filter)$/;

/** Sets properties so that no rule of the file can change them. */
export function force(element: Element, properties: Record<string, string>): void {
  for (const [name, value] of Object.entries(properties))
    (element as SVGElement).style.setProperty(name, value, 'important');
}

/** Makes an `<svg>` a plain box of that size. */
export function forceSize(svg: Element, { width, height }: Size): void {
  force(svg, { width: `${width}px`, height: `${height}px`, display: 'block' });
  force(svg, { 'max-width': 'none', 'max-height': 'none', border: '0', padding: '0', margin: '0' });
}

export class Sandbox {
  readonly #frame = document.createElement('iframe');
  readonly #styles = new WeakMap<Element, CSSStyleDeclaration>();
  readonly #file: DisarmedFile;
  readonly #report: Report;
  #inherited = INHERITED;
  /** Whether any style sets a path's data. */
  stylesPaths = false;
  /** The families that are drawn with a font from inside the file. */
  embeddedFamilies: readonly string[] = [];

  constructor(file: DisarmedFile, report: Report) {
    this.#file = file;
    this.#report = report;
  }

  get document(): Document {
    return this.#frame.contentDocument!;
  }

  async open(): Promise<void> {
    const frame = this.#frame;
    const { root, sheets } = this.#file;
    frame.sandbox.add('allow-same-origin');
    frame.srcdoc = inertMarkup(BLANK);
    force(frame, { all: 'initial', position: 'fixed', visibility: 'hidden', top: '0', left: '0' });
    await new Promise((resolve) => {
      frame.onload = resolve;
      document.documentElement.append(frame);
    });

    // A frame inherits the page's policy, which may forbid inline styles. Those set by script are allowed.
    const { CSSStyleSheet } = frame.contentWindow as typeof window;
    this.document.adoptedStyleSheets = sheets.map(({ text, media }) => {
      const sheet = new CSSStyleSheet({ media });
      sheet.replaceSync(text);
      return sheet;
    });
    const styled = [root, ...root.querySelectorAll<SVGElement>('[style]')];
    const inline = styled.map((element) => element.getAttribute('style') ?? '');
    this.document.documentElement.replaceChildren(this.#decoys(), root);
    styled.forEach(({ style }, index) => {
      if (style?.length === 0) style.cssText = inline[index]!;
    });
    const css = [...sheets.map(({ text }) => text), ...inline].join(' ');
    this.stylesPaths = /(?<![\w-])d\s*:/.test(css);
    this.#inherited = [...INHERITED, ...new Set(css.match(/(?<![\w-])--[\w-]+(?=\s*:)/g))];
  }

  /**
   * Sizes the file's viewport, cancels its animations, collapses white space and loads its fonts.
   */
  async layOut(size: Size): Promise<void> {
    const { root } = this.#file;
    force(this.#frame, { width: `${size.width}px`, height: `${size.height}px` });
    forceSize(root, size);
    // `rem` refers to the frame's root element, so that gets the font size of the file's root.
    const { fontSize } = this.styleOf(root);
    for (const each of [root, this.document.documentElement])
      force(each, { 'font-size': fontSize });
    force(this.document.documentElement, { 'scrollbar-width': 'none' });
    force(root, { overflow: 'visible' });
    this.#stopAnimations();
    settleSpaces(root, this);
    this.embeddedFamilies = await loadFonts(root, this);
  }

  close(): void {
    this.#frame.remove();
  }

  styleOf(element: Element): CSSStyleDeclaration {
    let style = this.#styles.get(element);
    if (!style) this.#styles.set(element, (style = getComputedStyle(element)));
    return style;
  }

  /** The values that the copy which a `use` makes would inherit. */
  inheritedFrom(use: Element): string[] {
    const style = this.styleOf(use);
    return this.#inherited.map((name) => style.getPropertyValue(name));
  }

  /**
   * Makes the copy that a `use` stands for and passes it to `read`, since the browser's own copy is
   * in a closed shadow tree. The copy is placed beside the file, so that selectors do not match it
   * through the ancestors of the `use`.
   */
  withCopy<Result>(
    original: Element,
    inherited: readonly string[],
    viewport: Size,
    read: (copy: Element) => Result,
  ): Result {
    const holder = this.document.createElementNS(SVG_NS, 'svg');
    forceSize(holder, viewport);
    force(holder, Object.fromEntries(this.#inherited.map((name, at) => [name, inherited[at]!])));
    const copy = holder.appendChild(original.cloneNode(true) as Element);
    const copies = [copy, ...copy.querySelectorAll('*')];
    [original, ...original.querySelectorAll('*')].forEach((each, at) =>
      this.#report.copied(each, copies[at]!),
    );
    this.document.documentElement.append(holder);
    try {
      this.#stopAnimations();
      return read(copy);
    } finally {
      holder.remove();
    }
  }

  /**
   * Makes empty elements with the ids of markers, masks and the like. They come first in the
   * document, so the browser follows no reference to the real ones. Chromium 156 takes time
   * exponential in the nesting depth to lay out markers on markers.
   */
  #decoys(): Element {
    const holder = this.document.createElement('div');
    force(holder, { display: 'none' });
    for (const [id, { localName }] of this.#file.ids)
      if (RESOURCE.test(localName))
        holder.append(Object.assign(this.document.createElement('i'), { id }));
    return holder;
  }

  #stopAnimations(): void {
    if (!this.#file.sheets.some(({ text }) => /keyframes|transition/i.test(text))) return;
    for (const animation of this.document.getAnimations()) {
      const { target } = animation.effect as KeyframeEffect;
      if (target && 'animationName' in animation)
        this.#report.add(target, 'omitted', 'animations do not play');
      animation.cancel();
    }
  }
}
