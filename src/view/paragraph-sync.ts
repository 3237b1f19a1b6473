/**
 * Defers the layout of each paragraph until it may be visible. The compositor is first sent a
 * paragraph as a placeholder with no lines. Before each transaction, the paragraphs that may be in
 * view are laid out and sent again with their lines. A layer moves only in a transaction or by an
 * animation, and all of an animated layer counts as in view, so no frame lacks its text.
 */
import type { Viewport } from '../compositor/protocol.js';
import type { Effects } from '../display-list/effects.js';
import { typesetOf, type ParagraphPrimitive, type Typeset } from '../display-list/paragraph.js';
import { ItemTable } from '../display-list/table/item-table.js';
import type { GroupNode } from '../display-list/tree/item-index.js';
import type { ItemList } from '../display-list/tree/item-list.js';
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import { eachChange, type LayerUpdate, type TreeUpdate } from '../display-list/updates.js';
import { grow, type Box } from '../geometry/box.js';
import { IDENTITY, invert, multiply, transformBox, type Matrix } from '../geometry/matrix.js';
import { TILE_SIZE } from '../render/plan.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { paintOf } from '../scene/validate/css-values.js';

/** A margin in device pixels, for antialiasing and for the snapping of layers to whole pixels. */
const MARGIN = 3;

/** Whether there is no filter or 3D effect, which could bring distant content into view. */
function isLocal({ filter, matrix3d, perspective, preserve3d }: Effects): boolean {
  return !(filter ?? matrix3d ?? perspective ?? preserve3d);
}

/** Maps an area back through `matrix`. An undefined area, given or returned, means everywhere. */
function within(matrix: Matrix, area: Box | undefined): Box | undefined {
  const inverse = area && invert(matrix);
  return inverse && transformBox(inverse, area);
}

/**
 * Returns the area that the tiles in view cover, in the layer's own space. Laying out whole tiles
 * means that each is painted once, with all of its text.
 */
function tiledArea(layer: CommittedLayer, viewport: Viewport): Box | undefined {
  const { width, height, pixelRatio: ratio, origin = { x: 0, y: 0 } } = viewport;
  let matrix: Matrix = IDENTITY;
  for (let above: CommittedLayer | undefined = layer; above; above = above.parent) {
    if (!isLocal(above.effects) || above.state.tracks) return undefined;
    const scrolled = multiply(above.scrolled?.effects.matrix ?? IDENTITY, matrix);
    matrix = multiply(above.effects.matrix, scrolled);
  }
  matrix = multiply([ratio, 0, 0, ratio, -origin.x * ratio, -origin.y * ratio], matrix);
  const [, , , , x, y] = matrix;
  const first = (start: number): number => start - Math.ceil(start / TILE_SIZE) * TILE_SIZE;
  const last = (start: number, end: number): number =>
    end + ((((first(start) - end) % TILE_SIZE) + TILE_SIZE) % TILE_SIZE);
  const tiles = { minX: first(x), minY: first(y), maxX: last(x, width), maxY: last(y, height) };
  return within(matrix, grow(tiles, MARGIN));
}

/** Returns a paragraph's lines, with the transforms of their gradients and patterns parsed. */
function drawable(paragraph: ParagraphPrimitive): Typeset {
  const typeset = typesetOf(paragraph)!;
  const spans = typeset.spans.map((span) => {
    const { fill, stroke } = span.paint;
    const paint = { ...span.paint, fill: paintOf(fill!), stroke: stroke && paintOf(stroke) };
    return { ...span, paint };
  });
  return { ...typeset, spans };
}

export class ParagraphSync {
  readonly #scene: SceneState;
  /** The keys of the paragraphs that the compositor has no lines for, by layer id. */
  readonly #blank = new Map<number, Set<number>>();

  constructor(scene: SceneState) {
    this.#scene = scene;
  }

  note({ layers, droppedLayers }: TreeUpdate): void {
    for (const { id, copyOf, items } of layers) {
      const known = items?.reset ? undefined : this.#blank.get(copyOf ?? id);
      const blank = (copyOf === undefined ? known : undefined) ?? new Set(known);
      for (const key of items?.removed ?? []) blank.delete(key);
      eachChange(items, ({ type }, key) => {
        if (type === 'paragraph') blank.add(key);
        else if (blank.size > 0) blank.delete(key);
      });
      if (blank.size > 0) this.#blank.set(id, blank);
      else this.#blank.delete(id);
    }
    for (const id of droppedLayers) this.#blank.delete(id);
  }

  /**
   * Returns an update with the lines of the paragraphs that may be in `viewport`. It must be sent
   * after every update that has been committed so far. It may run layout.
   */
  take(viewport: Viewport): TreeUpdate {
    const layers: LayerUpdate[] = [];
    for (const [id, blank] of this.#blank) {
      const layer = this.#scene.currentOf(this.#scene.nodes.get(id)!)!;
      const { items, state } = layer;
      const { table } = items;
      const rows = new ItemTable();
      const keys: number[] = [];
      const visit = (list: ItemList, area: Box | undefined): void => {
        for (const key of list.keysIn(area)) {
          const style = table.styleAt(key)!;
          if (style.type === 'group') {
            const { children } = items.get(key) as GroupNode;
            visit(children, isLocal(style) ? within(style.matrix, area) : undefined);
          } else if (style.type === 'paragraph' && blank.delete(key)) {
            const { primitive } = items.get(key)!;
            const whole = { ...style, typeset: drawable(primitive as ParagraphPrimitive) };
            const row = keys.push(key) - 1;
            rows.write(row, table.parentAt(key), table.orderAt(key), whole, primitive);
          }
        }
      };
      visit(items.top, tiledArea(layer, viewport));
      if (blank.size === 0) this.#blank.delete(id);
      if (keys.length === 0) continue;
      const changes = { reset: false, removed: [], rows: rows.share(), keys };
      layers.push({ id, state, children: undefined, items: changes });
    }
    return { layers, droppedLayers: [] };
  }
}
