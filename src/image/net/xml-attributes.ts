const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** A comment, or a tag with its name and its attributes. */
const MARKUP =
  /<!--.*?(?:-->|$)|<(?:[\w.-]+:)?([\w.-]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*\/?>/gs;

function unescape(text: string): string {
  return text.replace(
    /&(?:#(\d{1,5}|x[\da-f]{1,4})|(\w+));/gi,
    (all, code?: string, name?: string) =>
      code ? String.fromCharCode(Number(`0${code}`)) : (ENTITIES[name!] ?? all),
  );
}

/**
 * The attributes of the first element of a name, with or without a prefix. `DOMParser` would do, but a page that
 * requires Trusted Types forbids it.
 */
export function xmlAttributes(xml: string, element: string): Record<string, string> | undefined {
  for (const [, name, attributes] of xml.matchAll(MARKUP)) {
    if (name !== element) continue;
    const pairs = attributes!.matchAll(/([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')/g);
    return Object.fromEntries(
      Array.from(pairs, ([, key, value]) => [key!, unescape(value!.slice(1, -1))]),
    );
  }
  return undefined;
}
