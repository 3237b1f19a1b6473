/**
 * Plans backdrop filters on planes in perspective. Such a plane is drawn flat on a separate
 * surface, without what is behind it. A backdrop filter needs the pixels behind, so it runs in the
 * target's pixel space instead, clipped to the plane's projected outline.
 */
import type { ClipShape } from '../../display-list/effects.js';
import {
  clipBounds,
  hasDepth,
  ownBounds,
  type ContainerNode,
  type Part,
} from '../../display-list/tree/spatial.js';
import { grow, type Box, type Point } from '../../geometry/box.js';
import { IDENTITY, invert, multiply, scaling, type Matrix } from '../../geometry/matrix.js';
import { boundsOf, cornersOf, cut, type Polygon } from '../../geometry/polygon.js';
import {
  chain,
  projectionOf,
  projectPoint,
  projectPolygon,
  scalesAt,
  visiblePart,
  type Projection,
} from '../../geometry/projection.js';
import { shapeOf } from '../../geometry/rounded-box.js';

/** How many pixels a projected outline may extend beyond the area that is being planned. */
const MAX_MARGIN = 4096;

/** A rounded corner is projected as this many straight pieces. */
const CORNER_STEPS = 24;

/** Whether a backdrop filter among the container's parts can read what is behind the container. */
function letsThrough({ effects }: ContainerNode): boolean {
  const { opacity, blend, isolate, filter, backdrop, clips = [] } = effects;
  const masked = clips.some((clip) => 'src' in clip || ('path' in clip && clip.invert));
  return (
    opacity === 1 && !(blend ?? isolate ?? filter ?? backdrop) && !masked && !hasDepth(effects)
  );
}

/**
 * Whether the part lies in its parent's plane, and has or contains a backdrop filter that reads
 * what is behind that plane.
 */
function readsBehind(part: Part): part is ContainerNode {
  if (!part.effects || part.effects.matrix3d || !invert(part.effects.matrix)) return false;
  return !!part.effects.backdrop || (letsThrough(part) && part.parts().some(readsBehind));
}

/** A child that must be drawn as a separate plane, or the parts between two such children. */
export type Slice = { readonly child: ContainerNode } | { readonly parts: Part[] };

/**
 * Splits a container's parts at each one that reads the backdrop, and returns the slices bottom
 * first. Returns `undefined` if the container can be drawn flat as a whole.
 */
export function sliceAtBackdrops(container: ContainerNode, area: Box): Slice[] | undefined {
  if (!letsThrough(container)) return undefined;
  const slices: Slice[] = [];
  for (const part of container.parts(area)) {
    const last = slices.at(-1);
    if (readsBehind(part)) slices.push({ child: part });
    else if (last && 'parts' in last) last.parts.push(part);
    else slices.push({ parts: [part] });
  }
  return slices.some((slice) => 'child' in slice) ? slices : undefined;
}

/** Converts a parent's clips to the space of its child. */
export function clipsWithin({ effects }: ContainerNode, clips: readonly ClipShape[]): ClipShape[] {
  const back = invert(effects.matrix)!;
  return clips.map((clip) => ({ ...clip, matrix: multiply(back, clip.matrix ?? IDENTITY) }));
}

/**
 * Returns a clip's outline, clockwise, in its own space. For a path or a mask, it is the bounds.
 */
function outlineOf(clip: ClipShape): Polygon {
  if ('path' in clip || 'src' in clip || !clip.radius)
    return cornersOf(clipBounds([{ ...clip, matrix: IDENTITY }]));
  const { minX, minY, maxX, maxY, corners } = shapeOf(clip);
  return corners.flatMap(({ x, y }, corner) =>
    Array.from({ length: CORNER_STEPS + 1 }, (_, step): Point => {
      const angle = ((corner + 2 + step / CORNER_STEPS) * Math.PI) / 2;
      return {
        x: (corner % 3 ? maxX - x : minX + x) + x * Math.cos(angle),
        y: (corner < 2 ? minY + y : maxY - y) + y * Math.sin(angle),
      };
    }),
  );
}

/** Clips `polygon` to `window`, which must be convex and clockwise. */
function cutTo(polygon: Polygon, window: Polygon): Polygon {
  return window.reduce(
    (rest, from, index) => {
      const to = window[(index + 1) % window.length]!;
      const [a, b] = [from.y - to.y, to.x - from.x];
      return cut(rest, [a, b, -a * from.x - b * from.y]);
    },
    window.length < 3 ? [] : polygon,
  );
}

/**
 * Returns a matrix that gives the container's backdrop filter the scale at the container's centre,
 * and the projected clips that the filter runs inside, in that matrix's space.
 */
export function projectBackdrop(
  container: ContainerNode,
  clips: readonly ClipShape[],
  projection: Projection,
  area: Box,
): { matrix: Matrix; clips: ClipShape[] } | undefined {
  const bounds = ownBounds(container);
  const middle = { x: (bounds.minX + bounds.maxX) / 2, y: (bounds.minY + bounds.maxY) / 2 };
  const scale = projectPoint(projection, middle) ? scalesAt(projection, middle) : { x: 1, y: 1 };
  const matrix = scaling(Math.max(scale.x, scale.y));
  const around = grow(area, MAX_MARGIN);
  const outlines = clips
    .filter((clip) => !clip.invert)
    .map((clip) => {
      const own = chain(projection, projectionOf(clip.matrix ?? IDENTITY));
      const outline = outlineOf(clip);
      return projectPolygon(own, cutTo(outline, visiblePart(own, boundsOf(outline), around)));
    });
  if (outlines.length === 0)
    outlines.push(projectPolygon(projection, visiblePart(projection, bounds, around)));
  const back = invert(matrix);
  if (!back || outlines.some(({ length }) => length < 3)) return undefined;
  const pathOf = (outline: Polygon): string =>
    `M${outline.map(({ x, y }) => `${x},${y}`).join(' ')}z`;
  return { matrix, clips: outlines.map((outline) => ({ path: pathOf(outline), matrix: back })) };
}
