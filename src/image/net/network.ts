/** Asks the network for an image, as `<img>` would. */
import { loadError, transient } from '../image-error.js';
import type { FetchHook } from '../settings.js';
import type { ImageAddress } from './address.js';

/** Servers that pick a format from this header would otherwise see `fetch`'s bare wildcard. */
const ACCEPT = 'image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8';

export interface Trip {
  readonly signal: AbortSignal;
  readonly cache: RequestCache;
  /** Conditional headers, for a same-origin address only. */
  readonly validators?: Record<string, string>;
}

/** A blob: or data: URL has no host, and a policy names it by its scheme. */
function originOf(url: string): string {
  return /^https?:/.test(url) && URL.canParse(url) ? new URL(url).origin : url.split(':')[0]!;
}

class Network {
  /** The page's policy has refused a data: image. */
  forbidsInlineImages = false;
  readonly #view: (Window & typeof globalThis) | null;
  /** Where the page's policy forbids `fetch`. Each further try would log and report a violation. */
  readonly #forbidden = new Set<string>();
  readonly #endless = new Set<string>();
  #timing: PerformanceObserver | undefined;

  constructor(document: Document) {
    this.#view = document.defaultView;
    document.addEventListener('securitypolicyviolation', (event) => {
      const [directive, origin] = [event.effectiveDirective, originOf(event.blockedURI)];
      if (directive === 'img-src' && origin === 'data') this.forbidsInlineImages = true;
      if (directive === 'connect-src' && event.disposition === 'enforce')
        this.#forbidden.add(origin);
    });
  }

  /**
   * Resolves with `undefined` when only the browser's own image can go on: the request was refused,
   * or was redirected to another origin.
   */
  async request(
    address: ImageAddress,
    hook: FetchHook | null,
    { signal, cache, validators }: Trip,
  ): Promise<Response | undefined> {
    const { url, cors, referrerPolicy, priority } = address;
    const view = this.#view ?? globalThis;
    const hooked = hook !== null && /^https?:/.test(url);
    if (!hooked && this.#forbidden.has(originOf(url))) return undefined;
    const init: RequestInit = {
      signal,
      cache,
      referrerPolicy,
      priority,
      // A no-cors request drops any header that is added to it.
      mode: cors || hooked || validators ? 'cors' : 'no-cors',
      credentials: cors === 'anonymous' ? 'same-origin' : 'include',
      headers: { accept: ACCEPT, ...validators },
    };
    let response: Response;
    try {
      response = await (hooked ? hook(new view.Request(url, init)) : view.fetch(url, init));
      if (typeof response?.status !== 'number') throw new TypeError('it gave no Response');
    } catch (error) {
      if (!hooked) return undefined;
      const reason = `the fetch hook failed (${String(error)})`;
      throw transient(loadError('NS_ERROR_NOT_AVAILABLE', url, reason, error));
    }
    return response.type === 'opaque' ? undefined : response;
  }

  /**
   * Call before the browser's own image loads `url`. Once it has, the result tells whether that is a
   * stream, in Chromium: there its timing entry comes at the first frame, and has no end.
   */
  watchForStream(url: string): () => boolean {
    const note = (entries: PerformanceEntryList): void => {
      for (const { name, duration } of entries) if (duration < 0) this.#endless.add(name);
    };
    if (!this.#timing && this.#view) {
      this.#timing = new this.#view.PerformanceObserver((list) => note(list.getEntries()));
      this.#timing.observe({ type: 'resource' });
    }
    return () => {
      note(this.#timing?.takeRecords() ?? []);
      return this.#endless.has(url);
    };
  }
}

const networks = new WeakMap<Document, Network>();

export function networkOf(document: Document): Network {
  if (!networks.has(document)) networks.set(document, new Network(document));
  return networks.get(document)!;
}
