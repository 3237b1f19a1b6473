/** Where each kind of leaf paints, in its own space. */
import { boxOf, EMPTY, grow, translate, type Box } from '../geometry/box.js';
import { transformBox, type Matrix } from '../geometry/matrix.js';
import { fourOf, mapFour, type Four } from '../geometry/rounded-box.js';
import { typesetOf } from './paragraph.js';
import { boundsOfPath, strokeReach } from './paths.js';
import type { BorderPrimitive, Leaf, LinePrimitive, OutlinePrimitive } from './primitives.js';
import { inkBounds, roughBounds } from './text-layout.js';

/** A blur is taken to end at this many standard deviations. */
export const BLUR_REACH = 3;

/** A side with no style has no thickness, as in CSS. */
export function thicknessOf(item: BorderPrimitive | OutlinePrimitive): Four<number> {
  const styles = fourOf(item.style ?? 'solid');
  return mapFour(fourOf(item.thickness ?? 1), (thickness, side) =>
    styles[side] === 'none' || styles[side] === 'hidden' ? 0 : thickness,
  );
}

/** A line as a box that runs right from the origin, and the matrix that puts it in place. */
export function lineGeometry(item: LinePrimitive): { box: Box; matrix: Matrix } {
  const { x1, y1, x2, y2, thickness = 1, amplitude = thickness } = item;
  const length = Math.hypot(x2 - x1, y2 - y1);
  const [cos, sin] = length > 0 ? [(x2 - x1) / length, (y2 - y1) / length] : [1, 0];
  const half = thickness / 2 + (item.style === 'wavy' ? amplitude : 0);
  return {
    box: { minX: 0, minY: -half, maxX: length, maxY: half },
    matrix: [cos, sin, -sin, cos, x1, y1],
  };
}

/** Holds all that the leaf paints or is hit on. For text, this shapes the glyphs. */
export function leafBounds(leaf: Leaf): Box {
  switch (leaf.type) {
    case 'text':
      return inkBounds(leaf);
    case 'paragraph':
      return translate(typesetOf(leaf)?.bounds ?? EMPTY, leaf.x, leaf.y);
    case 'line': {
      const { box, matrix } = lineGeometry(leaf);
      return transformBox(matrix, box);
    }
    case 'path':
      return widen(boundsOfPath(leaf.d), strokeReach(leaf));
    case 'outline':
      return widen(boxOf(leaf), Math.max(...thicknessOf(leaf)) + (leaf.offset ?? 0));
    case 'box-shadow': {
      if (leaf.inset) return boxOf(leaf);
      const { offsetX = 0, offsetY = 0, blur = 0, spread = 0 } = leaf;
      return grow(translate(widen(boxOf(leaf), spread), offsetX, offsetY), (blur / 2) * BLUR_REACH);
    }
    default:
      return boxOf(leaf);
  }
}

/** Holds `leafBounds`, and measures no text where that can be helped. */
export function roughLeafBounds(leaf: Leaf): Box {
  if (leaf.type === 'text') return roughBounds(leaf);
  if (leaf.type !== 'paragraph') return leafBounds(leaf);
  return translate(leaf.typeset?.bounds ?? leaf.reach, leaf.x, leaf.y);
}

/** Unlike `grow`, this makes something of a box with no width or no height. */
function widen({ minX, minY, maxX, maxY }: Box, by: number): Box {
  if (minX > maxX) return EMPTY;
  return { minX: minX - by, minY: minY - by, maxX: maxX + by, maxY: maxY + by };
}
