/**
 * Holds back the items of a large new layer that are out of view, so that the first frame does not wait for
 * them. They follow in the next transaction, and touch none of the tiles that were painted.
 */
import type { Viewport } from '../compositor/protocol.js';
import {
  TOP_LEVEL,
  type ItemChanges,
  type LayerUpdate,
  type Primitive,
  type TreeUpdate,
} from '../display-list/updates.js';
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import { grow, overlaps, WORLD, type Box } from '../geometry/box.js';
import {
  IDENTITY,
  invert,
  multiply,
  scaling,
  transformBox,
  type Matrix,
} from '../geometry/matrix.js';
import type { Effects } from '../display-list/effects.js';
import { leafBounds } from '../display-list/leaf-geometry.js';
import { TILE_SIZE } from '../render/plan.js';
import { isLatinLine, roughBounds } from '../display-list/text-layout.js';
import type { SceneState } from '../scene/model/scene-state.js';

/** With fewer out of view, a second transaction costs more than it saves. */
const MIN_HELD_ITEMS = 5000;

/** For the rounding of a layer to whole pixels, and for antialiasing. */
const MARGIN = 3;

/** Whether its pixels come only from the contents that lie under them. */
function isLocal({ filter, backdrop, matrix3d, perspective, preserve3d }: Effects): boolean {
  return !(filter ?? backdrop ?? matrix3d ?? perspective ?? preserve3d);
}

/** What the tiles in view cover, in the layer's own space. */
function tiledArea(layer: CommittedLayer, { width, height, pixelRatio }: Viewport): Box {
  let matrix: Matrix = IDENTITY;
  for (let above: CommittedLayer | undefined = layer; above; above = above.parent) {
    if (!isLocal(above.effects) || above.state.tracks) return WORLD;
    matrix = multiply(
      above.effects.matrix,
      multiply(above.scrolled?.effects.matrix ?? IDENTITY, matrix),
    );
  }
  matrix = multiply(scaling(pixelRatio), matrix);
  const [, , , , x, y] = matrix;
  const first = (origin: number): number => origin - Math.ceil(origin / TILE_SIZE) * TILE_SIZE;
  const last = (origin: number, end: number): number =>
    end + ((((first(origin) - end) % TILE_SIZE) + TILE_SIZE) % TILE_SIZE);
  const tiles = { minX: first(x), minY: first(y), maxX: last(x, width), maxY: last(y, height) };
  return within(matrix, grow(tiles, MARGIN));
}

/** An area in the space that `matrix` leads from. */
function within(matrix: Matrix, area: Box): Box {
  const inverse = area !== WORLD && invert(matrix);
  return inverse ? transformBox(inverse, area) : WORLD;
}

class Picked implements ItemChanges {
  readonly reset: boolean;
  readonly removed = [];
  readonly keys: number[] = [];
  readonly parents: number[] = [];
  readonly orders: number[] = [];
  readonly primitives: Primitive[] = [];

  constructor(reset: boolean) {
    this.reset = reset;
  }
}

/** Groups are never held back, nor is text that would have to be measured. */
function isNeeded(primitive: Primitive, area: Box): boolean {
  if (primitive.type === 'group' || area === WORLD) return true;
  if (primitive.type !== 'text') return overlaps(leafBounds(primitive), area);
  return !isLatinLine(primitive.text) || overlaps(roughBounds(primitive), area);
}

/** The items that can touch `area`, and the rest. */
function partition(
  { keys, parents, orders, primitives }: ItemChanges,
  area: Box,
): [Picked, Picked] {
  const now = new Picked(true);
  const later = new Picked(false);
  const areas = new Map<number, Box>();
  for (let at = 0; at < keys.length; at++) {
    const primitive = primitives[at]!;
    const parent = parents[at]!;
    const outer = parent === TOP_LEVEL ? area : areas.get(parent)!;
    if (primitive.type === 'group')
      areas.set(keys[at]!, isLocal(primitive) ? within(primitive.matrix, outer) : WORLD);
    const into = isNeeded(primitive, outer) ? now : later;
    into.keys.push(keys[at]!);
    into.parents.push(parent);
    into.orders.push(orders[at]!);
    into.primitives.push(primitive);
  }
  return [now, later];
}

/** Splits the updates that lead to the committed tree into those to send now, and those for later. */
export function inViewFirst(
  updates: readonly TreeUpdate[],
  changes: SceneState,
  viewport: Viewport,
): { now: readonly TreeUpdate[]; later: TreeUpdate[] } {
  const later: TreeUpdate[] = [];
  const split = (update: LayerUpdate): LayerUpdate => {
    const { id, items } = update;
    if (!items?.reset || items.keys.length < MIN_HELD_ITEMS) return update;
    // An edit or a copy that follows would find items missing.
    const all = updates.flatMap(({ layers }) => layers);
    const followers = all.slice(all.indexOf(update) + 1);
    if (followers.some((next) => next.copyOf === id || (next.id === id && next.items)))
      return update;
    const node = changes.nodes.get(id);
    const layer = node && changes.currentOf(node);
    if (!layer) return update;
    const [needed, rest] = partition(items, tiledArea(layer, viewport));
    if (rest.keys.length < MIN_HELD_ITEMS) return update;
    const layers = [{ id, state: layer.state, children: undefined, items: rest }];
    later.push({ layers, droppedLayers: [] });
    return { ...update, items: needed };
  };
  return { now: updates.map((each) => ({ ...each, layers: each.layers.map(split) })), later };
}
