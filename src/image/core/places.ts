/**
 * Remembers which engine suited the images from each place, so that the next one's can be chosen before its
 * request. A place is a family of URLs, as shown in one kind of box.
 */
import type { Engine } from './backend.js';

/** How many requests may start from a new place before anything is known about it. */
const PROBES = 2;

/**
 * How long later requests wait for the result of those first ones. On a fast network, dozens of
 * full-size images would otherwise be in the browser's memory before the first was found to be
 * oversized. On a slow network they arrive too slowly for that.
 */
const PROBE_MS = 100;

const SAMPLES = 4;

const MAX_PLACES = 256;

export class Place {
  /** The engine that suited the latest image, if one has arrived. */
  engine: Engine | undefined;
  /** Whether every image so far has suited the browser engine. */
  onlySmall: boolean | undefined;
  #probes = 0;
  #samples = 0;
  #waiting: Set<() => void> | undefined = new Set();
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Whether a request may start now. If not, `wake` is called when it may. */
  admit(wake: () => void): boolean {
    if (!this.#waiting || this.#probes++ < PROBES) return true;
    this.#waiting.add(wake);
    this.#timer ??= setTimeout(() => this.open(), PROBE_MS);
    return false;
  }

  /**
   * Returns whether to inspect a file, to learn if this place serves animations. Only the first few
   * files are inspected.
   */
  sample(): boolean {
    return this.#samples++ < SAMPLES;
  }

  /**
   * Stops inspecting files after one could not be fetched. Each further try might be reported as a
   * violation of the page's Content Security Policy.
   */
  stopSampling(): void {
    this.#samples = SAMPLES;
  }

  learn(engine: Engine): void {
    this.engine = engine;
    this.onlySmall = engine === 'browser' && this.onlySmall !== false;
    this.open();
  }

  /** Lets all waiting and future requests start. */
  open(): void {
    const waiting = this.#waiting;
    if (!waiting) return;
    this.#waiting = undefined;
    clearTimeout(this.#timer);
    for (const wake of waiting) wake();
  }
}

/**
 * Reduces a URL to its family, by leaving out what differs from image to image: the file's name,
 * folders with digits, and the query's values.
 */
function familyOf(url: string): string {
  const [, origin, folders, name, query] = /^(\w+:\/\/[^/]*)([^?#]*\/)([^?#]*)([^#]*)/.exec(url)!;
  const extension = /\.\w{3,4}$/.exec(name!)?.[0] ?? '';
  const shape = folders!.split('/').map((folder) => (/\d/.test(folder) ? '*' : folder));
  return origin + shape.join('/') + extension + query!.replace(/(^\?|=|&)[^&=]*(?=&|$)/g, '');
}

export class Places {
  readonly #places = new Map<string, Place>();

  /** `url` is an HTTP URL, and `kind` is any text that boxes of one kind share. */
  of(url: string, kind: string): Place {
    const key = `${familyOf(url)} ${kind}`;
    const place = this.#places.get(key) ?? new Place();
    this.#places.set(key, place);
    if (this.#places.size > MAX_PLACES) this.#places.delete(this.#places.keys().next().value!);
    return place;
  }

  forget(): void {
    this.#places.clear();
  }
}
