/**
 * Walks the spatial tree, and writes a `g` element for each layer and each group.
 *
 * The tree differs from SVG in two ways: its clips do not isolate blending, and content can erase
 * what is below it. So each container, which is a layer or a group, returns a list of pieces. A piece
 * that blends or erases is passed up, inside copies of the clips around it, to the nearest container
 * that isolates.
 */
import type { Effects } from '../../display-list/effects.js';
import { kindOf } from '../../display-list/item-kind.js';
import { GroupNode, type LeafNode } from '../../display-list/tree/item-index.js';
import { CommittedLayer, LayerContent } from '../../display-list/tree/layer-tree.js';
import {
  clipBounds,
  contentBounds,
  isUnseen,
  matrix3dOf,
  paintedBounds,
  type ContainerNode,
  type Part,
} from '../../display-list/tree/spatial.js';
import type { Interaction } from '../../display-list/updates.js';
import { intersect, isEmpty, rectOf, translate, type Box } from '../../geometry/box.js';
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import { flatten, type Matrix3d } from '../../geometry/matrix3d.js';
import { affineOf } from '../../geometry/projection.js';
import type { LayerNode } from '../../scene/model/layer-node.js';
import { blackened, clipAttributes, erasedBy } from './clips.js';
import { areaReadBy, filtered, isVector } from './filters.js';
import { writeItem } from './item-writers.js';
import {
  element,
  escaped,
  grouped,
  transformOf,
  withAttributes,
  type Attributes,
  type Markup,
} from './markup.js';
import { enter, sceneArea, sceneMatrix, type WriteContext } from './place.js';
import { container, rastered, type Cutout } from './raster.js';

const ERASES = 'destination-out';

interface Piece {
  readonly markup: Markup;
  /** The blend mode that is still to be applied. The markup of a piece that erases is black. */
  readonly blend?: Effects['blend'];
}

export interface TreePlace extends WriteContext {
  /** The page's `LayerNode`s, by the ids of their committed layers. */
  readonly nodes: ReadonlyMap<number, LayerNode>;
  /** Whether the parts being written are a layer's items. Otherwise they are layers. */
  readonly ofItems: boolean;
  /** The perspective of the parts' parent. */
  readonly above?: Matrix3d | undefined;
  /**
   * Builds the root of a cutout that has `parts` at this place, over everything behind them that a
   * backdrop filter can read.
   */
  readonly overBackdrop: (parts: readonly Part[]) => ContainerNode;
}

/**
 * Whether a container's contents are flattened before they are blended with what is below. This
 * follows the compositor's `planStack()`.
 */
function isolates({ opacity, blend, isolate, filter, backdrop, clips }: Effects): boolean {
  const masked = clips?.some((clip) => 'src' in clip || ('path' in clip && clip.invert));
  return opacity < 1 || !!(blend ?? isolate ?? filter ?? backdrop ?? masked);
}

function readsBehind(part: Part): boolean {
  const { effects } = part;
  if (!effects) return false;
  return !!effects.backdrop || (!isolates(effects) && part.parts().some(readsBehind));
}

/** Applies the blends of all the pieces. */
function flattened(pieces: readonly Piece[], place: WriteContext): Markup {
  let all: Markup[] = [];
  let black: Markup[] = [];
  for (const [index, { markup, blend }] of pieces.entries()) {
    if (blend === ERASES) black.push(markup);
    else all.push(blend ? element('g', { style: `mix-blend-mode:${blend}` }, markup) : markup);
    if (black.length > 0 && pieces[index + 1]?.blend !== ERASES)
      [all, black] = [[element('g', erasedBy(black, place), all)], []];
  }
  const blends = pieces.some(({ blend }) => blend && blend !== ERASES);
  return grouped({ style: blends && 'isolation:isolate' }, all.length === 1 ? all[0]! : all);
}

