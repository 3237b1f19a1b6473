/** What a reply's headers allow and promise, after RFC 9111. */

/** What a number of seconds that is too great to represent stands for. */
const MAX_SECONDS = 2 ** 31;

function has(headers: Headers, name: string, token: string): boolean {
  return new RegExp(`(?:^|,)\\s*(?:${token})\\s*(?:$|[,=])`, 'i').test(headers.get(name) ?? '');
}

export function contentType(headers: Headers): string {
  return (headers.get('content-type') ?? '').split(';')[0]!.trim().toLowerCase();
}

/** The reply is a camera stream: one picture after another, for as long as it is read. */
export function isEndless(headers: Headers): boolean {
  return contentType(headers) === 'multipart/x-mixed-replace';
}

export function forbidsStoring(headers: Headers): boolean {
  return has(headers, 'cache-control', 'no-store') || has(headers, 'vary', '\\*');
}

/** The reply depends on who asked. */
export function isPersonal(headers: Headers): boolean {
  return has(headers, 'cache-control', 'private') || has(headers, 'vary', 'cookie|authorization');
}

/** For how many more milliseconds the reply may be used without asking the server. */
export function freshness(headers: Headers): number {
  if (has(headers, 'cache-control', 'no-cache')) return 0;
  const time = (name: string): number => Date.parse(headers.get(name) ?? '');
  const date = time('date') || Date.now();
  const maxAge = /(?:^|,)\s*max-age="?(\d+)/i.exec(headers.get('cache-control') ?? '')?.[1];
  let lifetime = (date - time('last-modified')) / 10; // The customary guess.
  if (maxAge !== undefined) lifetime = Math.min(Number(maxAge), MAX_SECONDS) * 1000;
  else if (headers.has('expires')) lifetime = time('expires') - date;
  // The reply may have waited in the browser's own cache, which adds no Age.
  const age = Math.max(Number(headers.get('age')) * 1000 || 0, Date.now() - date);
  return Math.max(0, lifetime - age) || 0;
}

/** The reply is a file that stays put, so asking again should give the same bytes. */
export function isRepeatable({ ok, headers }: Response): boolean {
  const identified = headers.has('etag') || headers.has('last-modified');
  return ok && !forbidsStoring(headers) && (identified || freshness(headers) > 0);
}
