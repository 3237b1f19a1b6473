/** Decides whether the browser may fetch the images of an item's `cursor`. */
import { imageCache } from '../image/core/image-cache.js';
import { askPolicies } from '../image/net/content-policy.js';
import { isCredentialless } from './credentialless.js';

/** Matches a quoted URL, or the argument of `type()`. Browsers serialize both in double quotes. */
const ADDRESS = /(type\()?"((?:[^"\\]|\\.)*)"/gs;

/**
 * What a cursor value may contain once its quoted strings are removed. A value that the browser has
 * not parsed yet, such as one with `var()`, does not match.
 */
const REST = /^(?:\b(?:url|type|image-set|calc)\(|[\w\s,.+*/)-])*$/;

function unescape(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6}) ?|(.))/gis, (_, code?: string, plain?: string) =>
    code ? String.fromCodePoint(Math.min(0x10ffff, parseInt(code, 16))) : plain!,
  );
}

/**
 * Returns the cursor as the browser serializes it, or undefined if any of its images is refused.
 */
export function allowedCursor(cursor: string, view: Element): string | undefined {
  const document = view.ownerDocument;
  // An element that is not in the page fetches nothing.
  const parsed = Object.assign(document.createElement('div').style, { cursor }).cursor;
  if (!REST.test(parsed.replace(ADDRESS, '$1'))) return undefined;
  const allows = ([, type, address]: RegExpExecArray): boolean => {
    if (type) return true;
    const text = unescape(address!);
    if (!URL.canParse(text, document.baseURI)) return false;
    const { href, protocol } = new URL(text, document.baseURI);
    // The browser would send cookies with its request for the image.
    if (isCredentialless(view) && protocol !== 'data:') return false;
    return !askPolicies(imageCache(document).settings.policies, href, view);
  };
  return [...parsed.matchAll(ADDRESS)].every(allows) ? parsed : undefined;
}