/** Merges consecutive pieces that have no blend mode. */
function joined(pieces: readonly Piece[]): Piece[] {
  const runs: { markup: Markup[]; blend?: Piece['blend'] }[] = [];
  for (const { markup, blend } of pieces) {
    const last = runs.at(-1);
    if (last && !last.blend && !blend) last.markup.push(markup);
    else runs.push({ markup: [markup], blend });
  }
  return runs;
}

function piecesOf(parts: readonly Part[], place: TreePlace): Piece[] {
  return parts.flatMap((part, index) => {
    if (!part.effects)
      return part instanceof LayerContent
        ? layerContentPieces(part, place)
        : leafPieces(part as LeafNode, place);
    const overBackdrop = (own: readonly Part[]): ContainerNode =>
      place.overBackdrop([...parts.slice(0, index), ...own]);
    return branchPieces(part, { ...place, overBackdrop });
  });
}

/** Builds the root of a cutout that has only `parts`, at this place. */
const alone =
  (place: WriteContext & Pick<TreePlace, 'above'>) =>
  (parts: readonly Part[]): ContainerNode =>
    container({ matrix: sceneMatrix(place), perspective: place.above }, parts);

/**
 * Writes the parts as an isolated group, whose blends and backdrop filters see nothing behind it.
 */
export function isolatedMarkup(
  parts: readonly Part[],
  place: Omit<TreePlace, 'overBackdrop'>,
): Markup {
  return flattened(piecesOf(parts, { ...place, overBackdrop: alone(place) }), place);
}

function cutoutOf(root: ContainerNode, { ofItems, nodes }: TreePlace): Cutout {
  return { root, ofItems, pixelsOf: ({ layer }) => nodes.get(layer.id)?.pixels };
}

const written = (box: Box, { origin }: WriteContext): Box => translate(box, -origin.x, -origin.y);

/** Rasterizes a part that reads its backdrop, by drawing it over that backdrop. */
function rasteredOverBackdrop(part: Part, bounds: Box, place: TreePlace): Markup {
  const [whole, below] = [[part], []].map((parts) => cutoutOf(place.overBackdrop(parts), place));
  return rastered(place, written(bounds, place), whole!, below);
}

function layerContentPieces(layerContent: LayerContent, place: TreePlace): Piece[] {
  const { layer, extent } = layerContent;
  const items = layer.items.top.search(sceneArea(place));
  const pixels = { ...cutoutOf(alone(place)([layerContent]), place), withoutItems: true };
  const markup = [
    rastered(place, written(extent, place), pixels),
    isolatedMarkup(items, { ...place, ofItems: true, above: undefined }),
  ];
  return items.length > 0 || !isEmpty(extent) ? [{ markup }] : [];
}

/**
 * Adds an id, a label and `attributes` to markup. They go on the element itself where possible, and
 * otherwise on a group around it.
 */
function placed(
  markup: Markup,
  { id, label }: Interaction,
  attributes: Attributes,
  { file }: WriteContext,
): Markup {
  const all = { id: file.idFor(id), ...attributes };
  if (label === undefined) return withAttributes(all, markup);
  return element('g', all, element('title', {}, escaped(label)), markup);
}

function clipped(markup: Markup, clips: readonly Attributes[]): Markup {
  return clips.reduce((inner, clip) => grouped(clip, inner), markup);
}

function leafPieces({ primitive: leaf }: LeafNode, outer: TreePlace): Piece[] {
  const entered = leaf.matrix ? enter(outer, leaf.matrix) : ([outer, IDENTITY] as const);
  if (!entered) return [];
  const [place, matrix] = entered;
  const own = writeItem(leaf, place);
  if (own === '') return [];
  const { opacity = 1, clips = [] } = leaf;
  const contents = clipped(
    own,
    clips.map((clip) => clipAttributes(clip, place)),
  );
  const markup = placed(
    contents,
    leaf,
    { transform: transformOf(matrix), opacity: opacity < 1 && opacity },
    place,
  );
  return [{ markup, blend: kindOf(leaf).erases ? ERASES : undefined }];
}

