/**
 * A plane in perspective is drawn flat, apart from what is behind it. A backdrop filter needs those very
 * pixels, so it runs where they are, inside its projected outline.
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

/** How far beyond the pixels at hand an outline is kept. */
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

/** Whether the part lies in its parent's plane, and it or something in it filters what is behind that. */
function readsBehind(part: Part): part is ContainerNode {
  if (!part.effects || part.effects.matrix3d || !invert(part.effects.matrix)) return false;
  return !!part.effects.backdrop || (letsThrough(part) && part.parts().some(readsBehind));
}

/** A child that must be a plane of its own, or the parts that lie between two of those. */
export type Slice = { readonly child: ContainerNode } | { readonly parts: Part[] };

/** Bottom first. Gives `undefined` if the container can be drawn flat as a whole. */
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

/** A parent's clips, in the space of its child. */
export function clipsWithin({ effects }: ContainerNode, clips: readonly ClipShape[]): ClipShape[] {
  const back = invert(effects.matrix)!;
  return clips.map((clip) => ({ ...clip, matrix: multiply(back, clip.matrix ?? IDENTITY) }));
}

/** Clockwise, in the clip's own space. A path or a mask counts as its box. */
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

/** `window` is convex and clockwise. */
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
 * The matrix that scales the container's backdrop filter as the middle of the container is scaled, and the
 * clips that the filter runs inside, in that matrix's space.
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
