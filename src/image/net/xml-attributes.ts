const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Matches a comment, or a start tag, whose name and attributes it captures. */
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
 * Returns the attributes of the first element with this name, ignoring any namespace prefix. This
 * avoids `DOMParser`, which is blocked on a page that requires Trusted Types.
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
