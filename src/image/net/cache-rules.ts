/**
 * The rules of RFC 9111 for a private cache, as far as Fetch lets a script apply them. Both the
 * tracker and the persistent cache use them.
 *
 * A response whose headers cannot be seen counts as private and stale. Fetch hides the headers of a
 * redirect, and CORS hides `Age`, `Date` and `Vary` unless the server exposes them. Libraries such
 * as http-cache-semantics treat a hidden header as an absent one, which is why we use none.
 */

/** The parts of a `Response` that the rules read. */
export type Reply = Pick<Response, 'ok' | 'headers' | 'redirected' | 'type'>;

/** What a cache may do with a response. */
export interface CacheTerms {
  /** Whether the response may be stored at all. */
  readonly storable: boolean;
  /** Whether the response may depend on who asked, and so must be kept for that account alone. */
  readonly personal: boolean;
  /** The time until which it may be shown without revalidation, in milliseconds since 1970. */
  readonly freshUntil: number;
  /** Whether it may still be shown once it is stale, while the server gives no answer. */
  readonly usableStale: boolean;
}

/** The lifetime that replaces any number of seconds that is too large to represent. */
export const MAX_LIFETIME_MS = 2 ** 31 * 1000;

/** The longest form of date has 33 characters. The limit keeps a huge header from being searched. */
const MAX_DATE_LENGTH = 64;

/** These request headers are the same in each request that one browser makes from one origin. */
const CONSTANT = /^(accept|accept-encoding|origin|access-control-request-\w+)$/;
/** These request headers identify an account. */
const CREDENTIAL = /^(cookie|authorization)$/;

/** The members of a header that is a list, in lower case. A quoted string may hold commas. */
function listOf(headers: Headers, name: string): string[] {
  const members = headers.get(name)?.match(/(?:"[^"]*"|[^,])+/g) ?? [];
  return members.map((member) => member.trim().toLowerCase()).filter(Boolean);
}

/**
 * Returns the argument of the first `Cache-Control` directive of this name. That is empty for a
 * directive with no argument, and undefined for a missing directive.
 */
function directive(headers: Headers, name: string): string | undefined {
  const found = listOf(headers, 'cache-control').find((each) => each.split('=')[0] === name);
  return found?.slice(name.length + 1).replaceAll('"', '');
}

const has = (headers: Headers, name: string): boolean => directive(headers, name) !== undefined;

/**
 * Whether a script would see this header if the server had sent it. CORS also hides
 * `Access-Control-Expose-Headers`, unless that header lists itself.
 */
function reveals({ type, headers }: Reply, name: string, credentials: boolean): boolean {
  if (type !== 'cors' || headers.has(name)) return true;
  const exposed = listOf(headers, 'access-control-expose-headers');
  return exposed.includes(name) || (exposed.includes('*') && !credentials);
}

/**
 * Parses an HTTP date, and returns NaN for anything else. `Date.parse` would read "3600" as a year.
 */
export function parseHttpDate(text: string | null): number {
  if (!text || text.length > MAX_DATE_LENGTH || !/[a-z]{3}.* \d\d:\d\d:\d\d/i.test(text))
    return NaN;
  // The oldest of the three forms names no zone, and the second has a year of two digits.
  const spelled = text.replace(/-(\w{3})-(\d\d) /, (_, month: string, year: string) => {
    return ` ${month} ${Number(year) < 70 ? 20 : 19}${year} `;
  });
  return Date.parse(/ \d{4}$/.test(spelled) ? `${spelled} GMT` : spelled);
}

/** Converts a whole number of seconds to milliseconds, and returns NaN for anything else. */
export function parseSeconds(text: string | null): number {
  return /^\d+$/.test(text ?? '') ? Math.min(Number(text) * 1000, MAX_LIFETIME_MS) : NaN;
}

/** For how many more milliseconds the reply is fresh, going by the headers that can be seen. */
export function freshness(headers: Headers): number {
  if (has(headers, 'no-cache')) return 0;
  const time = (name: string): number => parseHttpDate(headers.get(name));
  const date = time('date') || Date.now();
  const maxAge = directive(headers, 'max-age');
  let lifetime = (date - time('last-modified')) / 10; // This is the usual heuristic lifetime.
  if (maxAge !== undefined) lifetime = parseSeconds(maxAge);
  else if (headers.has('expires')) lifetime = Math.min(time('expires') - date, MAX_LIFETIME_MS);
  // Besides its Age, the response may have spent time in the browser's cache, which does not update
  // that header.
  const age = parseSeconds(listOf(headers, 'age')[0] ?? '0') + Math.max(0, Date.now() - date);
  return Math.max(0, lifetime - age) || 0;
}

export function forbidsStoring(headers: Headers): boolean {
  return has(headers, 'no-store') || listOf(headers, 'vary').includes('*');
}

/** Returns the request headers in the response's `Vary` that may differ in the next request. */
function variesBy(reply: Reply, credentials: boolean): string[] {
  if (!reveals(reply, 'vary', credentials)) return credentials ? ['cookie'] : [];
  return listOf(reply.headers, 'vary').filter((name) => !CONSTANT.test(name));
}

/**
 * Works out how a response may be cached. `credentials` is whether the request was allowed to carry
 * cookies or the fetch hook's headers.
 */
export function termsOf(reply: Reply, credentials: boolean): CacheTerms {
  const { ok, headers, redirected } = reply;
  const varying = variesBy(reply, credentials);
  // The cache's partition identifies the account, and so covers the credential headers. No other
  // header can be compared with the next request's.
  const matches = !redirected && varying.every((name) => CREDENTIAL.test(name));
  const known =
    matches && ['age', 'date', 'vary'].every((name) => reveals(reply, name, credentials));
  return {
    storable: ok && !forbidsStoring(headers),
    personal: redirected || varying.length > 0 || has(headers, 'private'),
    freshUntil: known ? Date.now() + freshness(headers) : 0,
    usableStale: matches && !has(headers, 'no-cache') && !has(headers, 'must-revalidate'),
  };
}

/**
 * Whether the response is a static file, so the HTTP cache or the server should return the same
 * bytes again.
 */
export function isRepeatable(reply: Reply, credentials: boolean): boolean {
  const { ok, headers, redirected } = reply;
  if (!ok || redirected || forbidsStoring(headers) || variesBy(reply, credentials).length > 0)
    return false;
  return headers.has('etag') || headers.has('last-modified') || freshness(headers) > 0;
}

/** Whether the status means that the server is in trouble, and says nothing about the image. */
export function isOutage(status: number): boolean {
  return status >= 500 || status === 408 || status === 429;
}
