/**
 * Keeps the layers of an element's DOM children in the element's own layer, in order, below any
 * layers that scripts add.
 */
import { oncePerMicrotask } from '../../src/platform/microtask.js';
import { nodeOf } from '../../src/scene/model/handles.js';
import type { Layer } from '../../src/scene/model/layer.js';

const layers = new WeakMap<Element, Layer>();
const keepers = new WeakMap<Node, ChildLayers>();

/**
 * Registers an element's layer, and updates the parent, since the element may have been its child
 * before it was upgraded.
 */
export function standFor(element: Element, layer: Layer): void {
  layers.set(element, layer);
  if (element.parentNode) keepers.get(element.parentNode)?.updateSoon();
}

export function layerOfElement(element: Element): Layer | undefined {
  return element.hasAttribute('hidden') ? undefined : layers.get(element);
}

export class ChildLayers {
  readonly #layer: Layer;
  readonly #list: () => Layer[];
  #kept: Layer[] = [];
  readonly updateSoon = oncePerMicrotask(() => this.update());

  /** The observer needs no disconnecting: it is collected with the element. */
  constructor(host: Element, layer: Layer, list: () => Layer[]) {
    this.#layer = layer;
    this.#list = list;
    keepers.set(host, this);
    const ofOurs = ({ type, target }: MutationRecord): boolean =>
      (type === 'childList' ? target : target.parentNode) === host;
    new MutationObserver((records) => records.some(ofOurs) && this.update()).observe(host, {
      childList: true,
      subtree: true,
      attributeFilter: ['hidden', 'width', 'height', 'alt'],
    });
  }

  update(): void {
    const wanted = this.#list();
    const parent = this.#layer;
    const same = (layer: Layer, index: number): boolean =>
      layer === this.#kept[index] && layer.parent === parent;
    if (wanted.length === this.#kept.length && wanted.every(same)) return;
    for (const layer of this.#kept) if (layer.parent === parent) layer.remove();
    this.#kept = wanted;
    const nodes = wanted.map(nodeOf);
    nodeOf(parent).insert(
      nodes,
      [...nodeOf(parent).children()].find((node) => !nodes.includes(node)),
    );
  }
}
