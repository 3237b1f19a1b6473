import { ImageState } from '../../src/image/request/image-state.js';
import type { MozImg } from '../moz-img/moz-img.js';
import { findAll, type Root } from './find.js';

const STATES = {
  broken: ImageState.BROKEN,
  'user-disabled': ImageState.USERDISABLED,
  suppressed: ImageState.SUPPRESSED,
  loading: ImageState.LOADING,
};

/** The states that can be forced, named as in `:state()`. */
export type ForcedState = keyof typeof STATES;

function force(root: Root, apply: (image: MozImg) => void, undo: typeof apply): () => void {
  const images = findAll<MozImg>(root, 'moz-img:defined');
  if (images.length === 0) throw new Error('There is no defined <moz-img> to force');
  images.forEach(apply);
  return () => images.splice(0).forEach(undo);
}

/**
 * Forces each `<moz-img>` in `root` into `state`, whatever it loads. Returns a function that undoes
 * this.
 *
 * @example
 * const restore = forceState(document, 'broken');
 * // Take a screenshot of the error styles here.
 * restore();
 */
export function forceState(root: Root, state: ForcedState): () => void {
  if (!Object.hasOwn(STATES, state))
    throw new TypeError(`The state must be one of ${Object.keys(STATES).join(', ')}, not ${state}`);
  return force(
    root,
    (image) => image.forceImageState(true, STATES[state]),
    (image) => image.forceImageState(false),
  );
}

/**
 * Makes each `<moz-img>` in `root` load, decode and play as if it were in view. Returns a function
 * that undoes this.
 */
export function forceVisible(root: Root = document): () => void {
  return force(
    root,
    (image) => image.incrementVisibleCount(),
    (image) => image.decrementVisibleCount(),
  );
}
