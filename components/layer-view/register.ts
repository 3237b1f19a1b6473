import { handles } from '../../src/scene/model/handles.js';
import { RELEASE } from '../../src/platform/shared-state.js';
import { fromFirstCopy, noteDefinition } from '../first-copy.js';

/**
 * Defines `<layer-view>`, unless another copy of the library has. A bundler may have left a kind of layer out
 * of that copy. So this copy's layers are then built on its nodes, which its views take.
 */
export function registerView(own: CustomElementConstructor): void {
  if (!customElements.get('layer-view')) customElements.define('layer-view', own);
  noteDefinition('layer-view', own);
  Object.assign(handles, ofView(`handles@${RELEASE}`, handles));
}

export function ofView<Value>(name: string, own: Value): Value {
  return fromFirstCopy('layer-view', name, own);
}
