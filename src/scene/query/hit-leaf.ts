/** Whether a point is on a leaf, or inside a clip. Geometry decides, never pixels. */
import { boxOf, contains, translate, type Point } from '../../geometry/box.js';
import { pointBefore } from '../../geometry/matrix.js';
import { fourOf, inset, rectContains, shapeContains, shapeOf } from '../../geometry/rounded-box.js';
import type { ClipShape } from '../../display-list/effects.js';
import { lineGeometry, thicknessOf } from '../../display-list/leaf-geometry.js';
import { typesetOf } from '../../display-list/paragraph.js';
import { fillOf, pathOf, setStroke, strokeOf } from '../../display-list/paths.js';
import type { Leaf, PathPrimitive } from '../../display-list/primitives.js';
import { ruler } from '../../display-list/ruler.js';
import { labelContains } from '../../display-list/text-layout.js';

/** The gaps of a dashed stroke count as stroke, or it would be hard to catch. */
function hitsPath(leaf: PathPrimitive, { x, y }: Point): boolean {
  const [context, path] = [ruler(), pathOf(leaf.d)];
  if (fillOf(leaf) && context.isPointInPath(path, x, y, leaf.fillRule)) return true;
  setStroke(context, leaf);
  return strokeOf(leaf) !== undefined && context.isPointInStroke(path, x, y);
}

export function hitsLeaf(leaf: Leaf, point: Point): boolean {
  switch (leaf.type) {
    case 'outline':
    case 'box-shadow':
    case 'clear':
      return false;
    case 'text':
      return labelContains(leaf, point);
    case 'paragraph':
      return typesetOf(leaf)!.hitBoxes.some((box) =>
        contains(translate(box, leaf.x, leaf.y), point),
      );
    case 'path':
      return hitsPath(leaf, point);
    case 'line': {
      const { box, matrix } = lineGeometry(leaf);
      return contains(box, pointBefore(matrix, point)!);
    }
    case 'border':
    case 'border-image': {
      const shape = shapeOf(leaf);
      const hollow = leaf.type === 'border' || !leaf.fill;
      const widths = leaf.type === 'border' ? thicknessOf(leaf) : fourOf(leaf.thickness);
      return shapeContains(shape, point) && !(hollow && shapeContains(inset(shape, widths), point));
    }
    default:
      return rectContains(leaf, point);
  }
}

/** An image mask counts as its rectangle, and an inverted one as no clip. */
export function passesClips(clips: readonly ClipShape[] | undefined, given: Point): boolean {
  return (
    !clips ||
    clips.every((clip) => {
      const point = clip.matrix ? pointBefore(clip.matrix, given) : given;
      if (!point) return clip.invert;
      if ('src' in clip) return clip.invert || contains(boxOf(clip), point);
      const inside =
        'path' in clip
          ? ruler().isPointInPath(pathOf(clip.path), point.x, point.y, clip.fillRule)
          : rectContains(clip, point);
      return inside === !clip.invert;
    })
  );
}
