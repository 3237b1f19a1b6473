/**
 * A registry of a view's optional parts. `moz-elements/layer-view` installs them all, while with
 * the core entry each needs an import of its own. A part may be installed after views exist, and
 * those views then create it too.
 */
import type { ViewNavigator } from '../../src/input/navigator.js';
import type { TextSelection } from '../../src/selection/text-selection.js';

export interface Parts {
  ViewNavigator?: typeof ViewNavigator;
  TextSelection?: typeof TextSelection;
}

export const parts: Parts = {};

/** A callback for each connected view, which creates the parts that were newly installed. */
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
