import { ReactiveElement } from '@lit/reactive-element';
import type { CorsMode } from '../../src/image/net/address.js';
import { setFlag, setText } from '../reflect.js';

const REFERRER_POLICIES: readonly ReferrerPolicy[] = [
  '',
  'no-referrer',
  'no-referrer-when-downgrade',
  'origin',
  'origin-when-cross-origin',
  'same-origin',
  'strict-origin',
  'strict-origin-when-cross-origin',
  'unsafe-url',
];

export const REFLECTED_PROPERTIES = [
  ...(['alt', 'loading', 'decoding', 'crossOrigin', 'referrerPolicy', 'fetchPriority'] as const),
  ...(['keepOnError', 'retry', 'retryDelay', 'fade', 'persist', 'cacheKey'] as const),
  ...(['controls', 'pauseOnReducedMotion', 'stream', 'engine', 'swap'] as const),
  ...(['placeholder', 'fallback'] as const),
  ...(['sizes', 'srcset', 'src'] as const),
];

/** Parses an enumerated attribute. The first of `keywords` is the default. */
function keyword<Keyword extends string>(
  text: string | null,
  keywords: readonly Keyword[],
): Keyword {
  const value = text?.toLowerCase();
  return keywords.find((each) => each === value) ?? keywords[0]!;
}

export function corsMode(text: string | null): CorsMode | null {
  return text === null ? null : keyword<CorsMode>(text, ['anonymous', 'use-credentials']);
}

export function referrerPolicy(text: string | null): ReferrerPolicy {
  return keyword(text, REFERRER_POLICIES);
}

export function absoluteUrl(src: string, { baseURI }: Node): string {
  return src && URL.canParse(src, baseURI) ? new URL(src, baseURI).href : src;
}

