/**
 * Turns a matrix into a patch of an item. As much of the change as possible goes into the item's
 * own geometry, so that a resized rectangle keeps its stroke width and corner radii, and `x` still
 * says where it is. The rest goes into its `transform`.
 */
import type { DisplayItem, ItemPatch, Rect } from '../layer-view/core-api.js';
import {
  about,
  angleOf,
  apply,
  isIdentity,
  isTranslation,
  middleOf,
  near,
  scaling,
  tidy,
  type Matrix,
} from './geometry.js';
import { pointsOf, type Placement } from './placement.js';

/**
 * Whether the item has a clip or a `userSpaceOnUse` paint, which would stay behind if the item's
 * geometry moved.
 */
function isTiedToItsSpace(item: DisplayItem): boolean {
  const { clip, fill, stroke } = item as { clip?: unknown; fill?: unknown; stroke?: unknown };
  const inUserSpace = (paint: unknown): boolean =>
    (paint as { units?: string } | undefined)?.units === 'userSpaceOnUse';
  return Boolean(clip) || inUserSpace(fill) || inUserSpace(stroke);
}

/** Returns a patch that puts the whole matrix into the item's `transform`. */
function transformed(total: Matrix): ItemPatch {
  const { a, b, c, d, e, f, is2D } = total;
  const transform = is2D ? new DOMMatrixReadOnly([a, b, c, d, e, f].map(tidy)) : total;
  return { transform: isIdentity(total) ? undefined : transform, transformOrigin: undefined };
}

/** Returns the factors by which `total` scales the item's two axes, relative to `own`. */
function stretchOf(own: Matrix, total: Matrix): [across: number, down: number] {
  return [
    Math.hypot(total.a, total.b) / Math.hypot(own.a, own.b) || 1,
    Math.hypot(total.c, total.d) / Math.hypot(own.c, own.d) || 1,
  ];
}

/**
 * Returns a patch that resizes the box and moves its centre into place. Any rotation or shear that
 * remains becomes a transform about that centre.
 */
function boxed(box: Rect, total: Matrix, across: number, down: number): Rect & ItemPatch {
  const middle = apply(total, middleOf(box));
  const [width, height] = [box.width * across, box.height * down];
  const rest = total.multiply(scaling(1 / across, 1 / down));
  const { a, b, c, d } = rest;
  const isTurn = near(a, d) && near(b, -c) && near(Math.hypot(a, b), 1);
  const transform = isTurn
    ? `rotate(${tidy(angleOf(rest))}deg)`
    : new DOMMatrixReadOnly([a, b, c, d, 0, 0].map(tidy));
  const plain = isTranslation(rest);
  return {
    x: tidy(middle.x - width / 2),
    y: tidy(middle.y - height / 2),
    width: tidy(width),
    height: tidy(height),
    transform: plain ? undefined : transform,
    transformOrigin: plain ? undefined : [tidy(middle.x), tidy(middle.y)],
  };
}

/** Returns the patch that applies `change`, which is in the item's parent space. */
export function reshape({ item, box, own }: Placement, change: Matrix): ItemPatch {
  const tied = isTiedToItsSpace(item);
  if ('x' in item && !tied && item.transform === undefined && isTranslation(change))
    return { x: tidy(item.x + change.e), y: tidy(item.y + change.f) };
  const total = change.multiply(own);
  if (tied) return transformed(total);
  const [across, down] = stretchOf(own, total);
  switch (item.type) {
    case 'group':
    case 'path':
    case 'points':
      return transformed(total);
    case 'line': {
      const ends = pointsOf([item.x1, item.y1, item.x2, item.y2]);
      const inside = own.inverse().multiplySelf(total);
      const [from, to] = ends.map((end) => apply(inside, end));
      return { x1: tidy(from!.x), y1: tidy(from!.y), x2: tidy(to!.x), y2: tidy(to!.y) };
    }
    case 'polyline': {
      if (near(across, 1) && near(down, 1)) return transformed(total);
      const stretch = about(box, scaling(across, down));
      const points = (item.points as number[]).map((value, at) =>
        tidy(at % 2 ? value * down + stretch.f : value * across + stretch.e),
      );
      return { points, ...transformed(total.multiply(stretch.inverse())) };
    }
    case 'text':
    case 'rich-text': {
      // If only the width of wrapping text changes, it wraps again. Any other resize scales the
      // glyphs.
      const wraps = item.width !== undefined && near(down, 1);
      const { x, y, width, transform, transformOrigin } = boxed(box, total, wraps ? across : 1, 1);
      return { x, y, transform, transformOrigin, ...(wraps && { width }) };
    }
    default:
      return boxed(box, total, across, down);
  }
}
