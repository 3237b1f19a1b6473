/**
 * Reads the first bytes of a WebP or an AVIF to learn whether it is animated, which `<img>` hides.
 */
import type { ImageAddress } from '../../net/address.js';

/**
 * Checks the first chunk. An animated WebP has a flag in `VP8X`, and an AVIF has the brand `avis`.
 */
function moves(head: string): boolean {
  if (head.startsWith('VP8X', 12)) return (head.charCodeAt(20) & 0x2) !== 0;
  return head.startsWith('ftyp', 4) && head.includes('avis');
}

async function headOf(view: Window, address: ImageAddress): Promise<string> {
  const { url, sameOrigin, cors, referrerPolicy } = address;
  if (url.startsWith('data:')) return atob(/;base64,((?:[\w+/]{4}){0,16})/.exec(url)![1]!);
  const credentials = cors === 'anonymous' ? 'same-origin' : 'include';
  // `only-if-cached` is allowed only for same-origin requests.
  const from: RequestInit = sameOrigin
    ? { cache: 'only-if-cached', mode: 'same-origin' }
    : { cache: 'force-cache' };
  const reader = (
    await view.fetch(url, { ...from, credentials, referrerPolicy })
  ).body!.getReader();
  const { value } = await reader.read();
  reader.cancel().catch(() => undefined);
  return String.fromCharCode(...value!.subarray(0, 64));
}

/**
 * Resolves with whether a file that the browser has just loaded is animated, or with undefined if
 * the file cannot be read.
 */
export function sniffMotion(view: Window, address: ImageAddress): Promise<boolean | undefined> {
  return headOf(view, address).then(moves, () => undefined);
}
