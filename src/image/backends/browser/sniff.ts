/** Tells from the first bytes of a WebP or an AVIF what the browser's own image does not: whether it moves. */
import type { ImageAddress } from '../../net/address.js';

/** Each says so in its first chunk: WebP by a flag of `VP8X`, and AVIF by a brand. */
function moves(head: string): boolean {
  if (head.startsWith('VP8X', 12)) return (head.charCodeAt(20) & 0x2) !== 0;
  return head.startsWith('ftyp', 4) && head.includes('avis');
}

async function headOf(view: Window, address: ImageAddress): Promise<string> {
  const { url, sameOrigin, cors, referrerPolicy } = address;
  if (url.startsWith('data:')) return atob(/;base64,((?:[\w+/]{4}){0,16})/.exec(url)![1]!);
  const credentials = cors === 'anonymous' ? 'same-origin' : 'include';
  // Only the page's own origin can be asked for nothing but what is in the HTTP cache.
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

/** For a file that the browser has just loaded. It gives nothing if that cannot be read. */
export function sniffMotion(view: Window, address: ImageAddress): Promise<boolean | undefined> {
  return headOf(view, address).then(moves, () => undefined);
}
