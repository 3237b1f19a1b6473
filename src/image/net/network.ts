/** Asks the network for an image, as `<img>` would. */
import { loadError, transient } from '../image-error.js';
import type { FetchHook } from '../settings.js';
import { imageAccept } from './accept.js';
import type { ImageAddress } from './address.js';
import { requestThrough } from './hooked-request.js';

export interface FetchOptions {
  readonly signal: AbortSignal;
  readonly cache: RequestCache;
  /**
   * Conditional request headers, for a same-origin address only. With them, redirects are not
   * followed.
   */
  readonly validators?: Record<string, string>;
}

/**
 * Returns a URL's origin, or the scheme of a blob: or data: URL, which is how a CSP report names
 * it.
 */
function originOf(url: string): string {
  return /^https?:/.test(url) && URL.canParse(url) ? new URL(url).origin : url.split(':')[0]!;
}

/** Whether the hook, if there is one, makes this address's requests. */
export function isHooked({ url, credentialless }: ImageAddress, hook: FetchHook | null): boolean {
  return hook !== null && !credentialless && /^https?:/.test(url);
}

/** Returns the credentials mode and the referrer policy for every request to this address. */
function identityOf({ cors, referrerPolicy, credentialless }: ImageAddress): RequestInit {
  if (credentialless) return { credentials: 'omit', referrerPolicy: 'no-referrer' };
  return { credentials: cors === 'anonymous' ? 'same-origin' : 'include', referrerPolicy };
}

class Network {
  readonly #view: (Window & typeof globalThis) | null;
  /**
   * The origins that the page's Content Security Policy forbids `fetch` to reach. Each further
   * attempt would log and report a violation.
   */
  readonly #forbidden = new Set<string>();
  readonly #endless = new Set<string>();
  #timing: PerformanceObserver | undefined;

  constructor(document: Document) {
    this.#view = document.defaultView;
    document.addEventListener('securitypolicyviolation', (event) => {
      const [directive, origin] = [event.effectiveDirective, originOf(event.blockedURI)];
      if (directive === 'connect-src' && event.disposition === 'enforce')
        this.#forbidden.add(origin);
    });
  }

  /**
   * Fetches an image. Resolves with `undefined` when only a native `<img>` can load it, because the
   * request was refused or was redirected to another origin.
   */
  async request(
    address: ImageAddress,
    hook: FetchHook | null,
    { signal, cache, validators }: FetchOptions,
  ): Promise<Response | undefined> {
    const { url, cors, credentialless, priority } = address;
    const init: RequestInit = {
      ...identityOf(address),
      ...{ signal, cache, priority },
      // A no-cors request drops any header that is added to it.
      mode: cors || credentialless || validators ? 'cors' : 'no-cors',
      redirect: validators ? 'manual' : 'follow',
      headers: { accept: await imageAccept(), ...validators },
    };
    const response = await (isHooked(address, hook)
      ? requestThrough(hook!, this.#view ?? globalThis, address, init)
      : this.#fetch(url, init));
    if (!response && credentialless) {
      const reason = 'the request failed, or its reply does not allow this origin by CORS';
      throw transient(loadError('NS_ERROR_NOT_AVAILABLE', url, reason));
    }
    return response?.type === 'opaque' ? undefined : response;
  }

  /** Whether the server answers at all, with or without CORS headers. */
  async answers(address: ImageAddress, signal: AbortSignal): Promise<boolean> {
    const init = { signal, method: 'HEAD', mode: 'no-cors', cache: 'no-store' } as const;
    return (await this.#fetch(address.url, { ...identityOf(address), ...init })) !== undefined;
  }

  async #fetch(url: string, init: RequestInit): Promise<Response | undefined> {
    if (this.#forbidden.has(originOf(url))) return undefined;
    return (this.#view ?? globalThis).fetch(url, init).catch(() => undefined);
  }

  /**
   * Call this before a native `<img>` loads `url`. After the load, the returned function says
   * whether the image is a stream. This works only in Chromium, where a stream's timing entry
   * appears at its first frame and has no end time.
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
