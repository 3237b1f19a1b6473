/** Applies clips, masks, opacity, blending and a backdrop filter to planned contents, as cheaply as it can. */
import { EMPTY, grow, intersect, isEmpty, union, WORLD, type Box } from '../../geometry/box.js';
import { IDENTITY, sameMatrix, type Matrix } from '../../geometry/matrix.js';
import type { HalfPlane } from '../../geometry/polygon.js';
import type { ClipShape, Effects } from '../../display-list/effects.js';
import { SOURCE, type FilterGraph } from '../../display-list/filter-graph.js';
import type { Content, Stack } from '../../render/plan.js';
import type { Leaf } from '../../display-list/primitives.js';
import { effectPlans } from '../needs.js';
import { clipArea, planClips } from './clips.js';
import { boundsOfAll, isolated, type Planning } from './contents.js';
import type { PlanContext } from './context.js';
import { noteImage } from './leaves.js';
import { Scope } from './scope.js';

export interface CompositeProps extends Pick<
  Effects,
  'opacity' | 'clips' | 'blend' | 'isolate' | 'backdrop'
> {
  /** The half-planes that clip one fragment of a plane in a 3D context. */
  readonly cuts?: readonly HalfPlane[];
}

/**
 * Whether the contents can paint a pixel twice. Contents that are `flattened` cannot, and also read
 * nothing below them.
 */
export type Overlap = 'some' | 'none' | 'flattened';

/** A filter that turns the luminance of an opaque picture into alpha. */
const LUMINANCE: FilterGraph = [
  {
    op: 'matrix',
    inputs: [SOURCE],
    values: [...Array<number>(15).fill(0), 0.2125, 0.7154, 0.0721, 0, 0],
  },
];

/** Whether a group does nothing but clip, so that a neighbour with the same clip can share it. */
export function clipOnly(effects: Effects): boolean {
  const { clips, opacity, matrix, matrix3d, perspective, blend, isolate, filter, backdrop } =
    effects;
  const more = matrix3d ?? perspective ?? blend ?? isolate ?? filter ?? backdrop;
  return clips !== undefined && opacity === 1 && !more && sameMatrix(matrix, IDENTITY);
}

/** Plans a mask, which is drawn over the contents on their surface and erases what it hides. */
function planMask(
  context: PlanContext,
  mask: ClipShape,
  matrix: Matrix,
  bounds: Box,
  scope: Scope,
): Stack {
  const leaf = (
    'path' in mask
      ? { type: 'path', d: mask.path, fillRule: mask.fillRule }
      : { ...mask, type: 'image' }
  ) as Leaf;
  noteImage(context, leaf, matrix, bounds, scope);
  let contents: Content[] = [{ type: 'run', bounds, matrix, leaves: [leaf] }];
  if ('mode' in mask && mask.mode === 'luminance') {
    const { x, y, width, height } = mask;
    const black: Leaf = { type: 'rect', x, y, width, height, color: '#000' };
    const plan = (): Content[] => [{ type: 'run', bounds, matrix, leaves: [black, leaf] }];
    contents = [effectPlans.code!.planFilter(LUMINANCE, IDENTITY, bounds, WORLD, { plan })!];
  }
  const blend = mask.invert ? 'destination-out' : 'destination-in';
  return { type: 'stack', bounds, surface: bounds, blend, contents };
}

/** `matrix` maps the clips' space to pixels, and is passed on to `plan`. */
export function planStack(
  context: PlanContext,
  props: CompositeProps,
  matrix: Matrix,
  given: Box,
  scope: Scope,
  plan: Planning,
  overlap: Overlap = 'some',
): Content[] {
  const { work } = context;
  const { opacity, blend, cuts = [] } = props;
  const area = clipArea(props.clips, matrix, given);
  if (opacity === 0 || isEmpty(area)) return [];
  const masked = props.clips?.some((clip) => 'src' in clip || ('path' in clip && clip.invert));
  const isolates = opacity < 1 || !!(blend ?? props.isolate ?? props.backdrop) || masked;
  if (!isolates && !props.clips && cuts.length === 0) return plan(matrix, area, scope);

  let inner = new Scope(scope);
  let contents: Content[];
  let surface = EMPTY;
  if (isolates)
    ({
      contents,
      surface,
      scope: inner,
    } = isolated(area, scope, (...place) => plan(matrix, ...place)));
  else contents = plan(matrix, area, inner);
  const backdrop =
    props.backdrop && effectPlans.code!.planBackdrop(props, matrix, area, scope, context);
  const covered = union(boundsOfAll(contents), backdrop?.bounds ?? EMPTY);
  const bounds = intersect(area, covered);
  if (isEmpty(bounds)) return [];
  // The contents were planned for the clipped area only, but may spill over it. Growing their
  // bounds makes them cross the clip there, so that it is not skipped.
  const reached = intersect(given, grow(covered, 1));
  const { clips, masks, inside, skipped, hidesAll } = planClips(props.clips ?? [], matrix, reached);
  if (hidesAll) return [];
  work.clipsSkipped += skipped;
  work.masks += masks.length + clips.filter((clip) => 'shape' in clip).length;
  if (cuts.length > 0) clips.push({ planes: cuts });

  if (blend) scope.blended(blend === 'destination-out');
  else if (opacity === 1 && cuts.length === 0)
    for (const box of inner.occluders) scope.cover(intersect(box, inside));

  const direct =
    !isolates ||
    (!blend &&
      !backdrop &&
      masks.length === 0 &&
      !inner.readsBack &&
      (opacity === 1 || overlap !== 'some'));
  if (direct)
    return clips.length === 0 && opacity === 1
      ? contents
      : [{ type: 'stack', bounds, clips, opacity, contents, readsBack: inner.readsBack }];
  // Tiles do not overlap, so each can be blended by itself.
  const onlyTiles = overlap !== 'some' && contents.every(({ type }) => type === 'texture');
  if (blend && onlyTiles && !backdrop && masks.length + clips.length === 0)
    return [{ type: 'stack', bounds, opacity, blend, contents }];
  work.surfaces++;
  surface = union(surface, bounds);
  contents = [...contents, ...masks.map((mask) => planMask(context, ...mask, surface, scope))];
  return [{ type: 'stack', bounds, clips, opacity, contents, surface, blend, backdrop }];
}
