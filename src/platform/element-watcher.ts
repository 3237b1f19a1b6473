/**
 * Tells an element where it is and when its pixels need measuring again. All watchers of a document
 * share one set of observers, which exists only while something is watched.
 */

/** How far outside the viewport an element counts as near, in viewport sizes. */
export const NEAR_VIEWPORTS = 1;

/** An element that is put back within this time was only moved, and keeps all that it holds. */
const GRACE_MS = 100;

export interface WatcherClient {
  /**
   * If true, size and visibility are observed only while the element is near the viewport, and so
   * are reported a frame after it comes near. A page may have thousands of elements, and each
   * observation costs something in every frame.
   */
  readonly sleepsWhenFar?: boolean;
  /** Called when `active`, `near` or `visible` has changed. */
  placeChanged(): void;
  /** Called when the box, the device pixel ratio or the pinch zoom has changed. */
  resized(): void;
  /** Called when the window's size or the device pixel ratio has changed. */
  windowChanged?(): void;
  /** Called with true before the document is printed, and with false afterwards. */
  printing?(now: boolean): void;
}

/**
 * The work deferred to the task after a ResizeObserver callback. It is undefined at other times.
 */
let heldBack: Set<() => void> | undefined;

/**
 * Runs `work` now, or in the next task if a ResizeObserver is delivering sizes. Changing a size
 * during delivery raises a "ResizeObserver loop" error on the page, and WebKit may run a download's
 * microtasks at that point.
 */
export function afterSizeReport(work: () => void): void {
  if (heldBack) heldBack.add(work);
  else work();
}

function runHeldBack(): void {
  const held = heldBack;
  heldBack = undefined;
  held?.forEach((work) => work());
}

class SharedObservers {
  readonly #document: Document;
  /** An observer sees only the elements of its own window. */
  readonly #window: typeof globalThis;
  readonly #watchers = new Map<Element, ElementWatcher>();
  readonly #visible: IntersectionObserver;
  readonly #near: IntersectionObserver;
  readonly #sizes: ResizeObserver;
  readonly #stop = new AbortController();
  #resolution: MediaQueryList | undefined;

  constructor(document: Document) {
    this.#document = document;
    this.#window = document.defaultView ?? globalThis;
    this.#visible = this.#intersections('visible', '0px');
    this.#near = this.#intersections('near', `${NEAR_VIEWPORTS * 100}%`);
    this.#sizes = new this.#window.ResizeObserver((entries): void => {
      heldBack ??= new Set();
      for (const { target, devicePixelContentBoxSize, contentRect } of entries) {
        const watcher = this.#watchers.get(target);
        if (!watcher) continue;
        watcher.devicePixelBox = devicePixelContentBoxSize?.[0];
        watcher.hasWidth = contentRect.width > 0;
        heldBack.add(() => watcher.resized());
      }
      setTimeout(runHeldBack);
    });
    this.#watchPixelRatio();
    const viewport = document.defaultView?.visualViewport;
    const zoomed = (): void => {
      for (const watcher of this.#watchers.values()) if (watcher.visible) watcher.resized();
    };
    this.#tellAll('resize', (client) => client.windowChanged?.());
    this.#tellAll('beforeprint', (client) => client.printing?.(true));
    this.#tellAll('afterprint', (client) => client.printing?.(false));
    for (const type of ['resize', 'scroll']) {
      viewport?.addEventListener(type, zoomed, { signal: this.#stop.signal });
    }
  }

  add(element: Element, watcher: ElementWatcher): void {
    this.#watchers.set(element, watcher);
    this.#near.observe(element);
    if (!watcher.client.sleepsWhenFar) this.watchClosely(element, true);
  }

  watchClosely(element: Element, closely: boolean): void {
    if (!closely) return [this.#visible, this.#sizes].forEach((each) => each.unobserve(element));
    this.#visible.observe(element);
    try {
      this.#sizes.observe(element, { box: 'device-pixel-content-box' });
    } catch {
      this.#sizes.observe(element); // WebKit has no such box.
    }
  }

  delete(element: Element): void {
    this.#watchers.delete(element);
    for (const observer of [this.#near, this.#visible, this.#sizes]) observer.unobserve(element);
    if (this.#watchers.size > 0) return;
    this.#stop.abort();
    shared.delete(this.#document);
  }

  #intersections(fact: 'near' | 'visible', margin: string): IntersectionObserver {
    const { IntersectionObserver } = this.#window;
    // A scroll margin widens the viewport too, and a root margin would be added to it.
    const options =
      'scrollMargin' in IntersectionObserver.prototype
        ? { scrollMargin: margin }
        : { rootMargin: margin };
    return new IntersectionObserver((entries): void => {
      for (const { target, isIntersecting } of entries) {
        this.#watchers.get(target)?.moved(fact, isIntersecting);
      }
    }, options);
  }

  #tellAll(type: string, tell: (client: WatcherClient) => void): void {
    const listener = (): void => this.#watchers.forEach(({ client }) => tell(client));
    this.#window.addEventListener(type, listener, { signal: this.#stop.signal });
  }

  #watchPixelRatio(): void {
    const view = this.#document.defaultView;
    this.#resolution = view?.matchMedia(`(resolution: ${view.devicePixelRatio}dppx)`);
    const changed = (): void => {
      this.#watchPixelRatio();
      for (const watcher of this.#watchers.values()) {
        watcher.client.windowChanged?.();
        watcher.resized();
      }
    };
    this.#resolution?.addEventListener('change', changed, {
      once: true,
      signal: this.#stop.signal,
    });
  }
}

const shared = new WeakMap<Document, SharedObservers>();

export class ElementWatcher {
  near = false;
  visible = false;
  /** Whether the content box had a width when it was last reported. An inline box has none. */
  hasWidth = false;
  /** The content box in device pixels, as last reported by a browser that reports it. */
  devicePixelBox: ResizeObserverSize | undefined;

  readonly client: WatcherClient;

  readonly #element: Element;
  #observers: SharedObservers | undefined;
  #grace: ReturnType<typeof setTimeout> | undefined;

  constructor(element: Element, client: WatcherClient) {
    this.#element = element;
    this.client = client;
  }

  /** Whether the element is in a document, or was removed from it a moment ago. */
  get active(): boolean {
    return this.#observers !== undefined;
  }

  connect(): void {
    clearTimeout(this.#grace);
    const document = this.#element.ownerDocument;
    const observers = shared.get(document) ?? new SharedObservers(document);
    if (observers === this.#observers) return;
    shared.set(document, observers);
    this.#observers?.delete(this.#element);
    this.#observers = observers;
    observers.add(this.#element, this);
    if (this.near) observers.watchClosely(this.#element, true);
    this.client.placeChanged();
  }

  disconnect(): void {
    clearTimeout(this.#grace);
    this.#grace = setTimeout((): void => {
      this.#observers?.delete(this.#element);
      this.#observers = undefined;
      this.near = this.visible = false;
      this.client.placeChanged();
    }, GRACE_MS);
  }

  moved(fact: 'near' | 'visible', value: boolean): void {
    // A removed element is reported as not intersecting. Ignore that, and let the timer in
    // `disconnect` decide.
    if (this[fact] === value || (!value && !this.#element.isConnected)) return;
    this[fact] = value;
    if (fact === 'near' && this.client.sleepsWhenFar) {
      this.#observers?.watchClosely(this.#element, value);
      this.visible &&= value;
    }
    this.client.placeChanged();
  }

  resized(): void {
    if (this.#element.isConnected) this.client.resized();
  }
}
