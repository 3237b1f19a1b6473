/** Draws any part of a scene at any scale, on a canvas of its own. */
import { paintedBounds } from '../../display-list/tree/spatial.js';
import { isEmpty, rectOf, type Rect } from '../../geometry/box.js';
import { nodeOf } from '../../scene/model/handles.js';
import { Layer } from '../../scene/model/layer.js';
import { checkCanvasSize } from '../../scene/validate/canvas-limits.js';
import * as is from '../../scene/validate/field-checks.js';
import type { CaptureHost, SnapshotOptions } from '../capture.js';
import { Presenter } from '../presenter.js';
import { onBackground } from './background.js';
import { ScenePart } from './scene-part.js';

export interface PicturePlan {
  /** The caller of `planPicture()` must close this. */
  readonly scene: ScenePart;
  readonly region: Rect;
  readonly scale: number;
  /** The background colour, with `var()` and the like resolved. */
  readonly background: string | undefined;
}

function checkOptions({ sceneState }: CaptureHost, options: unknown): SnapshotOptions {
  sceneState.flush();
  const check = is.record(
    {},
    {
      space: is.oneOf(['view', 'world']),
      region: is.rect,
      scale: is.positive,
      layers: is.listOf((layer) => {
        if (!(layer instanceof Layer)) is.expected('a Layer', layer);
        if (!sceneState.nodes.has(nodeOf(layer).id)) throw is.problem('', 'is not in this view');
        return layer;
      }),
      background: (color) =>
        CSS.supports('color', is.string(color)) ? color : is.expected('a CSS colour', color),
    },
  );
  return is.argument('The options', () => check(options));
}

/** Resolves a colour against the view's styles, for `var()`, `currentcolor` and `light-dark()`. */
function colorOn({ shadowRoot, ownerDocument }: Element, color: string): string {
  const probe = shadowRoot!.appendChild(ownerDocument.createElement('div'));
  Object.assign(probe.style, { backgroundColor: color, forcedColorAdjust: 'none' });
  const { backgroundColor } = getComputedStyle(probe);
  probe.remove();
  return backgroundColor;
}

/** Checks the options, and fills in their defaults. */
export function planPicture(host: CaptureHost, given: SnapshotOptions): PicturePlan {
  const options = checkOptions(host, given);
  const { width, height, pixelRatio } = host.measure();
  const { space, layers, scale = pixelRatio } = options;
  const background = options.background && colorOn(host.element, options.background);
  const chosen = layers?.map(nodeOf) ?? [host.sceneState.root];
  const scene = new ScenePart(host.sceneState, chosen, space === 'world');
  if (options.region || space !== 'world') {
    const { region = { x: 0, y: 0, width: width / pixelRatio, height: height / pixelRatio } } =
      options;
    return { scene, region, scale, background };
  }
  const content = paintedBounds(scene.current(), undefined, true);
  if (!isEmpty(content)) return { scene, region: rectOf(content), scale, background };
  scene.close();
  throw new DOMException('There is no content to take a picture of', 'InvalidStateError');
}

async function draw(
  host: CaptureHost,
  { scene, region, scale }: PicturePlan,
): Promise<ImageData | undefined> {
  const width = Math.ceil(region.width * scale - 1e-6);
  const height = Math.ceil(region.height * scale - 1e-6);
  checkCanvasSize('A picture', { width, height });
  const { thread, renderer } = host.preferences();
  const presenter = new Presenter({
    element: host.element,
    sceneState: scene,
    problem: (error) => host.problem(error),
    preferences: () => ({ thread, renderer, tileBudget: Infinity }),
    mayShrink: false,
    newCanvas: () => host.element.ownerDocument.createElement('canvas'),
    measure: () => ({ width, height, pixelRatio: scale, origin: { x: region.x, y: region.y } }),
    recovered: () => undefined,
  });
  presenter.start();
  return presenter.whenRendered(true).finally(() => presenter.stop());
}

/** Draws a snapshot. Resolves to undefined if the region has no area. */
export async function drawPicture(
  host: CaptureHost,
  options: SnapshotOptions,
): Promise<ImageData | undefined> {
  const plan = planPicture(host, options);
  const picture = await draw(host, plan).finally(plan.scene.close);
  return picture && plan.background ? onBackground(picture, plan.background) : picture;
}
