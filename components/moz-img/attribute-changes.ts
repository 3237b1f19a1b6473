/** The attributes that `<moz-img>` observes, grouped by what a change to each one triggers. */
import { corsMode, referrerPolicy } from './attributes.js';

/** A change to one of these attributes starts a new request. */
export const SOURCE_ATTRIBUTES = ['src', 'srcset', 'sizes', 'crossorigin', 'referrerpolicy'];
/** A change to one of these attributes affects only a request that has not started yet. */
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
  ...['alt', 'width', 'height', 'loading', 'engine', 'placeholder'],
  ...PLAYBACK_ATTRIBUTES,
];

/** Whether the change of one of the `SOURCE_ATTRIBUTES` is what HTML calls a relevant mutation. */
export function isRelevantMutation(
  name: string,
  old: string | null,
  value: string | null,
): boolean {
  if (name === 'crossorigin') return corsMode(old) !== corsMode(value);
  return name !== 'referrerpolicy' || referrerPolicy(old) !== referrerPolicy(value);
}

/**
 * The parser, an upgrade and a clone set all of an element's attributes before the first callback. Acting on
 * each in turn would do the same work several times, and could start a request only to replace it.
 */
export class AttributeChanges {
  /** The attributes that were handled before their own `attributeChangedCallback` ran. */
  #ahead: string[] | undefined;

  /** Returns the attributes to handle in the `attributeChangedCallback` for `name`. */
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
