/** Distinguishes a tile server's manifest from other files that are not images. */

/** A manifest is a few hundred bytes, or some kilobytes with a list of rights and services. */
const MAX_MANIFEST_BYTES = 1024 * 1024;

const XML_ROOT =
  /^[^<]*(?:<[?!](?:--.*?--|[^>]*)>[^<]*){0,8}<(?:\w+:)?(?:Image|IMAGE_PROPERTIES|Collection)[\s/>]/s;
const JSON_MARK = /iiif\.io\\?\/api\\?\/image|stanford\.edu\\?\/iiif|"Image"\s*:/;

/** Whether an address has the name that manifests usually have. */
export function isManifestName(url: string): boolean {
  return /^[^?#]*(\.dzi|\/info\.json|\/ImageProperties\.xml)($|[?#])/i.test(url);
}

/** Returns the file's text if it looks like a manifest. It may still be an invalid one. */
export function manifestText(bytes: Uint8Array, url: string): string | undefined {
  if (bytes.length > MAX_MANIFEST_BYTES) return undefined;
  const text = new TextDecoder().decode(bytes).trimStart();
  const marked = text.startsWith('{') ? JSON_MARK.test(text) : XML_ROOT.test(text);
  return marked || isManifestName(url) ? text : undefined;
}
