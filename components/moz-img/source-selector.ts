/**
 * Turns the element's attributes and children into requests, and chooses again when their inputs
 * change.
 */
import type { RequestOptions } from '../../src/image/net/address.js';
import { urlOfFile } from '../../src/image/net/file-url.js';
import type { LoadingContent } from '../../src/image/request/loading-content.js';
import { selectSource, type Selection } from '../../src/image/request/select-source.js';
import { IS_SIMULATED_DOM } from '../../src/platform/simulated-dom.js';
import { absoluteUrl, type ImageAttributes } from './attributes.js';

const selectors = new WeakMap<Node, SourceSelector>();
let childObserver: MutationObserver | undefined;

/**
 * Watches the host's children. All elements share one `MutationObserver`, which holds them weakly.
 */
function observeChildren(host: Element): void {
  childObserver ??= new MutationObserver((records) => {
    const hosts = records.map(({ type, target }) =>
      type === 'childList' ? target : target.parentNode,
    );
    for (const each of new Set(hosts)) if (each) selectors.get(each)?.reconsider();
  });
  const attributeFilter = ['src', 'srcset', 'sizes', 'media', 'type', 'width', 'height'];
  childObserver.observe(host, { childList: true, subtree: true, attributeFilter });
}

export class SourceSelector {
  selection: Selection | null = null;
  /** The element's `srcObject`, which takes precedence over every attribute. */
  file: Blob | null = null;
  readonly #host: ImageAttributes;
  readonly #content: LoadingContent;
  /** The media queries that the selection depends on. */
  #queries: MediaQueryList[] = [];
  #listening = false;
  /**
   * Whether a request is due, and is waiting to learn if the browser supports a `<source>`'s type.
   */
  #owed = false;

  constructor(host: ImageAttributes, content: LoadingContent) {
    this.#host = host;
    this.#content = content;
    selectors.set(host, this);
    observeChildren(host);
  }

  /** The `<img>` that a server put inside, to show until the script runs. */
  get fallback(): HTMLImageElement | null {
    const host = this.#host;
    return host.firstElementChild && host.querySelector(':scope > img:not([slot])');
  }

  /** Whether the element has a source, but the choice among its candidates is still pending. */
  get undecided(): boolean {
    return this.#owed;
  }

  /** Turns the media query listeners on or off. A listener would keep a removed element alive. */
  set listening(listening: boolean) {
    this.#listening = listening;
    for (const query of this.#queries) query.onchange = listening ? this.reconsider : null;
  }

  /** The options for a request of `src`. */
  options(src: string, variant = ''): RequestOptions {
    const host = this.#host;
    const preferNative = this.#fallbackShows(src);
    const from = preferNative ? this.fallback! : host;
    const key = host.cacheKey && `${host.cacheKey} ${variant}`;
    return {
      cors: from.crossOrigin as RequestOptions['cors'],
      referrerPolicy: from.referrerPolicy as ReferrerPolicy,
      priority: host.fetchPriority,
      persistAs: host.persist ? key : undefined,
      stream: host.stream,
      preferNative,
    };
  }

  /** Starts a request, even for the image that is showing. */
  request(): void {
    this.#owed = true;
    this.reconsider();
  }

  /** Selects again, and starts a request only if the result is a different image. */
  readonly reconsider = (): void => {
    if (IS_SIMULATED_DOM) return;
    const previous = this.selection;
    const next = this.#select();
    if (next instanceof Promise) {
      this.#owed ||= !previous;
      return void next.then(this.reconsider);
    }
    this.selection = next;
    const owed = this.#owed || next?.src !== previous?.src;
    this.#owed = false;
    if (!next) return owed ? this.#content.clear() : undefined;
    if (owed) return this.#load(next);
    const load = this.#content.latest;
    if (!load?.address) return;
    // The parser adds children after attributes, so a fallback can turn up just after its request.
    const outdated =
      !load.started && !load.error && load.address.preferNative !== this.#fallbackShows(next.src);
    if (!outdated && load.density === next.density && !next.source) return;
    // The latest load may not be of this selection: a caller may have started it, or it may be the
    // old picture that was kept after a failed change.
    if (load.address.url !== absoluteUrl(next.src, this.#host)) return;
    if (outdated) return this.#load(next);
    load.density = next.density;
    this.#content.remeasure();
  };

  #load(selection: Selection): void {
    const { src, variant } = selection;
    this.#content.load(src, this.options(src, variant), selection);
  }

  #fallbackShows(src: string): boolean {
    const { fallback } = this;
    if (!fallback) return false;
    return fallback.srcset
      ? fallback.srcset.includes(src)
      : fallback.src === absoluteUrl(src, this.#host);
  }

  #select(): ReturnType<typeof selectSource> {
    const host = this.#host;
    if (this.file) return { src: urlOfFile(this.file), density: 1, variant: '' };
    const listening = this.#listening;
    this.listening = false;
    this.#queries = [];
    const named = host.hasAttribute('src') || host.hasAttribute('srcset');
    const selection = selectSource({
      element: host,
      attributes: named ? host : (this.fallback ?? host),
      lazy: host.loading === 'lazy',
      matches: (text) => {
        const query = (host.ownerDocument.defaultView ?? window).matchMedia(text);
        this.#queries.push(query);
        return query.matches;
      },
    });
    this.listening = listening;
    return selection;
  }
}
