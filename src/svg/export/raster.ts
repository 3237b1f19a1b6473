/**
 * Rasterizes what SVG cannot express. The part is copied into a scene of its own, called a
 * _cutout_, which a compositor draws on the file's pixel grid. So the image matches what a view
 * draws, and holds only that part.
 */
import type { Effects } from '../../display-list/effects.js';
import { kindOf } from '../../display-list/item-kind.js';
import type { Leaf } from '../../display-list/primitives.js';
import { ItemTable } from '../../display-list/table/item-table.js';
import { LeafNode } from '../../display-list/tree/item-index.js';
import { LayerContent } from '../../display-list/tree/layer-tree.js';
import type { ContainerNode, Part } from '../../display-list/tree/spatial.js';
import {
  TOP_LEVEL,
  wholeTable,
  type LayerState,
  type LayerUpdate,
  type Primitive,
} from '../../display-list/updates.js';
import { intersect, isEmpty, rectOf, roundOut, type Box, type Rect } from '../../geometry/box.js';
import {
  IDENTITY,
  invert,
  multiply,
  scaling,
  transformBox,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import { blankCanvas, freeCanvas } from '../../platform/paint-canvas.js';
import { LayerNode } from '../../scene/model/layer-node.js';
import type { PixelSource } from '../../scene/model/pixel-source.js';
import { SceneCommitter } from '../../scene/model/scene-state.js';
import { drawPicture } from '../../view/output/picture.js';
import { element, transformOf, type Markup } from './markup.js';
import { densityOf, ORIGIN, type WriteContext } from './place.js';
import type { EmbeddedImage } from './svg-file.js';

/** The most pixels on a side of a rasterized part. A larger part gets a lower resolution. */
const MAX_SIDE = 4096;

/** A subtree of the spatial tree to rasterize. The parent space of its root is file pixels. */
export interface Cutout {
  readonly root: ContainerNode;
  /** Whether its container nodes are groups of items. Otherwise they are layers. */
  readonly ofItems: boolean;
  /** Whether to draw only the layers' pixel sources, and not their items. */
  readonly withoutItems?: boolean;
  /** Returns the pixel source of a layer, if it has one. */
  readonly pixelsOf?: ((layerContent: LayerContent) => PixelSource | undefined) | undefined;
}

export function container(effects: Partial<Effects>, parts: readonly Part[]): ContainerNode {
  return { effects: { matrix: IDENTITY, opacity: 1, ...effects }, parts: () => parts };
}

/** A layer that is built from committed state, and not from public items and properties. */
class CutoutLayer extends LayerNode {
  readonly #state: LayerState;
  readonly #table = new ItemTable();

  constructor(state: LayerState, items: readonly Part[] = []) {
    super();
    this.#state = state;
    this.#add(items, TOP_LEVEL);
  }

  override takeUpdate(): LayerUpdate {
    return { ...super.takeUpdate(), state: this.#state, items: wholeTable(this.#table) };
  }

  #add(parts: readonly Part[], parent: number): void {
    for (const part of parts) {
      const key = this.#table.end;
      const item: Primitive = part.effects
        ? { ...part.effects, type: 'group' }
        : (part as LeafNode).primitive;
      this.#table.write(key, parent, key, { ...item, zIndex: undefined }, item);
      if (part.effects) this.#add(part.parts(), key);
    }
  }
}

function layerOf(part: Part, cutout: Cutout, parent?: Effects): LayerNode {
  if (part instanceof LayerContent) {
    const { effects } = container({ hideBack: parent?.preserve3d && parent.hideBack }, []);
    const layer = new CutoutLayer(
      { effects, extent: part.layer.state.extent },
      cutout.withoutItems ? [] : part.layer.items.top.search(),
    );
    layer.pixels = cutout.pixelsOf?.(part);
    return layer;
  }
  const effects = { ...part.effects!, zIndex: undefined };
  const layer = new CutoutLayer({ effects });
  layer.insert((part as ContainerNode).parts().map((each) => layerOf(each, cutout, effects)));
  return layer;
}

async function draw(
  { file }: WriteContext,
  cutout: Cutout,
  region: Rect,
  scale: number,
): Promise<ImageData> {
  const { root, ofItems } = cutout;
  const top = ofItems
    ? new CutoutLayer({ effects: container({}, []).effects }, [root])
    : layerOf(root, cutout);
  const picture = await drawPicture(
    {
      element: file.host.element,
      problem: (error) => file.host.problem(error),
      sceneState: new SceneCommitter(top),
      // The page has the web fonts already, and a part is too small to be worth a worker's start.
      preferences: () => ({ thread: 'main', renderer: 'auto', tileBudget: null }),
      measure: () => ({ width: 0, height: 0, pixelRatio: scale }),
    },
    { region },
  );
  return picture!;
}

/**
 * Removes the backdrop from `whole`, in place, so that the result composited over `below` gives the
 * original `whole`. Opaque pixels are left unchanged.
 */
function removeBackdrop({ data: whole }: ImageData, { data: below }: ImageData): void {
  for (let at = 0; at < whole.length; at += 4) {
    const [total, behind] = [whole[at + 3]! / 255, below[at + 3]! / 255];
    if (total === 1) continue;
    const alpha = total > behind ? (total - behind) / (1 - behind) : 0;
    for (let channel = at; channel < at + 3; channel++)
      whole[channel] = (whole[channel]! * total - below[channel]! * behind * (1 - alpha)) / alpha;
    whole[at + 3] = alpha * 255;
  }
}

function pngOf(picture: ImageData): string {
  const context = blankCanvas(document, picture);
  context.putImageData(picture, 0, 0);
  const url = context.canvas.toDataURL();
  freeCanvas(context.canvas);
  return url;
}

/**
 * Writes an `image` of what a cutout paints within `bounds`, which is in written coordinates. For a
 * part that reads its backdrop, `cutout` includes the backdrop and `below` is the backdrop alone.
 */
export function rastered(place: WriteContext, bounds: Box, cutout: Cutout, below?: Cutout): Markup {
  const shown = transformBox(place.matrix, intersect(bounds, place.area));
  if (isEmpty(shown)) return '';
  const { width, height } = rectOf(shown);
  const scale = Math.min(place.file.scale, MAX_SIDE / Math.max(width, height));
  const pixels = roundOut(transformBox(scaling(scale), shown));
  const region = rectOf(transformBox(scaling(1 / scale), pixels));
  return async () => {
    const picture = await draw(place, cutout, region, scale);
    if (below) removeBackdrop(picture, await draw(place, below, region, scale));
    const transform = transformOf(invert(place.matrix)!);
    return element('image', {
      ...region,
      transform,
      preserveAspectRatio: 'none',
      'xlink:href': pngOf(picture),
    });
  };
}

function leafCutout(leaf: Leaf, matrix: Matrix): Cutout {
  const primitive = { ...leaf, clips: undefined, matrix: undefined, opacity: undefined };
  const node = Object.assign(new LeafNode(NaN, undefined), { primitive });
  return { root: container({ matrix }, [node]), ofItems: true };
}

/** Rasterizes one item, which is given in written coordinates. */
export function rasteredLeaf(leaf: Leaf, place: WriteContext): Markup {
  return rastered(place, kindOf(leaf).bounds(leaf), leafCutout(leaf, place.matrix));
}

/** Rasterizes `box` of an item, on a pixel grid that follows the item's axes and not the file's. */
export async function stretchedRaster(
  leaf: Leaf,
  box: Box,
  place: WriteContext,
): Promise<EmbeddedImage> {
  const [rect, density] = [rectOf(box), densityOf(place)];
  const width = Math.min(MAX_SIDE, Math.ceil(rect.width * density.x));
  const height = Math.min(MAX_SIDE, Math.ceil(rect.height * density.y));
  const matrix = multiply(
    scaling(width / rect.width, height / rect.height),
    translation(-rect.x, -rect.y),
  );
  const picture = await draw(place, leafCutout(leaf, matrix), { ...ORIGIN, width, height }, 1);
  return { url: pngOf(picture), natural: { width, height } };
}
