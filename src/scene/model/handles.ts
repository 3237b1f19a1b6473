/** The link between a Layer, which users hold, and its node, which they never see. */
import { show } from '../validate/field-checks.js';
import type { LayerNode } from './layer-node.js';
import type { Layer } from './layer.js';

const nodes = new WeakMap<Layer, LayerNode>();
const layers = new WeakMap<LayerNode, Layer>();

export function link(layer: Layer, node: LayerNode): void {
  nodes.set(layer, node);
  layers.set(node, layer);
}

export function nodeOf(layer: Layer): LayerNode {
  const node = nodes.get(layer);
  if (!node) throw new TypeError(`Expected a Layer, not ${show(layer)}`);
  return node;
}

export function layerOf(node: LayerNode): Layer {
  return layers.get(node)!;
}
