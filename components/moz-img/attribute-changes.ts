/** The attributes that the element observes, by what a change of each calls for. */

/** A change to one of these is a new request. */
export const SOURCE_ATTRIBUTES = ['src', 'srcset', 'sizes', 'crossorigin', 'referrerpolicy'];
/** These count for a request that has not started yet. */
export const OPTION_ATTRIBUTES = ['fetchpriority', 'persist', 'cache-key', 'stream'];
export const PLAYBACK_ATTRIBUTES = [
  'paused',
  'pause-on-reduced-motion',
  'controls',
  'play-label',
  'pause-label',
];
export const OBSERVED_ATTRIBUTES = [
  ...SOURCE_ATTRIBUTES,
  ...OPTION_ATTRIBUTES,
  ...['alt', 'width', 'height', 'loading'],
  ...PLAYBACK_ATTRIBUTES,
];

/**
 * The parser, an upgrade and a clone set all of an element's attributes before the first callback. Acting on
 * each in turn would do the same work several times, and could start a request only to replace it.
 */
export class AttributeChanges {
  /** Those that were acted on ahead of their callbacks. */
  #ahead: string[] | undefined;

  /** The attributes to act on at the callback for `name`. */
  due(host: Element, name: string, old: string | null): readonly string[] {
    if (!this.#ahead) {
      const all = host.getAttributeNames();
      this.#ahead = all.filter((other) => other !== name);
      return all;
    }
    const at = this.#ahead.indexOf(name);
    if (at >= 0) this.#ahead.splice(at, 1);
    return at >= 0 && old === null ? [] : [name];
  }
}
