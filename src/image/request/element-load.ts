import type { Size } from '../../geometry/size.js';
import { ImageContainer, type Subject } from '../api/image-container.js';
import { ImageResource } from '../core/image-resource.js';
import { ImageUse, type ImageClient } from '../core/image-use.js';
import { Playhead } from '../core/motion.js';
import type { ImageCache } from '../core/image-cache.js';
import { ImageError, isTransient } from '../image-error.js';
import { resourceFor } from '../core/shared-resource.js';
import type { ImageAddress } from '../net/address.js';
import { backoff } from '../net/backoff.js';
import type { Channel } from '../net/channel.js';
import { askPolicies, ContentPolicy, type ContentPolicyCheck } from '../net/content-policy.js';
import { loads, RequestStatus, type ImageRequest } from './image-request.js';
import type { Progress } from '../core/image-source.js';

export interface RetryPolicy {
  readonly attempts: number;
  /** Before the first retry, in milliseconds. It doubles each time. */
  readonly delay: number;
}

/**
 * An element's side of one request. It remembers its resource for as long as the element lives, but
 * has a use of it only while the element needs one, so the tracker never keeps an element alive.
 */
export class ElementLoad implements Subject {
  /** Its address's URL, or what stands in for one. */
  readonly uri: string;
  readonly cache: ImageCache;
  readonly address: ImageAddress | undefined;
  /** Its bytes are pumped in by the caller, so it cannot be stopped and started again. */
  readonly pumped: boolean;
  resource: ImageResource | undefined;
  use: ImageUse | undefined;
  /** The size in image pixels, and how many of those make a CSS pixel. */
  size: Size | undefined;
  density = 1;
  container: ImageContainer | undefined;
  readonly playhead = new Playhead();
  /** Its container's. */
  locks = 0;
  /** Absent once it is neither current nor pending. */
  owner: Pick<Subject, 'setPlaying' | 'changed'> | undefined;
  /** The scale of `size` that it last needed. */
  scale = 0;
  status = 0;
  error: ImageError | undefined;
  blockingStatus: number = ContentPolicy.ACCEPT;
  /** As last reported to the element. */
  progress: Progress | undefined;
  started = false;
  /** Its `load` or `error` event is decided. */
  done = false;
  /** It fires no event. */
  silent = false;

  #request: ImageRequest | undefined;
  #asked: { policies: readonly ContentPolicyCheck[]; url: string } | undefined;
  #retries = 0;
  #retryTimer: ReturnType<typeof setTimeout> | undefined;

  /** `src` is what the request is called if it has no address. */
  constructor(cache: ImageCache, src: string, from: ImageAddress | ImageError | Channel) {
    this.cache = cache;
    this.pumped = 'listener' in from;
    if (from instanceof ImageError) this.error = from;
    else if ('listener' in from) {
      this.resource = new ImageResource({ url: from.url, sameOrigin: true }, cache, from.response);
    } else {
      this.address = from;
      this.resource = resourceFor(cache, from);
    }
    this.uri = this.address?.url ?? src;
  }

  /** What users see of this load. */
  get request(): ImageRequest {
    if (!this.#request) loads.set((this.#request = requestFor(this)), this);
    return this.#request;
  }

  /** In CSS pixels. */
  get naturalSize(): Size | undefined {
    const { size, density } = this;
    return size && density !== 1
      ? { width: size.width / density, height: size.height / density }
      : size;
  }

  get blocked(): boolean {
    return this.blockingStatus !== ContentPolicy.ACCEPT;
  }

  get waitingToRetry(): boolean {
    return this.#retryTimer !== undefined;
  }

  /** Asks the policies about the URL, or about where it was redirected, unless they have answered. */
  checkPolicies(element: Element): void {
    const { policies } = this.cache.settings;
    const url =
      (this.started && this.resource?.source.byteSource.redirectedTo) || this.address?.url;
    if (!url || this.done || this.error) return;
    if (this.#asked?.url === url && (this.started || this.#asked.policies === policies)) return;
    this.#asked = { policies, url };
    const refusal = askPolicies(policies, url, element);
    if (!refusal) return;
    this.blockingStatus = refusal.status;
    this.fail(refusal.error);
  }

  acquire(client: ImageClient): void {
    if (this.use || !this.resource) return;
    // The shared resource may have failed, or the account changed, while this load waited to start.
    if (
      !this.started &&
      this.address &&
      !this.address.url.startsWith('blob:') &&
      !this.address.reload
    ) {
      this.resource = resourceFor(this.cache, this.address);
    }
    this.use = new ImageUse(this.resource, client);
    this.started = true;
  }

  /** A use that keeps the image decoded and locked, whatever the element does. */
  hold(): ImageUse | undefined {
    if (!this.resource || this.error) return undefined;
    const screen = this.cache.document.defaultView?.screen;
    const changed = (): void => {
      const { size, loaded } = use.resource.source;
      if (!size || !loaded || !use.stale) return;
      use.want(this.scale || Math.min(1, (screen?.width ?? Infinity) / size.width));
    };
    const use = new ImageUse(this.resource, { takes: 'nothing', distance: () => 0, changed });
    use.locked = true;
    changed();
    return use;
  }

  setSize(size: Size): void {
    this.size = size;
    this.container ??= new ImageContainer(this);
    this.status |= RequestStatus.SIZE_AVAILABLE;
  }

  setPlaying(playing: boolean): void {
    this.owner?.setPlaying(playing);
  }

  changed(): void {
    this.owner?.changed();
  }

  fail(error: ImageError): void {
    this.error = error;
    this.size = undefined;
    this.done = false;
    this.release();
  }

  /** Returns false if the error is final. Otherwise `ready` is called when it is time to try again. */
  retryAfter(error: ImageError, { attempts, delay }: RetryPolicy, ready: () => void): boolean {
    const { address } = this;
    if (!address || !isTransient(error) || this.#retries >= attempts) return false;
    this.release();
    const wait = backoff(delay, this.#retries++);
    this.#retryTimer = setTimeout((): void => {
      this.#retryTimer = undefined;
      this.resource = resourceFor(this.cache, { ...address, reload: false });
      ready();
    }, wait);
    return true;
  }

  release(): void {
    this.use?.release();
    this.use = undefined;
  }

  /** It is neither current nor pending any more. */
  dispose(): void {
    clearTimeout(this.#retryTimer);
    this.owner = undefined;
    this.release();
    if (this.pumped) this.resource!.invalidate(); // Closes a stream that was never read.
  }
}

function requestFor(load: ElementLoad): ImageRequest {
  return Object.freeze({
    URI: load.uri,
    get imageStatus(): number {
      return load.status | (load.error ? RequestStatus.ERROR : 0);
    },
    get error(): ImageError | null {
      return load.error ?? null;
    },
  });
}
