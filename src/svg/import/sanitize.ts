/**
 * Sanitizes a parsed file before it is put in a live document, by removing everything that could
 * run, load or animate. The sandbox frame also forbids scripts and requests, so each of the two
 * defences backs up the other.
 */
import { cycleAt, MAX_COPIES, MAX_DEPTH, tooDeep, tooManyCopies } from './limits.js';
import { SVG_NS } from './parse.js';
import type { Report } from './report.js';

const XLINK_NS = 'http://www.w3.org/1999/xlink';

/** The attribute to which an `href` is moved, so that the browser does not load or expand it. */
export const HELD_HREF = 'held-href';

/** The SVG and HTML elements that are removed, each with the reason that is reported. */
const REMOVED: readonly (readonly [RegExp, string])[] = [
  [/^(script|handler)$/i, 'scripts do not run'],
  [/^(animate\w*|set|discard)$/, 'animations do not play'],
  [
    /^(link|meta|base|i?frame|fencedframe|object|embed|audio|video|source|track)$/i,
    'other documents and media are not loaded',
  ],
];

/**
 * Matches CSS that refers to another file: an `@import`, or a `url()` that is not `#…` or `data:`.
 */
const NAMES_A_FILE = /@import|url\([\s"']*(?![\s"']|#|data:)/i;
const NOT_LOADED = 'its styles name another file, which is not loaded';

export interface StyleSource {
  readonly text: string;
  readonly media: string;
}

export interface DisarmedFile {
  readonly root: SVGSVGElement;
  /** The first element with each id. */
  readonly ids: ReadonlyMap<string, Element>;
  readonly sheets: readonly StyleSource[];
  readonly elementCount: number;
}

export function hrefOf(element: Element): string {
  const href =
    element.getAttribute(HELD_HREF) ??
    element.getAttribute('href') ??
    element.getAttributeNS(XLINK_NS, 'href');
  return href?.trim() ?? '';
}

/** The element that an address such as `#door` names. */
export function targetOf({ ids }: DisarmedFile, address: string): Element | undefined {
  if (!address.startsWith('#')) return undefined;
  try {
    return ids.get(address.slice(1)) ?? ids.get(decodeURIComponent(address.slice(1)));
  } catch {
    return undefined; // The address has a malformed percent escape.
  }
}

function sanitizeAttributes(element: Element, report: Report): void {
  const foreign = element.namespaceURI !== SVG_NS;
  for (const name of element.getAttributeNames()) {
    if (name === 'd') continue;
    const value = element.getAttribute(name)!;
    if (/^on/i.test(name) && name in element) {
      report.add(element, 'omitted', 'event handlers do not run');
    } else if (foreign && /^(src|srcset|background)$/.test(name) && !value.startsWith('data:')) {
      report.add(element, 'omitted', 'an image inside HTML is not loaded');
    } else if (name !== 'autofocus' && name !== HELD_HREF) {
      if (NAMES_A_FILE.test(value)) report.add(element, 'omitted', NOT_LOADED);
      continue;
    }
    element.removeAttribute(name);
  }
  if (!/^(use|image|feImage)$/.test(element.localName)) return;
  element.setAttribute(HELD_HREF, hrefOf(element));
  element.removeAttribute('href');
  element.removeAttributeNS(XLINK_NS, 'href');
}

/** Throws if the `use` elements form a cycle or expand past the limits, without expanding them. */
function checkUses(file: DisarmedFile): void {
  const sizes = new Map<Element, number | 'open'>();
  const sizeOf = (element: Element, depth: number): number => {
    const known = sizes.get(element);
    if (known === 'open') throw cycleAt(element);
    if (known !== undefined) return known;
    if (depth > MAX_DEPTH) throw tooDeep();
    sizes.set(element, 'open');
    const target = element.localName === 'use' && targetOf(file, hrefOf(element));
    let size = 1 + (target ? sizeOf(target, depth + 1) : 0);
    for (const child of childrenOf(element)) size += sizeOf(child, depth + 1);
    sizes.set(element, size);
    return size;
  };
  if (sizeOf(file.root, 0) - file.elementCount > MAX_COPIES) throw tooManyCopies();
}

export function childrenOf(parent: Element): Element[] {
  const children = [];
  for (let child = parent.firstElementChild; child; child = child.nextElementSibling)
    children.push(child);
  return children;
}

export function sanitize(parsed: Document, report: Report): DisarmedFile {
  const root = parsed.documentElement as Element as SVGSVGElement;
  const ids = new Map<string, Element>();
  const sheets: StyleSource[] = [];
  let elementCount = 0;
  for (const element of parsed.querySelectorAll('*')) report.count(element);

  const visit = (element: Element, depth: number): void => {
    if (depth > MAX_DEPTH) throw tooDeep();
    const { localName, id } = element;
    const [, reason] = REMOVED.find(([names]) => names.test(localName)) ?? [];
    // Editors keep their own metadata in other namespaces, where these element names are harmless.
    if (reason && /\/(svg|xhtml)$/.test(element.namespaceURI ?? '')) {
      report.add(element, 'omitted', reason);
      return element.remove();
    }
    elementCount++;
    sanitizeAttributes(element, report);
    if (id && !ids.has(id)) ids.set(id, element);
    if (localName === 'style') {
      const text = element.textContent;
      if (/^(text\/css)?$/i.test(element.getAttribute('type') ?? ''))
        sheets.push({ text, media: element.getAttribute('media') ?? '' });
      if (NAMES_A_FILE.test(text.replace(/@namespace[^;]*/g, '')))
        report.add(element, 'omitted', NOT_LOADED);
      // The empty `style` element stays, so that selectors such as `:nth-child()` match as before.
      element.replaceChildren();
    }
    for (const child of childrenOf(element)) visit(child, depth + 1);
  };
  visit(root, 0);
  if ([...parsed.childNodes].some(({ nodeName }) => nodeName === 'xml-stylesheet'))
    report.add(root, 'omitted', NOT_LOADED);

  const file = { root, ids, sheets, elementCount };
  if (root.querySelector('use')) checkUses(file);
  return file;
}
