/**
 * The rules for which engine suits an image. A canvas is a compositor layer and a `fetch` costs
 * more than an image load, so the managed engine pays off only for a file much larger than its box,
 * or for something that `<img>` cannot do.
 */
import { area, type Size } from '../../geometry/size.js';
import { manualTime } from '../../platform/manual-time.js';
import type { Engine } from '../core/backend.js';
import type { ImageCache } from '../core/image-cache.js';
import type { ImageAddress } from '../net/address.js';
import { DEFAULT_MAX_SOURCE_BYTES } from '../settings.js';
import { parseSrcset } from './srcset.js';

export type EnginePreference = Engine | 'auto';

/** A file is much larger than its box if it is shown at this scale or less, and that spares this many pixels. */
const LARGEST_SCALE = 1 / 2;
const LEAST_PIXELS_SPARED = 400_000;

/**
 * The largest area of an icon, in CSS pixels. A page may have thousands of images this small, and
 * that many canvases make every frame slow.
 */
const ICON_AREA = 64 * 64;

export interface RetryPolicy {
  readonly attempts: number;
  /** The wait before the first retry, in milliseconds. It doubles each time. */
  readonly delay: number;
}

/** The element, as the choice of engine sees it. */
export interface EngineHost {
  readonly element: Element;
  readonly engine: EnginePreference;
  readonly lazy: boolean;
  readonly retryPolicy: RetryPolicy;
  readonly hearsProgress: boolean;
  /** Whether someone has asked to control playback, or listens for frames. */
  readonly controlsFrames: boolean;
  /** Whether new pictures fade in, and so should not be shown while partly loaded. */
  readonly fades: boolean;
}

/** Whether an image of this size is large enough that the element's box is worth measuring. */
export function mayBeOversized(size: Size): boolean {
  return area(size) >= LEAST_PIXELS_SPARED;
}

export function isOversized(size: Size, scale: number): boolean {
  return scale <= LARGEST_SCALE && area(size) * (1 - scale ** 2) >= LEAST_PIXELS_SPARED;
}

export function isIcon(size: Size, scale: number): boolean {
  return area(size) * (scale / devicePixelRatio) ** 2 <= ICON_AREA;
}

/** Picks the engine for a `srcset` candidate that states its width, assuming that it is square. */
export function engineForWidth(element: Element, width: number, density: number): Engine {
  const size = { width, height: width };
  if (!mayBeOversized(size)) return 'browser';
  const scale = ((element.clientWidth || width / density) * devicePixelRatio) / width;
  return isOversized(size, scale) ? 'managed' : 'browser';
}

/**
 * Whether the screen is HDR. Our canvases have standard dynamic range, so on such a screen an HDR
 * photo is left to the browser.
 */
export function showsHdr(document: Document): boolean {
  return document.defaultView?.matchMedia('(dynamic-range: high)').matches ?? false;
}

/**
 * Whether the library must make the request itself: for progress events, a lowered
 * `maxSourceBytes`, a fetch hook, a content policy or the persistent cache.
 */
export function needsBytes(host: EngineHost, cache: ImageCache, address: ImageAddress): boolean {
  const { fetchHook, policies, maxSourceBytes } = cache.settings;
  if (host.hearsProgress || maxSourceBytes < DEFAULT_MAX_SOURCE_BYTES) return true;
  const watched = fetchHook !== null || policies.length > 0 || address.persistAs !== undefined;
  return watched && address.url.startsWith('http');
}

/** Whether the library must play or pause the image itself, if it turns out to be animated. */
export function needsFrames(host: EngineHost, { settings, document }: ImageCache): boolean {
  return host.controlsFrames || !settings.animating || manualTime(document) !== undefined;
}

/** Whether the page preloads `url` with a `<link>`. Only a native `<img>` can use that download. */
export function isPreloaded(document: Document, url: string): boolean {
  const links = document.querySelectorAll<HTMLLinkElement>('link[rel~=preload][as=image]');
  const resolves = (candidate: string): boolean =>
    URL.canParse(candidate, document.baseURI) && new URL(candidate, document.baseURI).href === url;
  return [...links].some(
    (link) => link.href === url || parseSrcset(link.imageSrcset).some(({ url }) => resolves(url)),
  );
}

/**
 * Returns a key that boxes with similar styling share. It uses only attributes, since measuring a
 * box would force a layout.
 */
export function kindOfBox(element: Element): string {
  const attribute = (name: string): string => element.getAttribute(name) ?? '';
  const firstClass = (of: Element | null): string =>
    of?.getAttribute('class')?.split(' ', 1)[0] ?? '';
  // Widths that are within a factor of two count as one, since a justified gallery gives each box its own.
  const width = Math.round(Math.log2(parseFloat(attribute('width'))));
  return `${firstClass(element)} ${firstClass(element.parentElement)} ${width} ${attribute('sizes')}`;
}
