/** Decides whether a stored picture may be shown, by the rules in net/cache-rules.ts. */
import type { ImageAddress } from '../net/address.js';
import { isOutage, termsOf, type Reply } from '../net/cache-rules.js';
import type { Entry } from './records.js';

/** What a load can ask of its server. */
export interface Origin {
  readonly address: ImageAddress;
  /** Its requests pass through the fetch hook. */
  readonly hooked: boolean;
  /** Its requests carry cookies or the hook's headers, if there are any. */
  readonly credentials: boolean;
  /** Gives nothing, or rejects, if there is no reply that may be read. */
  ask(signal: AbortSignal, validators?: Record<string, string>): Promise<Response | undefined>;
  /** Whether the server answers at all, readably or not. */
  answers(signal: AbortSignal): Promise<boolean>;
}

/** The fields of an entry that come from the reply's headers. */
export type Standing = Pick<
  Entry,
  'redirectedTo' | 'etag' | 'lastModified' | 'headers' | 'usableStale' | 'freshUntil'
>;

export type Verdict =
  /** The server confirmed the entry. */
  | { readonly is: 'unchanged'; readonly standing: Standing }
  /** The entry must go. The reply, if there is one, takes its place. */
  | { readonly is: 'withdrawn'; readonly reply?: Response }
  /** The server said nothing of the picture: it is in trouble, or with no reply, out of reach. */
  | { readonly is: 'unknown'; readonly reply?: Response };

const KEPT_HEADERS = ['cache-control', 'expires', 'vary'];

/** Release 0.1.4 read `Expires: 3600` as a year. */
const CENTURY_MS = 100 * 365 * 24 * 60 * 60 * 1000;

/** What to store of a reply's headers, or nothing if it may not be stored in this partition. */
export function standingOf(
  reply: Reply & Pick<Response, 'url'>,
  partition: string,
  { hooked, credentials }: Origin,
): Standing | undefined {
  const { storable, personal, freshUntil, usableStale } = termsOf(reply, credentials);
  // With no partition, nothing would keep one account's picture from the next.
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
 * An entry of release 0.1.4 may hold another account's file, with validators that fit it: one from an
 * HTTP cache that was revalidated by date alone, or one whose `Vary: Cookie` was hidden by CORS.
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

/** Whether it may be shown although the server cannot be reached. */
export function isUsableOffline(entry: Entry, origin: Origin): boolean {
  return entry.usableStale ?? (!entry.redirectedTo && !mayBeAnothers(entry, origin));
}

function validatorsOf(entry: Entry, origin: Origin): Record<string, string> | undefined {
  const { etag, lastModified, redirectedTo } = entry;
  // To another origin these headers need a preflight, and after a redirect they are another file's.
  if (!origin.address.sameOrigin || redirectedTo || mayBeAnothers(entry, origin)) return undefined;
  if (etag) return { 'if-none-match': etag };
  return lastModified ? { 'if-modified-since': lastModified } : undefined;
}

/** A 304 updates the stored headers, and leaves those that it does not name. */
function renewedBy(reply: Response, entry: Entry): Reply & Pick<Response, 'url'> {
  const headers = new Headers(entry.headers);
  if (entry.etag) headers.set('etag', entry.etag);
  if (entry.lastModified) headers.set('last-modified', entry.lastModified);
  for (const [name, value] of reply.headers) headers.set(name, value);
  return { ok: true, headers, redirected: false, type: reply.type, url: reply.url };
}

function isSameFile(entry: Entry, { redirectedTo, etag, lastModified }: Standing): boolean {
  if (redirectedTo !== entry.redirectedTo || etag !== entry.etag) return false;
  return etag !== null || (lastModified !== null && lastModified === entry.lastModified);
}

export async function revalidate(
  entry: Entry,
  origin: Origin,
  signal: AbortSignal,
): Promise<Verdict> {
  const reply = await origin.ask(signal, validatorsOf(entry, origin)).catch(() => undefined);
  // A refusal with no CORS headers fails just as a request from a train does.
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
