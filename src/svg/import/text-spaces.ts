/**
 * Collapses the white space of each `text` once, and marks the rest as preserved. The characters that
 * the browser then counts are exactly those of the text nodes, in every engine.
 */
import { childrenOf } from './sanitize.js';
import { SVG_NS } from './parse.js';
import { force, type Sandbox } from './sandbox.js';

const XML_NS = 'http://www.w3.org/XML/1998/namespace';

/** The text nodes that are laid out, in order. */
export function textNodesIn(parent: Element, sandbox: Sandbox): Text[] {
  return [...parent.childNodes].flatMap((node): Text[] => {
    if (node.nodeType === Node.TEXT_NODE || node.nodeType === Node.CDATA_SECTION_NODE)
      return [node as Text];
    const child = node as Element;
    const shows = child.namespaceURI === SVG_NS && /^(tspan|textPath|a)$/.test(child.localName);
    return shows && sandbox.styleOf(child).display !== 'none' ? textNodesIn(child, sandbox) : [];
  });
}

function keepsSpaces(element: Element, sandbox: Sandbox): boolean {
  if (/^(pre|pre-wrap|break-spaces|preserve.*)$/.test(sandbox.styleOf(element).whiteSpace))
    return true;
  let holder: Element | null = element;
  while (holder && !holder.hasAttributeNS(XML_NS, 'space')) holder = holder.parentElement;
  return holder?.getAttributeNS(XML_NS, 'space') === 'preserve';
}

function cased(text: string, transform: string): string {
  if (transform === 'capitalize')
    return text.replace(/(?<!\S)\p{L}/gu, (letter) => letter.toUpperCase());
  return transform === 'uppercase'
    ? text.toUpperCase()
    : transform === 'lowercase'
      ? text.toLowerCase()
      : text;
}

function settledText(text: Element, sandbox: Sandbox): [Text, string][] {
  const settled: [Text, string][] = [];
  let afterSpace = true;
  /** The last node that is not empty, if it ends with a collapsible space. */
  let trailing: [Text, string] | undefined;
  for (const node of textNodesIn(text, sandbox)) {
    const parent = node.parentElement!;
    const kept = keepsSpaces(parent, sandbox);
    let data = cased(node.data, sandbox.styleOf(parent).textTransform).replace(
      kept ? /[\t\n\r]/g : /[ \t\n\r]+/g,
      ' ',
    );
    if (!kept && afterSpace) data = data.replace(/^ /, '');
    settled.push([node, data]);
    if (!data) continue;
    afterSpace = !kept && data.endsWith(' ');
    trailing = afterSpace ? settled.at(-1) : undefined;
  }
  if (trailing) trailing[1] = trailing[1].slice(0, -1);
  return settled;
}

function preserve(element: Element): void {
  if (element.namespaceURI !== SVG_NS) return;
  element.setAttributeNS(XML_NS, 'xml:space', 'preserve');
  force(element, { 'white-space': 'pre', 'text-transform': 'none' });
  childrenOf(element).forEach(preserve);
}

/**
 * Collapses the white space of every `text`. All reads come before any write, so that styles are
 * computed only once.
 */
export function settleSpaces(root: Element, sandbox: Sandbox): void {
  const texts = [...root.getElementsByTagNameNS(SVG_NS, 'text')];
  for (const [node, data] of texts.flatMap((text) => settledText(text, sandbox))) node.data = data;
  texts.forEach(preserve);
}
