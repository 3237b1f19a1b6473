/**
 * Finds the items that lie in a rectangle of their layer. The spatial index gives the candidates,
 * which are then tested against their exact geometry.
 */
import { touches } from '../figure.js';
import { kindOf } from '../item-kind.js';
import { figuresOf } from '../leaf-bounds.js';
import { exists, isFlat, itemBounds } from './item-bounds.js';
import type { ItemNode, LeafNode } from './item-index.js';
import type { ItemList } from './item-list.js';
import { clipBounds, paintedBounds } from './spatial.js';
import type { ItemId } from '../updates.js';
import { encloses, hairline, type Box } from '../../geometry/box.js';
import {
  IDENTITY,
  invert,
  multiply,
  transformBox,
  transformPoint,
  type Matrix,
} from '../../geometry/matrix.js';
import { boundsOf, cornersOf, cutToBox, type Polygon } from '../../geometry/polygon.js';

/** The part of a polygon that an item's clips may let through, in the item's own space. */
function inside(polygon: Polygon, { primitive: { matrix, clips } }: ItemNode): Polygon {
  const inverse = matrix ? invert(matrix) : IDENTITY;
  if (!inverse) return [];
  const own = polygon.map((corner) => transformPoint(inverse, corner));
  return clips ? cutToBox(own, clipBounds(clips)) : own;
}

function leafTouches({ primitive }: LeafNode, probe: Polygon): boolean {
  if (probe.length === 0) return false;
  for (const figure of figuresOf(primitive, undefined, boundsOf(probe)))
    if (touches(figure, probe)) return true;
  return false;
}

/** The ids of the items that touch `area`, or that are `contained` in it. A group comes before what it holds. */
export function itemsIn(top: ItemList, area: Box, contained: boolean): ItemId[] {
  const ids: ItemId[] = [];

  /**
   * Collects ids from a list, and returns whether any of its items touch the area. `probe` is the
   * area in the list's space, or `undefined` if every item counts as touching. `matrix` maps that
   * space to the layer's.
   */
  function visit(list: ItemList, probe: Polygon | undefined, matrix: Matrix): boolean {
    let any = false;
    for (const node of list.search(probe && hairline(boundsOf(probe)))) {
      const { id } = node.primitive;
      if (any && id === undefined && !node.effects) continue;
      const start = ids.length;
      const enclosed = !probe || encloses(area, transformBox(matrix, paintedBounds(node)));
      let touched: boolean;
      if (!node.effects) touched = enclosed || leafTouches(node, inside(probe, node));
      else if (enclosed) touched = visit(node.children, undefined, matrix);
      // A group in 3D is treated as its bounding box.
      else if (!isFlat(node)) touched = contained || visit(node.children, undefined, matrix);
      else
        touched = visit(node.children, inside(probe, node), multiply(matrix, node.effects.matrix));
      // As in hit testing, a shadow or an outline does not make its group count as touched.
      any ||= touched && (!!node.effects || !!kindOf(node.primitive).hits);
      if (!touched || id === undefined) continue;
      const box = contained && !enclosed ? itemBounds(node, matrix) : area;
      if (exists(box) && encloses(area, box)) ids.splice(start, 0, id);
    }
    return any;
  }

  visit(top, cornersOf(hairline(area)), IDENTITY);
  return ids;
}
