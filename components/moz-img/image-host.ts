/**
 * The internals of one `<moz-img>`. It connects the element to its requests, and owns the parts
 * that select its source, control its playback, render it and watch its box.
 */
import type { Size } from '../../src/geometry/size.js';
import type { Observers } from '../../src/image/api/observers.js';
import type { Picture } from '../../src/image/core/backend.js';
import type { RequestOptions } from '../../src/image/net/address.js';
import type { ElementLoad } from '../../src/image/request/element-load.js';
import type { EnginePreference, RetryPolicy } from '../../src/image/request/engine-rules.js';
import { ImageProvider, type Shown } from '../../src/image/request/image-provider.js';
import { LoadingContent, type LoadingHost } from '../../src/image/request/loading-content.js';
import { startsWithAuto } from '../../src/image/request/sizes.js';
import { ElementWatcher, type WatcherClient } from '../../src/platform/element-watcher.js';
import { contentBox, viewportDistance } from '../../src/platform/measure.js';
import { Appearance } from './appearance.js';
import type { ImageAttributes } from './attributes.js';
import { Playback } from './playback.js';
import { SourceSelector } from './source-selector.js';
import { watchTransform } from './transform-watch.js';

export class ImageHost implements LoadingHost, WatcherClient {
  readonly element: ImageAttributes;
  readonly content: LoadingContent;
  readonly playback: Playback;
  readonly selector: SourceSelector;
  readonly appearance: Appearance;
  readonly watcher: ElementWatcher;
  listener: Observers<ElementLoad> | undefined;
  readonly sleepsWhenFar = true;
  hasProgressListener = false;
  readonly #performUpdate: () => void;
  #provider: ImageProvider | undefined;

  constructor(element: ImageAttributes, performUpdate: () => void) {
    this.element = element;
    this.#performUpdate = performUpdate;
    const content = (this.content = new LoadingContent(this));
    this.playback = new Playback(element, content);
    this.selector = new SourceSelector(element, content);
    this.appearance = new Appearance(element, content, this.selector, this.playback);
    this.watcher = new ElementWatcher(element, this);
  }

  get engine(): EnginePreference {
    return this.element.engine;
  }

  get lazy(): boolean {
    return this.element.loading === 'lazy';
  }

  get hearsProgress(): boolean {
    return this.hasProgressListener || this.element.onprogress !== null;
  }

  get controlsFrames(): boolean {
    return !this.playback.indifferent;
  }

  get fades(): boolean {
    return this.element.fade > 0;
  }

  get keepsOnError(): boolean {
    return this.element.keepOnError;
  }

  get clearsOnSwap(): boolean {
    return this.element.swap === 'clear';
  }

  get fallback(): { src: string; options: RequestOptions } | undefined {
    const src = this.element.fallback;
    if (!src) return undefined;
    // The element's `cache-key` and `stream` describe the source that failed, not the fallback.
    const { persistAs, ...options } = this.selector.options(src);
    return { src, options: { ...options, persistAs: persistAs && '', stream: false } };
  }

  get retryPolicy(): RetryPolicy {
    return { attempts: this.element.retry, delay: this.element.retryDelay };
  }

  get distance(): number {
    const urgent = this.element.fetchPriority === 'high' && !this.complete;
    return urgent ? 0 : viewportDistance(this.element);
  }

  get complete(): boolean {
    const { element } = this;
    const { latest } = this.content;
    if (this.selector.undecided) return false;
    if (!latest || latest.done) return true;
    return !latest.engines && !element.srcset && !element.getAttribute('src');
  }

  get provider(): ImageProvider {
    const { content } = this;
    return (this.#provider ??= new ImageProvider({
      shown: () => this.#shown,
      changeVisibleCount: (change) => content.presence.changeVisibleCount(change),
      remeasure: () => content.remeasure(),
    }));
  }

  scaleFor(natural: Size): number {
    const lent = this.#provider?.scale ?? 0;
    if (lent > 0 && !contentBox(this.element)) return lent;
    return Math.max(lent, this.appearance.scaleFor(natural, this.watcher.devicePixelBox));
  }

  /** Brings the states, the size and the picture in line with the requests. */
  changed(): void {
    this.appearance.reflect();
    this.playback.announce();
    this.#provider?.update();
    watchTransform(this, this.watcher.visible && this.content.current?.use?.surface !== undefined);
    this.element.requestUpdate();
  }

  arrived(old: Picture | undefined, release: () => void): void {
    this.appearance.fade(old, this.watcher.visible ? this.element.fade : 0, release);
  }

  placeChanged(): void {
    const { active, visible } = this.watcher;
    this.selector.listening = this.playback.listening = active;
    if (visible) this.playback.checkConcealed();
    if (!active) this.appearance.original.drop();
    this.content.presence.setPlace(this.watcher);
    this.resized();
  }

  resized(): void {
    const { element, watcher } = this;
    if (watcher.hasWidth) this.appearance.inline = false;
    else if (watcher.near) this.appearance.inline = getComputedStyle(element).display === 'inline';
    if (element.isConnected && startsWithAuto(element.sizes)) this.selector.reconsider();
    this.content.remeasure();
  }

  windowChanged(): void {
    this.selector.reconsider();
  }

  printing(now: boolean): void {
    this.appearance.original.printing = now;
    // Update synchronously: after a script's print(), no microtask runs before the page is laid
    // out.
    this.element.requestUpdate();
    this.#performUpdate();
  }

  get #shown(): Shown {
    const { current, imageState } = this.content;
    const load = imageState === 0 ? current : undefined;
    const loading = !this.complete || (load?.engines?.busy ?? false);
    return { picture: load?.picture, load, size: current?.naturalSize, loading };
  }
}