/**
 * Returns the container's 2D transform. The result is `undefined` if SVG cannot draw the container, and
 * null if the container is not visible.
 */
function flatMatrix(
  { effects }: ContainerNode,
  above: Matrix3d | undefined,
): Matrix | null | undefined {
  if (effects.preserve3d || (effects.filter && !isVector(effects.filter))) return undefined;
  const matrix3d = matrix3dOf(effects, above);
  if (!matrix3d) return effects.matrix;
  return isUnseen(matrix3d, effects) ? null : affineOf(flatten(matrix3d));
}

function namesOf(node: ContainerNode, { nodes }: TreePlace): Interaction {
  if (node instanceof GroupNode) return node.primitive;
  return node instanceof CommittedLayer
    ? { id: nodes.get(node.id)?.properties.id ?? undefined }
    : {};
}

function rasteredBranch(node: ContainerNode, place: TreePlace): Markup {
  const bounds = paintedBounds(node, place.above, true);
  const unblended = container({ ...node.effects, blend: undefined }, node.parts());
  if (readsBehind(node)) return rasteredOverBackdrop(unblended, bounds, place);
  return rastered(place, written(bounds, place), cutoutOf(alone(place)([unblended]), place));
}

/**
 * Writes what an isolating container shows inside its clips: its filtered backdrop, and over that its
 * filtered contents.
 */
function isolatedContents(node: ContainerNode, place: TreePlace): Markup {
  const { filter, backdrop, clips } = node.effects;
  const reach = intersect(clipBounds(clips), sceneArea(place));
  const pane = container({ backdrop, clips: clips && [rectOf(clipBounds(clips))] }, []);
  const behind = backdrop ? rasteredOverBackdrop(pane, reach, place) : '';
  if (!filter) return [behind, isolatedMarkup(node.parts(reach), place)];
  const contents = contentBounds(node);
  const read = areaReadBy(filter, contents, reach);
  if (isEmpty(read)) return behind;
  const inside = { ...place, area: written(read, place) };
  const parts = node.parts(read);
  // Chromium 156 may skip the filter of an empty group, even if the filter paints without any
  // input.
  const source =
    parts.length > 0
      ? isolatedMarkup(parts, inside)
      : element('rect', { ...rectOf(inside.area), fill: 'none' });
  return [behind, filtered(source, filter, contents, inside)];
}

function branchPieces(node: ContainerNode, outer: TreePlace): Piece[] {
  const { effects } = node;
  const { opacity, blend, perspective } = effects;
  const names = namesOf(node, outer);
  const finished = (markup: Markup): Piece[] => [
    { markup: blend === ERASES ? blackened(markup, outer) : markup, blend },
  ];
  const matrix = flatMatrix(node, outer.above);
  if (matrix === undefined) return finished(placed(rasteredBranch(node, outer), names, {}, outer));
  const entered = matrix && opacity > 0 && enter(outer, matrix);
  if (!entered) return [];

  const overBackdrop = (parts: readonly Part[]): ContainerNode =>
    outer.overBackdrop([
      container({ matrix: effects.matrix, matrix3d: effects.matrix3d, perspective }, parts),
    ]);
  const place: TreePlace = { ...entered[0], above: perspective, overBackdrop };
  const clips = (effects.clips ?? []).map((clip) => clipAttributes(clip, place));
  const attributes = { transform: transformOf(entered[1]), opacity: opacity < 1 && opacity };
  const wrapped = (markup: Markup, named: Interaction): Markup =>
    placed([clipped(markup, clips)], named, attributes, place);
  if (isolates(effects)) return finished(wrapped(isolatedContents(node, place), names));
  const parts = node.parts(intersect(clipBounds(effects.clips), sceneArea(place)));
  return joined(piecesOf(parts, place)).map(({ markup, blend }, index) => ({
    markup: wrapped(markup, index === 0 ? names : {}),
    blend,
  }));
}
