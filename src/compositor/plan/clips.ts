/**
 * Picks the cheapest way to apply each clip to the area being planned: not at all, as a box of
 * whole pixels, as an antialiased shape, or as a mask on a surface. This is decided for each tile,
 * so only the tiles that contain a corner or a curve pay for it.
 */
import {
  boxOf,
  EMPTY,
  encloses,
  intersect,
  overlaps,
  roundIn,
  roundOut,
  snap,
  type Box,
} from '../../geometry/box.js';
import {
  invert,
  isAxisAligned,
  multiply,
  scalesOf,
  transformBox,
  turnOf,
  type Matrix,
} from '../../geometry/matrix.js';
import {
  coreOf,
  roundedBox,
  shapeEncloses,
  shapeOf,
  touchesCorner,
  type RoundedBox,
  type RoundedRect,
} from '../../geometry/rounded-box.js';
import type { ClipShape } from '../../display-list/effects.js';
import type { PlacedClip } from '../../render/plan.js';
import { clipBounds } from '../../display-list/tree/spatial.js';

export interface PlannedClips {
  readonly clips: PlacedClip[];
  /** The clips that must be applied as masks, each with the matrix from its space to pixels. */
  readonly masks: [ClipShape, Matrix][];
  /** Whole pixels that all the clips let through in full. */
  readonly inside: Box;
  readonly skipped: number;
  /** The clips let nothing through. */
  readonly hidesAll: boolean;
}

/** Returns the part of `area` that the clips may let through. */
export function clipArea(clips: readonly ClipShape[] | undefined, matrix: Matrix, area: Box): Box {
  if (!clips) return area;
  return clips.reduce((box, clip) => {
    if (clip.invert) return box;
    const { matrix: own, ...shape } = clip;
    const total = own ? multiply(matrix, own) : matrix;
    const bounds = transformBox(total, clipBounds([shape]));
    return intersect(
      box,
      roundOut(isAxisAligned(total) && !('path' in clip) ? snap(bounds) : bounds),
    );
  }, area);
}

/** Returns a rectangle's shape, snapped to pixels if possible, and the matrix from it to pixels. */
function placeShape(clip: RoundedRect, matrix: Matrix): [RoundedBox, Matrix] {
  if (!isAxisAligned(matrix)) return [shapeOf(clip), matrix];
  const turn = turnOf(matrix);
  const box = transformBox(invert(turn)!, snap(transformBox(matrix, boxOf(clip))));
  return [roundedBox(box, clip.radius, scalesOf(matrix)), turn];
}

/** `bounds` is the pixels that the clipped contents cover. */
export function planClips(shapes: readonly ClipShape[], outer: Matrix, bounds: Box): PlannedClips {
  const planned = {
    clips: [] as PlacedClip[],
    masks: [] as PlannedClips['masks'],
    inside: bounds,
    skipped: 0,
    hidesAll: false,
  };
  for (const clip of shapes) {
    const given = clip.matrix ? multiply(outer, clip.matrix) : outer;
    const inverted = clip.invert ?? false;
    if (!invert(given)) {
      planned.hidesAll ||= !inverted;
      continue;
    }
    if ('src' in clip || 'path' in clip) {
      if ('src' in clip || inverted) planned.masks.push([clip, given]);
      else planned.clips.push({ shape: clip, matrix: given, invert: false });
      planned.inside = EMPTY;
      continue;
    }
    const [shape, matrix] = placeShape(clip, given);
    const local = transformBox(invert(matrix)!, bounds);
    const [within, apart] = [shapeEncloses(shape, local), !overlaps(shape, local)];
    if (within || apart) {
      if (within === inverted) planned.hidesAll = true;
      else planned.skipped++;
      continue;
    }
    const box = transformBox(matrix, shape);
    const upright = isAxisAligned(matrix) && !inverted;
    const hard = upright && encloses(roundIn(box), box) && !touchesCorner(shape, local);
    planned.clips.push(hard ? { box } : { shape, matrix, invert: inverted });
    const core = hard ? box : roundIn(transformBox(matrix, coreOf(shape)));
    planned.inside = upright ? intersect(planned.inside, core) : EMPTY;
  }
  return planned;
}

export function sameClips(
  a: readonly ClipShape[] | undefined,
  b: readonly ClipShape[] | undefined,
): boolean {
  return a === b || (a !== undefined && b !== undefined && JSON.stringify(a) === JSON.stringify(b));
}
