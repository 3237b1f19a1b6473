/** Writes a scene as an SVG file. What is written is the scene at the moment of the call. */
import { CommittedLayer, LayerTree } from '../../display-list/tree/layer-tree.js';
import { paintedBounds } from '../../display-list/tree/spatial.js';
import {
  boxOf,
  encloses,
  grow,
  isEmpty,
  rectOf,
  roundOut,
  WORLD,
  type Rect,
} from '../../geometry/box.js';
import { IDENTITY, translation } from '../../geometry/matrix.js';
import type { Size } from '../../geometry/size.js';
import type { SceneState } from '../../scene/model/scene-state.js';
import { knownSizes } from '../../text/image-sizes.js';
import { addLayOut, forgetLayouts } from '../../text/layout.js';
import { checkPageFonts, sameFaces } from '../../text/page-fonts.js';
import { embedded } from './images.js';
import { colorAs, element, type Attributes, type Markup } from './markup.js';
import { enter, ORIGIN } from './place.js';
import { SvgFile, type ExportHost } from './svg-file.js';
import { isolatedMarkup } from './write-tree.js';

export interface SvgPlan {
  readonly scene: SceneState;
  /** The area to write. The default is all of the content. */
  readonly region: Rect | undefined;
  readonly scale: number;
  readonly background: string | undefined;
}

function contentRect(root: CommittedLayer): Rect {
  const content = roundOut(paintedBounds(root, undefined, true));
  if (isEmpty(content))
    throw new DOMException('There is no content to export', 'InvalidStateError');
  // A backdrop filter with no clip reaches everywhere, and so may a plane in perspective.
  if (encloses(grow(WORLD, -(2 ** 49)), content)) return rectOf(content);
  throw new RangeError('The content has no end, so a region must be given');
}

export async function writeScene(host: ExportHost, plan: SvgPlan): Promise<string> {
  const { scene, scale, background } = plan;
  if (plan.region && isEmpty(boxOf(plan.region)))
    throw new DOMException('The region has no width or no height', 'InvalidStateError');
  scene.flush();
  const [{ layers }, nodes, now] = [scene.snapshot(), new Map(scene.nodes), performance.now()];

  function write(): [SvgFile, Attributes, Markup] {
    const tree = new LayerTree((id) => new CommittedLayer(id, { complete: addLayOut }));
    for (const layer of layers) tree.update(layer);
    const root = tree.root(scene.root.id)!;
    tree.animate(now);
    const region = plan.region ?? contentRect(root);
    const file = new SvgFile(host, scale);
    const matrix = translation(-region.x, -region.y);
    const [place] = enter({ file, matrix, area: boxOf(region), origin: ORIGIN }, IDENTITY)!;
    const { x, y } = rectOf(place.area);
    const { width, height } = region;
    const paper = background
      ? element('rect', { x, y, width, height, ...colorAs('fill', background) })
      : '';
    const contents = isolatedMarkup([root], { ...place, nodes, ofItems: false });
    return [file, { width, height, viewBox: [x, y, width, height] }, [paper, contents]];
  }

  // The fonts and inline images that the text needs are known only after writing the scene. If any
  // had not loaded, the scene is written again.
  const faces = checkPageFonts();
  let [file, attributes, body] = write();
  await file.fonts.load();
  const sizes = new Map<string, Size>();
  for (const src of file.unmeasured) {
    const image = await embedded(src, file).catch(() => undefined);
    if (image) sizes.set(src, image.natural);
  }
  if (sizes.size === 0 && sameFaces(faces, checkPageFonts())) return file.finish(attributes, body);
  knownSizes.add(sizes);
  try {
    checkPageFonts();
    forgetLayouts();
    [file, attributes, body] = write();
    return await file.finish(attributes, body);
  } finally {
    knownSizes.delete(sizes);
  }
}
