/** Tests whether a point is inside clips, by their geometry and not by pixels. */
import { boxOf, contains, type Point } from '../../geometry/box.js';
import { inverseTransformPoint } from '../../geometry/matrix.js';
import { rectContains } from '../../geometry/rounded-box.js';
import type { ClipShape } from '../../display-list/effects.js';
import { pathFigure, touches } from '../../display-list/figure.js';

/** An image mask counts as its rectangle, and an inverted one as no clip. */
export function passesClips(clips: readonly ClipShape[] | undefined, given: Point): boolean {
  return (
    !clips ||
    clips.every((clip) => {
      const point = clip.matrix ? inverseTransformPoint(clip.matrix, given) : given;
      if (!point) return clip.invert;
      if ('src' in clip) return clip.invert || contains(boxOf(clip), point);
      const inside =
        'path' in clip ? touches(pathFigure(clip.path, clip), [point]) : rectContains(clip, point);
      return inside === !clip.invert;
    })
  );
}
