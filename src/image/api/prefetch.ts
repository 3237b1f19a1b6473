/** Loads an image ahead of the element that will show it. It loads on demand, with our own path. */
import { rgbaBytes, scaleSize, type Size } from '../../geometry/size.js';
import { NEAR_VIEWPORTS } from '../../platform/element-watcher.js';
import { ImageUse, resourceFor } from '../backends/managed.js';
import type { ImageCache } from '../core/image-cache.js';
import { ImageError } from '../image-error.js';
import { resolveAddress, type CorsMode } from '../net/address.js';
import { askPolicies } from '../net/content-policy.js';
import { isOversized } from '../request/engine-rules.js';
import { checkAmount } from '../settings.js';

/** How an image is to be prefetched. The last three must be those of the element that will show it. */
export interface PrefetchOptions {
  /** The box that it will fill, in CSS pixels. With neither side, it is downloaded and not decoded. */
  readonly width?: number;
  readonly height?: number;
  readonly signal?: AbortSignal;
  readonly crossOrigin?: CorsMode | '' | null;
  readonly referrerPolicy?: ReferrerPolicy;
  readonly persist?: boolean;
}

/** It goes after every image that is in view or near it. */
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
  /** Keeps the file and the browser's own image of it, until the budget or `expiry` lets it go. */
  const hold = {
    ...{ bytes: 0, locked: false, near: false, held: false },
    discard(): void {
      resource.letGo(hold);
      use.release();
    },
  };
  let state: 'loading' | 'decoding' | 'done' = 'loading';
  const end = (error?: unknown): void => {
    state = 'done';
    signal?.removeEventListener('abort', abort);
    if (error !== undefined || source.motion) use.release();
    else resource.hold(Object.assign(hold, { bytes: source.byteSource.keptBytes || 1 }));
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
      // The browser's own image will show a file that is about the size of its box.
      const ours = !source.needsNative && !source.motion && isOversized(size, scale);
      const decodes = ours && memory.hasRoomFor(rgbaBytes(scaleSize(size, scale)));
      // The HTTP cache might ask the server again before it gave the file.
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