/** The properties of `<moz-img>` that only reflect an attribute. */
export class ImageAttributes extends ReactiveElement {
  /** The URL of the image, made absolute. The old picture stays until the new one can be painted. */
  get src(): string {
    return absoluteUrl(this.#text('src'), this);
  }
  set src(value: string) {
    setText(this, 'src', value);
  }

  /** Candidates for other widths and pixel densities. */
  get srcset(): string {
    return this.#text('srcset');
  }
  set srcset(value: string) {
    setText(this, 'srcset', value);
  }

  /** The width that the image will take, for choosing from `srcset`. A lazy image may say `auto`. */
  get sizes(): string {
    return this.#text('sizes');
  }
  set sizes(value: string) {
    setText(this, 'sizes', value);
  }

  /** The text for screen readers, which is also shown when the image is broken. */
  get alt(): string {
    return this.#text('alt');
  }
  set alt(value: string) {
    setText(this, 'alt', value);
  }

  /** `'lazy'` waits until the element is near the viewport. */
  get loading(): 'eager' | 'lazy' {
    return this.#keyword('loading', ['eager', 'lazy']);
  }
  set loading(value: 'eager' | 'lazy') {
    setText(this, 'loading', value);
  }

  /** This is accepted as on `<img>`, but decoding is always asynchronous. */
  get decoding(): 'auto' | 'sync' | 'async' {
    return this.#keyword('decoding', ['auto', 'sync', 'async']);
  }
  set decoding(value: 'auto' | 'sync' | 'async') {
    setText(this, 'decoding', value);
  }

  /** The CORS mode, or null for none. */
  get crossOrigin(): CorsMode | null {
    return corsMode(this.getAttribute('crossorigin'));
  }
  set crossOrigin(value: string | null) {
    setText(this, 'crossorigin', value);
  }

  /** How much of the page's URL the request sends as its referrer. */
  get referrerPolicy(): ReferrerPolicy {
    return referrerPolicy(this.getAttribute('referrerpolicy'));
  }
  set referrerPolicy(value: ReferrerPolicy) {
    setText(this, 'referrerpolicy', value);
  }

  /** The request's priority. A high one also goes first in the tracker's queue. */
  get fetchPriority(): 'auto' | 'high' | 'low' {
    return this.#keyword('fetchpriority', ['auto', 'high', 'low']);
  }
  set fetchPriority(value: 'auto' | 'high' | 'low') {
    setText(this, 'fetchpriority', value);
  }

  /**
   * Which engine shows the image. `'auto'` uses the browser's unless the managed one does better.
   */
  get engine(): 'auto' | 'browser' | 'managed' {
    return this.#keyword('engine', ['auto', 'browser', 'managed']);
  }
  set engine(value: 'auto' | 'browser' | 'managed') {
    setText(this, 'engine', value);
  }

  /** `'clear'` drops the old picture as soon as the source changes, as a recycled row should. */
  get swap(): 'keep' | 'clear' {
    return this.#keyword('swap', ['keep', 'clear']);
  }
  set swap(value: 'keep' | 'clear') {
    setText(this, 'swap', value);
  }

  /** What fills the box until there is a picture: `thumbhash:…`, `blurhash:…` or a small picture's URL. */
  get placeholder(): string {
    return this.#text('placeholder');
  }
  set placeholder(value: string) {
    setText(this, 'placeholder', value);
  }

  /** The URL of a picture to try when the source has failed, made absolute. */
  get fallback(): string {
    return absoluteUrl(this.#text('fallback'), this);
  }
  set fallback(value: string) {
    setText(this, 'fallback', value);
  }

  /** Keeps the old picture when a change of source fails. */
  get keepOnError(): boolean {
    return this.hasAttribute('keep-on-error');
  }
  set keepOnError(value: boolean) {
    setFlag(this, 'keep-on-error', value);
  }

  /** How many times to retry after a transient failure. The default is 0. */
  get retry(): number {
    return this.#amount('retry', 0);
  }
  set retry(value: number) {
    setText(this, 'retry', value);
  }

  /**
   * The milliseconds before the first retry, 1000 by default. The delay doubles each time, up to 30
   * seconds.
   */
  get retryDelay(): number {
    return this.#amount('retry-delay', 1000);
  }
  set retryDelay(value: number) {
    setText(this, 'retry-delay', value);
  }

  /** The milliseconds over which a new picture fades in. The bare attribute means 200. */
  get fade(): number {
    return this.#amount('fade', this.hasAttribute('fade') ? 200 : 0);
  }
  set fade(value: number) {
    setText(this, 'fade', value);
  }

  /** Keeps the image in the persistent cache. */
  get persist(): boolean {
    return this.hasAttribute('persist');
  }
  set persist(value: boolean) {
    setFlag(this, 'persist', value);
  }

  /** Names the image in the persistent cache in place of its URL, for a URL that is signed. */
  get cacheKey(): string {
    return this.#text('cache-key');
  }
  set cacheKey(value: string) {
    setText(this, 'cache-key', value);
  }

  /** Shows a button that plays and pauses an image that moves. */
  get controls(): boolean {
    return this.hasAttribute('controls');
  }
  set controls(value: boolean) {
    setFlag(this, 'controls', value);
  }

  /** Pauses while the user prefers reduced motion, until `play()` is called. */
  get pauseOnReducedMotion(): boolean {
    return this.hasAttribute('pause-on-reduced-motion');
  }
  set pauseOnReducedMotion(value: boolean) {
    setFlag(this, 'pause-on-reduced-motion', value);
  }

  /**
   * Declares that the image is a camera stream. WebKit cannot detect that for a cross-origin image
   * without CORS.
   */
  get stream(): boolean {
    return this.hasAttribute('stream');
  }
  set stream(value: boolean) {
    setFlag(this, 'stream', value);
  }

  #text(name: string): string {
    return this.getAttribute(name) ?? '';
  }

  #keyword<Keyword extends string>(name: string, keywords: readonly Keyword[]): Keyword {
    return keyword(this.getAttribute(name), keywords);
  }

  #amount(name: string, byDefault: number): number {
    const value = parseFloat(this.#text(name));
    return value >= 0 ? value : byDefault;
  }
}
