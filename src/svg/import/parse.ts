/** Parses a file as XML with `DOMParser`, into an inert document that runs and loads nothing. */
import { MAX_DEPTH, MAX_EXPANSION, refusal, tooDeep } from './limits.js';

export const SVG_NS = 'http://www.w3.org/2000/svg';

/** As much of Trusted Types as is used here. A `TrustedHTML` goes wherever a string would. */
interface Policy {
  createHTML(markup: string): string;
}
declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy };

let policy: Policy | undefined;

/**
 * Passes markup through a Trusted Types policy, unchanged. Use it only for markup that goes to a
 * `DOMParser` or to a frame without scripts.
 */
export function inertMarkup(markup: string): string {
  const rules: Policy = { createHTML: (given) => given };
  try {
    policy ??= trustedTypes.createPolicy('moz-elements-svg', rules);
  } catch {
    policy = rules; // The browser has no Trusted Types, or the page does not allow the name.
  }
  return policy.createHTML(markup);
}

/**
 * Reads a file as text. `XMLHttpRequest` is the only API that honours an XML encoding declaration.
 */
export function textOf(file: Blob): Promise<string> {
  const url = URL.createObjectURL(file.slice(0, file.size, 'application/xml'));
  return new Promise<string>((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.onload = (): void => resolve(request.responseText);
    request.onerror = (): void => reject(refusal(Error, 'the file could not be read'));
    request.open('GET', url);
    request.send();
  }).finally(() => URL.revokeObjectURL(url));
}

const REFERENCE = /&([^\s&;#<]+);/g;

/**
 * Returns the value of each entity. Any kind but plain text is refused, since it could name a file
 * or hide a declaration.
 */
function entitiesIn(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const [, name, quoted] of text.matchAll(/<!ENTITY\s+(?:([^\s%<]+)\s+("[^"]*"|'[^']*'))?/g)) {
    if (!name || quoted!.includes('<!ENTITY'))
      throw refusal(SyntaxError, 'it declares an external or a parameter entity');
    // A character reference is replaced first, and so can spell a reference to an entity.
    const value = quoted!.replace(/&#(x[\da-f]+|\d+);/gi, (_, code: string) =>
      String.fromCharCode(Number(`0${code}`)),
    );
    // If a name is declared twice, either declaration may be inside a comment, so both count.
    values.set(name, (values.get(name) ?? '') + value);
  }
  return values;
}

/** Throws if entities and default attributes would add too much text, without expanding them. */
function checkExpansion(text: string): void {
  const values = entitiesIn(text);
  const sizes = new Map<string, number | 'open'>();
  const addedTo = (part: string, depth: number): number => {
    if (depth > MAX_DEPTH) throw tooDeep();
    let sum = 0;
    for (const [, name = ''] of values.size > 0 ? part.matchAll(REFERENCE) : []) {
      const value = values.get(name);
      if (value === undefined) continue;
      if (sizes.get(name) === 'open')
        throw refusal(RangeError, `the entity "${name}" refers to itself, in a cycle`);
      if (!sizes.has(name))
        sizes.set(name, 'open').set(name, value.length + addedTo(value, depth + 1));
      sum += sizes.get(name) as number;
    }
    return sum;
  };
  let added = addedTo(text, 0);
  // A default attribute may be given to every element. It cannot hold a "<".
  const defaults = text.match(/<!ATTLIST[^<]*/g)?.join('');
  if (defaults)
    added += (defaults.length + addedTo(defaults, 0)) * (text.split('<').length + added / 4);
  if (added > MAX_EXPANSION)
    throw refusal(RangeError, 'its entities expand to more than 10 million characters');
}

function parseXML(text: string): Document {
  const parsed = new DOMParser().parseFromString(inertMarkup(text), 'image/svg+xml');
  const error = parsed.querySelector('parsererror');
  if (!error) return parsed;
  const message = (error.querySelector('div') ?? error).textContent;
  // The first is the wording of Chromium and WebKit, and the second that of Firefox.
  const { line, cause } =
    (
      /error on line (?<line>\d+) at column \d+: (?<cause>.*)/.exec(message) ??
      /: (?<cause>.*)\n.*\n\D*(?<line>\d+)/.exec(message)
    )?.groups ?? {};
  const plain = cause?.replaceAll(`{${SVG_NS}}`, '');
  throw refusal(SyntaxError, line ? `line ${line} is not well-formed XML (${plain})` : message);
}

export function parseSVG(given: string): Document {
  // Pasted text often has white space before its XML declaration, which XML forbids. Swapping the
  // two keeps the line numbers in error messages right.
  const text = given.replace(/^\ufeff/, '').replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1');
  if (!text.trim()) throw refusal(SyntaxError, 'it is empty');
  checkExpansion(text);
  // Markup that was copied out of a page declares no namespaces.
  const declared = text.replace(/<svg(?=[\s>/])[^<]*/, (tag) => {
    const lacks = (name: string): boolean => !new RegExp(`\\s${name}\\s*=`).test(text);
    const svg = /\sxmlns\s*=/.test(tag) ? '' : ` xmlns="${SVG_NS}"`;
    const xlink = lacks('xmlns:xlink') ? ' xmlns:xlink="http://www.w3.org/1999/xlink"' : '';
    return `<svg${svg}${xlink}${tag.slice(4)}`;
  });
  const parsed = parseXML(declared);
  const { localName, namespaceURI } = parsed.documentElement;
  if (localName !== 'svg' || namespaceURI !== SVG_NS)
    throw refusal(SyntaxError, `its root is <${localName}>, not the <svg> of ${SVG_NS}`);
  return parsed;
}
