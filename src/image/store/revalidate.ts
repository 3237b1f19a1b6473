/** Decides whether a stored picture may be shown, by the rules in net/cache-rules.ts. */
import type { ImageAddress } from '../net/address.js';
import { isOutage, termsOf, type Reply } from '../net/cache-rules.js';
import type { Entry } from './records.js';

/** The server that an image comes from, and the requests that a load can make to it. */
export interface Origin {
  readonly address: ImageAddress;
  /** Whether requests pass through the fetch hook. */
  readonly hooked: boolean;
  /** Whether requests are allowed to carry cookies or the hook's headers. */
  readonly credentials: boolean;
  /** Requests the image. Resolves with undefined, or rejects, if there is no readable response. */
  ask(signal: AbortSignal, validators?: Record<string, string>): Promise<Response | undefined>;
  /** Whether the server answers at all, readably or not. */
  answers(signal: AbortSignal): Promise<boolean>;
}

/** The fields of an entry that come from the reply's headers. */
export type CacheMetadata = Pick<
  Entry,
  'redirectedTo' | 'etag' | 'lastModified' | 'headers' | 'usableStale' | 'freshUntil'
>;

export type Verdict =
  /** The server confirmed the entry. */
  | { readonly is: 'unchanged'; readonly standing: CacheMetadata }
  /** The entry must be deleted. The response, if there is one, replaces it. */
  | { readonly is: 'withdrawn'; readonly reply?: Response }
  /**
   * The server said nothing about the image. It reported an outage or, with no `reply`, was
   * unreachable.
   */
  | { readonly is: 'unknown'; readonly reply?: Response };

const KEPT_HEADERS = ['cache-control', 'expires', 'vary'];

/**
 * Release 0.1.4 read `Expires: 3600` as a year, so its entries that last this long are not trusted.
 */
const CENTURY_MS = 100 * 365 * 24 * 60 * 60 * 1000;

/**
 * Returns what to store from a response's headers, or undefined if it may not be stored in
 * `partition`.
 */
export function standingOf(
  reply: Reply & Pick<Response, 'url'>,
  partition: string,
  { hooked, credentials }: Origin,
): CacheMetadata | undefined {
  const { storable, personal, freshUntil, usableStale } = termsOf(reply, credentials);
  // Without a partition, one account's picture could be shown to the next account.
  if (!storable || (!partition && (personal || hooked))) return undefined;
  const { headers } = reply;
  return {
    ...{ freshUntil, usableStale },
    redirectedTo: reply.redirected ? reply.url : undefined,
    etag: headers.get('etag'),
    lastModified: headers.get('last-modified'),
    headers: Object.fromEntries([...headers].filter(([name]) => KEPT_HEADERS.includes(name))),
  };
}

/**
 * Whether an entry that release 0.1.4 wrote may hold another account's file, with validators that
 * match it. That can happen if the HTTP cache revalidated the file by date alone, or if CORS hid
 * its `Vary: Cookie`.
 */
function mayBeAnothers(entry: Entry, { address, credentials }: Origin): boolean {
  if (entry.headers || !credentials) return false;
  return entry.partition ? !entry.etag && entry.lastModified !== null : !address.sameOrigin;
}

export function isFresh(entry: Entry, origin: Origin): boolean {
  const left = entry.freshUntil - Date.now();
  if (entry.headers) return left > 0;
  const known = origin.address.sameOrigin && !entry.redirectedTo && !mayBeAnothers(entry, origin);
  return known && left > 0 && left < CENTURY_MS;
}

/** Whether the entry may be shown although the server cannot be reached. */
export function isUsableOffline(entry: Entry, origin: Origin): boolean {
  return entry.usableStale ?? (!entry.redirectedTo && !mayBeAnothers(entry, origin));
}

function validatorsOf(entry: Entry, origin: Origin): Record<string, string> | undefined {
  const { etag, lastModified, redirectedTo } = entry;
  // For another origin these headers need a preflight, and after a redirect they describe a
  // different URL's file.
  if (!origin.address.sameOrigin || redirectedTo || mayBeAnothers(entry, origin)) return undefined;
  if (etag) return { 'if-none-match': etag };
  return lastModified ? { 'if-modified-since': lastModified } : undefined;
}

/** Merges a 304's headers into the stored ones. Headers that it does not mention are kept. */
function renewedBy(reply: Response, entry: Entry): Reply & Pick<Response, 'url'> {
  const headers = new Headers(entry.headers);
  if (entry.etag) headers.set('etag', entry.etag);
  if (entry.lastModified) headers.set('last-modified', entry.lastModified);
  for (const [name, value] of reply.headers) headers.set(name, value);
  return { ok: true, headers, redirected: false, type: reply.type, url: reply.url };
}

function isSameFile(entry: Entry, { redirectedTo, etag, lastModified }: CacheMetadata): boolean {
  if (redirectedTo !== entry.redirectedTo || etag !== entry.etag) return false;
  return etag !== null || (lastModified !== null && lastModified === entry.lastModified);
}

export async function revalidate(
  entry: Entry,
  origin: Origin,
  signal: AbortSignal,
): Promise<Verdict> {
  const reply = await origin.ask(signal, validatorsOf(entry, origin)).catch(() => undefined);
  // A refusal without CORS headers fails in the same way as a request made offline, so check
  // whether the server answers at all.
  if (!reply) return { is: (await origin.answers(signal)) ? 'withdrawn' : 'unknown' };
  if (isOutage(reply.status)) return { is: 'unknown', reply };
  if (reply.type === 'opaqueredirect' || reply.status === 304) {
    const confirmed = reply.status === 304 && !reply.redirected;
    const standing = confirmed && standingOf(renewedBy(reply, entry), entry.partition, origin);
    return standing ? { is: 'unchanged', standing } : { is: 'withdrawn' };
  }
  const standing = standingOf(reply, entry.partition, origin);
  if (!standing || mayBeAnothers(entry, origin) || !isSameFile(entry, standing))
    return { is: 'withdrawn', reply };
  reply.body?.cancel().catch(() => undefined);
  return { is: 'unchanged', standing };
}
