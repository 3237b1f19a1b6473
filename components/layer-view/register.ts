import { handles } from '../../src/scene/model/handles.js';
import { RELEASE } from '../../src/platform/shared-state.js';
import { fromFirstCopy, noteDefinition } from '../first-copy.js';

/**
 * Defines `<layer-view>`, unless another copy of the library already has. A bundler may have left
 * some layer classes out of that first copy. So this copy adopts the first copy's `handles`, and
 * its own layers are then built on nodes that the first copy's views accept.
 */
export function registerView(own: CustomElementConstructor): void {
  if (!customElements.get('layer-view')) customElements.define('layer-view', own);
  noteDefinition('layer-view', own);
  Object.assign(handles, ofView(`handles@${RELEASE}`, handles));
}

/** Returns the export `name` from the copy of the library that defined the view, or else `own`. */
export function ofView<Value>(name: string, own: Value): Value {
  return fromFirstCopy('layer-view', name, own);
}
