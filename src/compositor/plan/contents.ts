/** Helpers for combining planned contents, and for passing on their dependencies. */
import {
  EMPTY,
  encloses,
  intersect,
  isEmpty,
  translate,
  union,
  type Box,
} from '../../geometry/box.js';
import type { Matrix } from '../../geometry/matrix.js';
import type { Content } from '../../render/plan.js';
import type { TileDependency } from '../tiles/tile-cache.js';
import { Scope } from './scope.js';

/** Plans something for `area`, under `matrix`. The result is bottom first. */
export type Planning = (matrix: Matrix, area: Box, scope: Scope) => Content[];

export function boundsOfAll(contents: readonly Content[]): Box {
  return contents.reduce((box, { bounds }) => union(box, bounds), EMPTY);
}

export interface Isolated {
  readonly contents: Content[];
  readonly scope: Scope;
  /** The box that the contents' surface must cover. A backdrop filter can make it exceed `area`. */
  readonly surface: Box;
}

/** Plans contents that will have a surface to themselves. */
export function isolated(
  area: Box,
  outer: Scope | undefined,
  plan: (area: Box, scope: Scope) => Content[],
): Isolated {
  for (let grown = area; ;) {
    const scope = new Scope(grown === area ? outer : undefined, area);
    if (outer) scope.limit = outer.limit;
    const contents = plan(grown, scope);
    const needed = scope.needed!.reduce(union);
    if (encloses(grown, needed)) {
      if (outer && grown !== area) outer.dependencies.push(...scope.dependencies);
      return { contents, scope, surface: intersect(grown, boundsOfAll(contents)) };
    }
    grown = union(grown, needed);
  }
}

/** Like `isolated`, but the result can be drawn straight onto a new surface that covers `area`. */
export function standalone(area: Box, plan: (area: Box, scope: Scope) => Content[]): Isolated {
  const planned = isolated(area, undefined, plan);
  const { contents, surface } = planned;
  if (isEmpty(surface) || encloses(area, surface)) return planned;
  const bounds = intersect(area, surface);
  return {
    ...planned,
    contents: isEmpty(bounds) ? [] : [{ type: 'stack', bounds, surface, contents }],
  };
}

/** Adds dependencies from another pixel space to `scope`, treating each as covering `bounds`. */
export function carryDependencies(
  dependencies: readonly TileDependency[],
  scope: Scope,
  bounds: Box,
): void {
  for (const dependency of dependencies) scope.dependencies.push({ ...dependency, bounds });
}

export function moveDependencies(
  dependencies: readonly TileDependency[],
  scope: Scope,
  x: number,
  y: number,
): void {
  for (const dependency of dependencies)
    scope.dependencies.push({ ...dependency, bounds: translate(dependency.bounds, x, y) });
}
