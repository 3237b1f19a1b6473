/**
 * Supplies one image's bytes, both the first time and again after they were dropped. They come from
 * a Blob that we hold, the persistent cache, or the network.
 *
 * Bytes are left to be fetched again only when the server has promised the same ones. All others
 * are kept as a Blob, which the browser may move to disk.
 */
import { OnDemand } from '../../platform/on-demand.js';
import { clearedSince, clearsSoFar } from '../store/clears.js';
import type { Origin } from '../store/revalidate.js';
import type { StoredImage } from '../store/stored-image.js';
import type { ImageSettings } from '../settings.js';
import { isReadable, type ImageAddress } from '../net/address.js';
import { forbidsStoring, isRepeatable } from '../net/cache-rules.js';
import { inertObjectUrl, SVG } from '../net/object-url.js';
import { isHooked, networkOf, type FetchOptions } from '../net/network.js';

export interface ByteSourceContext {
  readonly settings: ImageSettings;
  readonly document: Document;
}

/**
 * A file up to this size is kept as a byte array. Creating a Blob, or a URL for one, is a call to
 * another process, which costs more than holding so small a file.
 */
const SMALL_BYTES = 16 * 1024;

const store = new OnDemand('the persistent cache', () => import('../store/stored-image.js'));

function responseOf(file: Blob): Response {
  return new Response(file, { headers: { 'content-length': `${file.size}` } });
}

export class ByteSource {
  /** Whether these bytes must not be shared with a later load of the same address. */
  oneOff = false;
  /**
   * Whether the caller feeds the bytes in through a stream, so that they cannot be requested again.
   */
  readonly pumped: boolean;
  /** The final URL, if the request was redirected. */
  redirectedTo: string | undefined;
  /** The image's entry in the persistent cache. */
  stored: StoredImage | undefined;

  readonly #address: ImageAddress;
  readonly #context: ByteSourceContext;
  /**
   * The cache partition at the time the load was made. Its account may sign out before the load
   * ends.
   */
  readonly #partition: string;
  readonly #cleared: () => boolean;
  /** A blob: URL is opened at once, since it may be revoked as soon as it has been assigned. */
  readonly #opening: Promise<void> | undefined;
  #kept: Blob | { readonly small: Uint8Array<ArrayBuffer>; readonly type: string } | undefined;
  #opened: Blob | undefined;
  #channel: Response | undefined;
  /** The response that is being read. It is undefined if the bytes come from a copy of our own. */
  #reply: Response | undefined;
  #hooked = false;
  #lookedUp = false;
  #objectUrl: string | undefined;

