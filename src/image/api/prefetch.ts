/**
 * Loads an image ahead of the element that will show it. This module loads on demand, together with
 * the managed engine.
 */
import { rgbaBytes, scaleSize, type Size } from '../../geometry/size.js';
import { NEAR_VIEWPORTS } from '../../platform/element-watcher.js';
import { ImageUse, resourceFor } from '../backends/managed.js';
import type { ImageCache } from '../core/image-cache.js';
import { ImageError } from '../image-error.js';
import { resolveAddress, type CorsMode } from '../net/address.js';
import { askPolicies } from '../net/content-policy.js';
import { isOversized } from '../request/engine-rules.js';
import { checkAmount } from '../settings.js';

/**
 * How an image is to be prefetched. `crossOrigin`, `referrerPolicy` and `persist` must match the
 * element that will show it.
 */
export interface PrefetchOptions {
  /**
   * The width of the box that the image will fill, in CSS pixels. With neither `width` nor
   * `height`, the image is downloaded but not decoded.
   */
  readonly width?: number;
  /** The height of the box that the image will fill, in CSS pixels. */
  readonly height?: number;
  /** Aborts the prefetch, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** The CORS mode, as on the element. The empty string means `'anonymous'`. */
  readonly crossOrigin?: CorsMode | '' | null;
  /** The request's referrer policy, as on the element. */
  readonly referrerPolicy?: ReferrerPolicy;
  /** Whether to keep the image in the persistent cache. The default is false. */
  readonly persist?: boolean;
}

/**
 * The distance that a prefetch reports, which queues it after every image in or near the viewport.
 */
const DISTANCE = NEAR_VIEWPORTS + 1;

function scaleToCover(size: Size, { width = 0, height = 0 }: PrefetchOptions): number {
  return Math.max(width / size.width, height / size.height) * devicePixelRatio;
}

export async function prefetch(
  cache: ImageCache,
  src: string,
  options: PrefetchOptions,
  clearsBefore: number,
): Promise<void> {
  const { document, settings, memory } = cache;
  const { signal, crossOrigin, referrerPolicy, persist } = options;
  const cors = crossOrigin === '' ? 'anonymous' : crossOrigin;
  const persistAs = persist ? '' : undefined;
  const address = resolveAddress(
    src,
    { cors, referrerPolicy, persistAs, clearsBefore, priority: 'low' },
    document,
  );
  if (address instanceof ImageError) throw address;
  const refusalOf = (url: string | undefined): ImageError | undefined =>
    url ? askPolicies(settings.policies, url, document.documentElement)?.error : undefined;
  signal?.throwIfAborted();
  for (const side of ['width', 'height'] as const) checkAmount(side, options[side] ?? 0);
  const refusal = refusalOf(address.url);
  if (refusal) throw refusal;

  const resource = resourceFor(cache, address);
  const { source } = resource;
  const { promise, resolve, reject } = Promise.withResolvers<void>();
  /**
   * Keeps the file, and any native `<img>` of it, until the budget or `expiry` discards this hold.
   */
  const hold = {
    ...{ bytes: 0, locked: false, near: false, held: false },
    discard(): void {
      resource.untrack(hold);
      use.release();
    },
  };
  let state: 'loading' | 'decoding' | 'done' = 'loading';
  const end = (error?: unknown): void => {
    state = 'done';
    signal?.removeEventListener('abort', abort);
    if (error !== undefined || source.motion) use.release();
    else resource.track(Object.assign(hold, { bytes: source.byteSource.keptBytes || 1 }));
    if (error === undefined) resolve();
    else reject(error);
  };
  const abort = (): void => end(signal!.reason);
  const changed = (): void => {
    if (state === 'done' || !(source.loaded || use.error)) return;
    const error = use.error ?? (state === 'loading' && refusalOf(source.byteSource.redirectedTo));
    if (error) return end(error);
    if (state === 'loading') {
      state = 'decoding';
      const size = source.size!;
      const scale = Math.min(1, scaleToCover(size, options));
      // A file that is about the size of its box will be shown by a native <img>, so it is not
      // decoded here.
      const ours = !source.needsNative && !source.motion && isOversized(size, scale);
      const decodes = ours && memory.hasRoomFor(rgbaBytes(scaleSize(size, scale)));
      // Keep the bytes, since the HTTP cache might revalidate the file before serving it again.
      if (!decodes && source.data) source.byteSource.keep(source.data.bytes, source.header!.type);
      use.want(decodes ? scale : 0);
    }
    if (use.satisfied) end();
  };
  const use = new ImageUse(resource, { takes: 'surface', distance: () => DISTANCE, changed });
  signal?.addEventListener('abort', abort);
  changed();
  return promise;
}
