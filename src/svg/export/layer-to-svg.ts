import type { Rect } from '../../geometry/box.js';
import { nodeOf } from '../../scene/model/handles.js';
import { Layer } from '../../scene/model/layer.js';
import type { LayerNode } from '../../scene/model/layer-node.js';
import type { ColorResolver } from '../../scene/model/theme.js';
import { SceneCommitter } from '../../scene/model/scene-state.js';
import { color } from '../../scene/validate/css-values.js';
import * as is from '../../scene/validate/field-checks.js';
import { ScenePart } from '../../view/output/scene-part.js';
import { writeScene } from './write-scene.js';

export interface SVGExportOptions {
  /** In the space of the layer's parent, or in the world for a view's root. The default is all of the content. */
  readonly region?: Rect;
  /** A CSS colour to lie under the drawing. The default is none. */
  readonly background?: string;
  /** Pixels to a unit, for the parts that SVG lacks and that are rastered. The default is 2. */
  readonly scale?: number;
}

const checkOptions = is.record({}, { region: is.rect, background: color, scale: is.positive });

/** What a colour is on the document's root, where `var()`, `currentcolor` and `light-dark()` have a meaning. */
function colorOnPage(color: string): string {
  const probe = document.documentElement.appendChild(document.createElement('i'));
  Object.assign(probe.style, { color, forcedColorAdjust: 'none' });
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}

/** A layer in a view has that view's colours. */
function colorsOf({ owner, parent }: LayerNode): ColorResolver {
  if (parent) return colorsOf(parent);
  return (owner instanceof SceneCommitter && owner.resolveColor) || colorOnPage;
}

/**
 * A layer and all in it as the text of an SVG file that stands alone: its images and web fonts are inside.
 * The layer need not be in a view. It rejects if an image cannot be had.
 *
 * @example
 * const file = new File([await layerToSVG(layer)], 'plan.svg', { type: 'image/svg+xml' });
 */
export async function layerToSVG(layer: Layer, options: SVGExportOptions = {}): Promise<string> {
  is.argument('The layer', () => layer instanceof Layer || is.expected('a Layer', layer));
  const {
    region,
    background,
    scale = 2,
  } = is.argument('The options', (): SVGExportOptions => checkOptions(options));
  const copy = layer.clone();
  const root = nodeOf(copy);
  const whole = new SceneCommitter(root);
  const resolve = colorsOf(nodeOf(layer));
  whole.setColors(resolve);
  // The transform of a view's root is its camera.
  const scene = new ScenePart(whole, [root], nodeOf(layer).isRoot);
  const problems: unknown[] = [];
  const host = {
    element: document.documentElement,
    problem: (error: unknown) => problems.push(error),
  };
  const text = await writeScene(host, {
    scene,
    region,
    background: background && resolve(background),
    scale,
  });
  if (problems.length > 0) throw problems[0];
  return text;
}