  constructor(address: ImageAddress, context: ByteSourceContext, channel?: Response) {
    this.#address = address;
    this.#context = context;
    this.#partition = context.settings.partition;
    const { clearsBefore = clearsSoFar() } = address;
    this.#cleared = (): boolean => clearedSince(clearsBefore, this.#partition);
    this.#channel = channel;
    this.pumped = this.oneOff = channel !== undefined;
    // Start loading the cache's code now, while a lazy image waits to learn if it is in view.
    if (this.needsLookUp) store.load().catch(() => undefined);
    this.#kept = address.file;
    if (address.url.startsWith('blob:') && isReadable(address) && !channel && !address.file) {
      this.#opening = fetch(address.url)
        .then(async (response) => void (this.#opened = await response.blob()))
        .catch(() => undefined);
    }
  }

  /** The file as a Blob, if it was given as one or its bytes have been kept. */
  get file(): Blob | undefined {
    const kept = this.#kept;
    return kept && 'small' in kept ? (this.#kept = new Blob([kept.small], kept)) : kept;
  }

  get keptType(): string | undefined {
    return this.#kept?.type;
  }

  get keptBytes(): number {
    const kept = this.#kept;
    return kept && 'small' in kept ? kept.small.length : (kept?.size ?? 0);
  }

  /** Makes `originalUrl` point at the persistent cache's copy, if there is one. */
  async openStoredOriginal(): Promise<void> {
    const copy = this.#objectUrl ? undefined : await this.stored?.readSource();
    if (copy && copy.type !== SVG) this.#objectUrl ??= inertObjectUrl(copy);
  }

  /** Revokes the URL that `originalUrl` gave, if it is one of ours. */
  closeOriginal(): void {
    if (this.#objectUrl) URL.revokeObjectURL(this.#objectUrl);
    this.#objectUrl = undefined;
  }

  /** A URL from which a native `<img>` can load the whole file, if there is one. */
  get originalUrl(): string | undefined {
    const file = this.file ?? this.#opened;
    if (file && file.type !== SVG) return (this.#objectUrl ??= inertObjectUrl(file));
    const plain = !this.#hooked && !this.oneOff && !this.#address.credentialless;
    return this.#objectUrl ?? (plain ? this.#address.url : undefined);
  }

  /** Whether `lookUp` must check the persistent cache before the first `open`. */
  get needsLookUp(): boolean {
    const { persistAs, url } = this.#address;
    return !this.#lookedUp && persistAs !== undefined && /^https?:/.test(url);
  }

  async lookUp(): Promise<void> {
    const code = await store.load().catch(() => undefined); // The image loads without the cache.
    const { settings } = this.#context;
    if (code && !this.#accountChanged)
      this.stored = await code.StoredImage.find(
        this.#partition,
        this.#address,
        settings,
        this.#cleared,
      );
    this.#lookedUp = true;
  }

  /**
   * Returns the response to read. Pass `again` if the image has loaded before. `'stored'` means
   * that the persistent cache has renditions, so nothing needs reading yet. `undefined` means that
   * only a native `<img>` can load the image.
   */
  async open(again: boolean, signal: AbortSignal): Promise<Response | 'stored' | undefined> {
    await this.#opening;
    const file = this.file ?? this.#opened;
    this.#reply = this.#channel;
    this.#channel = undefined;
    if (file) return responseOf(file);
    if (this.#reply) return this.#reply;

    const { stored } = this;
    if (stored?.entry && !again) {
      this.#reply = await stored.validate(this.#origin, signal);
      if (this.#reply) return this.#reply;
      this.redirectedTo = stored.entry?.redirectedTo;
      if (stored.hasRenditions) return 'stored';
    }
    const copy = await stored?.readSource();
    if (copy) return responseOf(copy);
    return (this.#reply = await this.#request({ signal, cache: this.#cacheMode(again) }));
  }

  /** Requests a camera stream again. */
  reconnect(signal: AbortSignal): Promise<Response | undefined> {
    return this.#request({ signal, cache: 'no-store' });
  }

  /** Whether the response's bytes must be kept, because a second request might not return them. */
  get mustKeep(): boolean {
    const reply = this.#reply;
    if (!reply) return false;
    if (this.oneOff || forbidsStoring(reply.headers)) return true;
    return !isRepeatable(reply, this.#origin.credentials) && !this.#address.url.startsWith('data:');
  }

  /** Called when the response has been read to its end. Keeps and persists the bytes as needed. */
  received(bytes: Uint8Array<ArrayBuffer>, type: string): void {
    const reply = this.#reply;
    if (!reply) return;
    const origin = this.#origin;
    if (this.mustKeep) this.keep(bytes, type);
    this.#endReply();
    // After a change of account, the request may have carried the new one's credentials.
    if (!this.#accountChanged)
      this.stored?.saveSource(reply, () => this.file ?? new Blob([bytes], { type }), origin);
  }

  /**
   * Called when the response went to a sink, and so was never held whole. `copy` is the file, if it
   * must be kept.
   */
  passedOn(copy: Blob | undefined): void {
    this.#kept ??= copy;
    this.#endReply();
  }

  keep(bytes: Uint8Array<ArrayBuffer>, type: string): void {
    this.#kept ??=
      bytes.length <= SMALL_BYTES ? { small: bytes.slice(), type } : new Blob([bytes], { type });
  }

  /** Called when the image's last use has gone. */
  release(): void {
    this.#channel?.body?.cancel().catch(() => undefined);
    this.closeOriginal();
  }

  #endReply(): void {
    this.oneOff ||= this.#reply !== undefined && forbidsStoring(this.#reply.headers);
    this.#reply = undefined;
  }

  get #accountChanged(): boolean {
    return this.#partition !== this.#context.settings.partition;
  }

  get #origin(): Origin {
    const address = this.#address;
    const { cors, sameOrigin, credentialless } = address;
    const hooked = this.#hooked || isHooked(address, this.#context.settings.fetchHook);
    return {
      ...{ address, hooked },
      credentials: !credentialless && (hooked || sameOrigin || cors === 'use-credentials'),
      ask: (signal, validators) =>
        this.#request({ signal, validators, cache: validators ? 'no-store' : this.#cacheMode() }),
      answers: (signal) => networkOf(this.#context.document).answers(address, signal),
    };
  }

  #cacheMode(again = false): RequestCache {
    const { persistAs, reload } = this.#address;
    // The HTTP cache is not partitioned by account. Even its validators may belong to another
    // account's file.
    const partitioned = persistAs !== undefined && (this.#partition || this.#accountChanged);
    if (partitioned && this.#origin.credentials) return 'no-store';
    // However stale, the copy in the HTTP cache is what was shown before.
    if (again) return 'force-cache';
    return reload ? 'reload' : 'default';
  }

  async #request(trip: FetchOptions): Promise<Response | undefined> {
    const { document, settings } = this.#context;
    this.#hooked = isHooked(this.#address, settings.fetchHook);
    const response = await networkOf(document).request(this.#address, settings.fetchHook, trip);
    if (response) this.redirectedTo = response.redirected ? response.url : undefined;
    return response;
  }
}
