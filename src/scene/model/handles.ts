/** The link between a Layer, which users hold, and its node, which they never see. */
import { show } from '../validate/field-checks.js';
import { LayerNode } from './layer-node.js';
import type { Layer } from './layer.js';

/** If the library is loaded twice, the second copy replaces these members with the first copy's. */
export const handles = {
  nodes: new WeakMap<Layer, LayerNode>(),
  layers: new WeakMap<LayerNode, Layer>(),
  Node: LayerNode,
};

/** Gives a new layer its node. */
export function link(layer: Layer): LayerNode {
  const node = new handles.Node();
  handles.nodes.set(layer, node);
  handles.layers.set(node, layer);
  return node;
}

export function nodeOf(layer: Layer): LayerNode {
  const node = handles.nodes.get(layer);
  if (!node) throw new TypeError(`Expected a Layer, not ${show(layer)}`);
  return node;
}

export function layerOf(node: LayerNode): Layer {
  return handles.layers.get(node)!;
}
