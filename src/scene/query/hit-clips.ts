/** Whether a point is inside clips. Geometry decides, never pixels. */
import { boxOf, contains, type Point } from '../../geometry/box.js';
import { pointBefore } from '../../geometry/matrix.js';
import { rectContains } from '../../geometry/rounded-box.js';
import type { ClipShape, PathShape } from '../../display-list/effects.js';
import { pathDataOf } from '../../display-list/paths.js';
import { ruler } from '../../display-list/ruler.js';
import { isFar, shapesAt, wholeShapes } from '../../render/raster/path-shapes.js';

function pathContains({ path, fillRule }: PathShape, point: Point): boolean {
  const data = pathDataOf(path);
  const { bounds, length } = data.measure();
  const shapes = isFar(bounds, 1) ? shapesAt(data, point, length) : wholeShapes(data);
  const { x, y } = shapes.origin;
  return ruler().isPointInPath(shapes.fill(), point.x - x, point.y - y, fillRule);
}

/** An image mask counts as its rectangle, and an inverted one as no clip. */
export function passesClips(clips: readonly ClipShape[] | undefined, given: Point): boolean {
  return (
    !clips ||
    clips.every((clip) => {
      const point = clip.matrix ? pointBefore(clip.matrix, given) : given;
      if (!point) return clip.invert;
      if ('src' in clip) return clip.invert || contains(boxOf(clip), point);
      const inside = 'path' in clip ? pathContains(clip, point) : rectContains(clip, point);
      return inside === !clip.invert;
    })
  );
}
