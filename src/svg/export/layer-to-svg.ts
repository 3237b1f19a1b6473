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
  /**
   * The area to export, in the space of the layer's parent, or in the world for a view's root. The
   * default is all of the content.
   */
  readonly region?: Rect;
  /** A CSS colour to lie under the drawing. The default is none. */
  readonly background?: string;
  /**
   * Pixels per unit for the parts that SVG cannot express, which are rasterized. The default is 2.
   */
  readonly scale?: number;
}

const checkOptions = is.record({}, { region: is.rect, background: color, scale: is.positive });

/**
 * Resolves a colour against the document's root element, which gives `var()`, `currentcolor` and
 * `light-dark()` their values.
 */
function colorOnPage(color: string): string {
  const probe = document.documentElement.appendChild(document.createElement('i'));
  Object.assign(probe.style, { color, forcedColorAdjust: 'none' });
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}

/** Returns the colour resolver of the layer's view, or the page's if the layer is in no view. */
function colorsOf({ owner, parent }: LayerNode): ColorResolver {
  if (parent) return colorsOf(parent);
  return (owner instanceof SceneCommitter && owner.resolveColor) || colorOnPage;
}

/**
 * Exports a layer and its descendants as the text of a self-contained SVG file, with its images and
 * web fonts embedded. The layer need not be in a view. It rejects if an image cannot be loaded.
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
