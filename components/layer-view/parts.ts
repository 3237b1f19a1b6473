/**
 * The parts that a view can do without. `moz-elements/layer-view` installs them all, and the core entry
 * leaves each to an import of its own. A part may come after views exist, which then take it on.
 */
import type { Navigator } from '../../src/input/navigator.js';
import type { TextSelection } from '../../src/selection/text-selection.js';

export interface Parts {
  Navigator?: typeof Navigator;
  TextSelection?: typeof TextSelection;
}

export const parts: Parts = {};

/** The views that are in a document, each as the function that takes on what is new. */
export const waiting = new Set<() => void>();

export function install(more: Parts): void {
  Object.assign(parts, more);
  for (const takeOn of waiting) takeOn();
}

export function missing(entry: 'pan-zoom' | 'selection'): never {
  throw new DOMException(
    `This needs an import of 'moz-elements/layer-view/${entry}'`,
    'NotSupportedError',
  );
}
