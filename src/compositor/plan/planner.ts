/**
 * Walks the spatial tree for one box of pixels, a tile or the screen, and decides what to draw
 * there. Layers and groups are handled alike. Parts are visited from the top down, and results are
 * bottom first.
 */
import { EMPTY, grow, nearestPixel, roundOut, type Box } from '../../geometry/box.js';
import {
  greatestScale,
  IDENTITY,
  invert,
  isUpright,
  multiply,
  scaling,
  transformBox,
  withOffset,
  type Matrix,
} from '../../geometry/matrix.js';
import { depthOf, flatten, type Matrix3d } from '../../geometry/matrix3d.js';
import { boundsOf } from '../../geometry/polygon.js';
import {
  affineOf,
  chain,
  projectionOf,
  projectPolygon,
  visiblePart,
  type Projection,
} from '../../geometry/projection.js';
import type { ClipShape, Effects } from '../../display-list/effects.js';
import { filterBounds, isPointwise, type FilterGraph } from '../../display-list/filter-graph.js';
import { kindOf } from '../../display-list/item-kind.js';
import type { Content } from '../../render/plan.js';
import { effectPlans, pixelPlans } from '../needs.js';
import { BLEED } from '../tiles/tile-grid.js';
import { GroupNode, LeafNode } from '../../display-list/tree/item-index.js';
import { CommittedLayer, LayerContent } from '../../display-list/tree/layer-tree.js';
import {
  contentBounds,
  isUnseen,
  matrix3dOf,
  ownBounds,
  planeBounds,
  planesOf,
  type ContainerNode,
  type Part,
} from '../../display-list/tree/spatial.js';
import { sameClips } from './clips.js';
import { carryDependencies, standalone, type Planning } from './contents.js';
import type { Destination, PlanContext } from './context.js';
import { planLeaves, type ViewScale } from './leaves.js';
import { Scope } from './scope.js';
import { clipOnly, planStack, type CompositeProps } from './stack.js';
import { TiledPlanner, type TiledPicture } from './tiled.js';
import { Trampoline } from './trampoline.js';

export class Planner {
  readonly #context: PlanContext;
  readonly #destination: Destination;
  readonly #stack: Trampoline;
  readonly #view: ViewScale;

  constructor(
    context: PlanContext,
    destination: Destination,
    stack = new Trampoline(),
    view: ViewScale = { pixelRatio: 1, margin: 0 },
  ) {
    this.#view = view;
    this.#stack = stack;
    this.#context = context;
    this.#destination = destination;
  }

  /** Plans `parts` for `area`. `matrix` maps the view's CSS pixels to the target's pixels. */
  parts(parts: readonly Part[], matrix: Matrix, area: Box, scope: Scope): Content[] {
    const view = { pixelRatio: greatestScale(matrix), margin: 0 };
    const planner = new Planner(this.#context, this.#destination, this.#stack, view);
    // Each attempt gets a new scope, so that an aborted attempt's occluders cannot hide anything.
    return this.#stack.run(() => planner.#parts(parts, matrix, area, new Scope(scope)));
  }

  /**
   * `matrix` maps the space of the parts' parent to pixels, and `above` is that parent's
   * perspective. This method is on the call stack once for each level of the tree, so work that
   * needs more local variables is done in other methods.
   */
  #parts(
    parts: readonly Part[],
    matrix: Matrix,
    area: Box,
    scope: Scope,
    above?: Matrix3d,
  ): Content[] {
    const planned: Content[][] = [];
    this.#stack.enter();
    for (let end = parts.length; end > 0;) {
      const top = parts[end - 1]!;
      const run = runBelow(parts, end, above);
      if (top instanceof LayerContent) planned.push(this.#layerContent(top, matrix, area, scope));
      else if (top instanceof LeafNode)
        planned.push(this.#leaves(run as LeafNode[], matrix, area, scope));
      else if (run) planned.push(this.#clipped(run as GroupNode[], matrix, area, scope));
      else planned.push(this.#container(top as ContainerNode, matrix, area, scope, above));
      end -= run?.length ?? 1;
    }
    this.#stack.leave();
    return planned.reverse().flat();
  }

  /** Plans neighbours that have the same transform and the same clips. */
  #leaves(nodes: readonly LeafNode[], matrix: Matrix, area: Box, scope: Scope): Content[] {
    const { clips, matrix: own } = nodes.at(-1)!.primitive;
    const plan: Planning = (...place) => planLeaves(this.#context, nodes, ...place, this.#view);
    if (clips) this.#context.work.clipsMerged += nodes.length - 1;
    const inner = own ? multiply(matrix, own) : matrix;
    if (own && !invert(inner)) return [];
    return planStack(this.#context, { opacity: 1, clips }, inner, area, scope, plan);
  }

  /** Plans neighbouring groups whose only effect is a clip, and whose clips are the same. */
  #clipped(groups: readonly GroupNode[], matrix: Matrix, area: Box, scope: Scope): Content[] {
    const plan: Planning = (...place) =>
      groups
        .toReversed()
        .map((group) => this.#contents(group, ...place))
        .reverse()
        .flat();
    this.#context.work.clipsMerged += groups.length - 1;
    return planStack(this.#context, groups.at(-1)!.effects, matrix, area, scope, plan);
  }

  get #offScreen(): Planner {
    return new Planner(this.#context, 'surface', this.#stack, this.#view);
  }

  /**
   * Returns an off-screen planner for items that extend `viewReach` of the view's pixels beyond
   * their bounds, and are drawn at `scale` times their size.
   */
  #reaching(viewReach: number, scale = 1): Planner {
    const pixelRatio = this.#view.pixelRatio * scale;
    const view = { pixelRatio, margin: Math.ceil(viewReach * pixelRatio) };
    return new Planner(this.#context, 'surface', this.#stack, view);
  }

  /** Maps `area` back through `matrix`, widened to take in every item that could paint in it. */
  #reachOf(matrix: Matrix, area: Box): Box {
    const inverse = invert(matrix);
    return inverse ? transformBox(inverse, roundOut(area, BLEED + this.#view.margin)) : EMPTY;
  }

  /**
   * Widens items' bounds by the view-dependent margin. `matrix` maps the bounds' space to pixels.
   */
  #withMargin(bounds: Box, matrix: Matrix): Box {
    const { margin } = this.#view;
    return margin > 0 ? grow(bounds, margin * greatestScale(invert(matrix) ?? IDENTITY)) : bounds;
  }

  #tiled(picture: TiledPicture): TiledPlanner {
    const plan: Planning = (raster, cell, scope) => {
      const job = {
        owner: picture.tiles,
        name: () => JSON.stringify([raster, cell]),
        paint: () => tiled.plan(raster, cell, new Scope(), 'surface'),
      };
      return this.#stack.inTile(job, () => picture.plan(raster, cell, scope));
    };
    const tiled = new TiledPlanner(this.#context, { ...picture, plan });
    return tiled;
  }

  #layerContent(layerContent: LayerContent, exact: Matrix, area: Box, scope: Scope): Content[] {
    const context = this.#context;
    const matrix = onWholePixels(exact);
    const { top } = layerContent.layer.items;
    const planner = this.#reaching(top.viewReach);
    const items = this.#tiled({
      tiles: context.tilesOf(layerContent),
      bounds: planner.#withMargin(top.looseBounds(), matrix),
      margin: planner.#view.margin,
      plan: (raster, cell, inner) =>
        planner.#parts(top.search(planner.#reachOf(raster, cell), raster), raster, cell, inner),
    }).plan(matrix, area, scope, this.#destination);
    if (!layerContent.layer.state.extent) return items;
    return [
      ...pixelPlans.code!.planPixels(context, layerContent, matrix, area, scope, this.#destination),
      ...items,
    ];
  }

  #container(
    container: ContainerNode,
    outer: Matrix,
    area: Box,
    scope: Scope,
    above?: Matrix3d,
  ): Content[] {
    const { effects } = container;
    const matrix3d = matrix3dOf(effects, above);
    if (!matrix3d) return this.#flat(container, placed(container, outer), area, scope);
    if (effects.preserve3d) return this.#context3d(container, matrix3d, outer, area, scope);
    if (isUnseen(matrix3d, effects)) return [];
    return this.#plane([container], chain(projectionOf(outer), flatten(matrix3d)), area, scope);
  }

  /** Plans a container in 2D. `exact` already includes the container's own transform. */
  #flat(
    container: ContainerNode,
    exact: Matrix,
    area: Box,
    scope: Scope,
    props: CompositeProps = container.effects,
  ): Content[] {
    if (!invert(exact)) return [];
    const matrix = container instanceof GroupNode ? exact : onWholePixels(exact);
    const { filter } = container.effects;
    // Children are placed from the exact position, so that roundings do not add up.
    const plan: Planning = (_, ...place) =>
      filter
        ? this.#filtered(container, filter, matrix, ...place)
        : this.#contents(container, exact, ...place);
    return planStack(
      this.#context,
      props,
      matrix,
      area,
      scope,
      plan,
      filter ? 'flattened' : overlapOf(container),
    );
  }

  #contents(container: ContainerNode, matrix: Matrix, area: Box, scope: Scope): Content[] {
    return this.#parts(
      container.parts(this.#reachOf(matrix, area), matrix),
      matrix,
      area,
      scope,
      container.effects.perspective,
    );
  }

  /**
   * Plans a filtered container. The output is cached in tiles, so the filter runs again only where
   * its input has changed.
   */
  #filtered(
    container: ContainerNode,
    graph: FilterGraph,
    matrix: Matrix,
    area: Box,
    scope: Scope,
  ): Content[] {
    const context = this.#context;
    const viewReach = viewReachOf(container);
    const planner = this.#reaching(viewReach);
    const contents = planner.#withMargin(contentBounds(container), matrix);
    const bounds = filterBounds(graph, contents);
    if (!isUpright(matrix) && !isPointwise(graph)) {
      return effectPlans.code!.warped(projectionOf(matrix), bounds, area, scope, (...flat) =>
        this.#offScreen.#filtered(container, graph, ...flat),
      );
    }
    const plan: Planning = (raster, cell, inner) => {
      const filtered = effectPlans.code!.planFilter(graph, raster, cell, contents, {
        images: { context, scope: inner },
        plan: ({ x, y }, source) => {
          const scaled = multiply(scaling(x, y), raster);
          const planned = standalone(source, (...place) =>
            this.#reaching(viewReach, Math.sqrt(x * y)).#contents(container, scaled, ...place),
          );
          carryDependencies(planned.scope.dependencies, inner, cell);
          return planned.contents;
        },
      });
      return filtered ? [filtered] : [];
    };
    const picture = {
      tiles: context.tilesOf(container),
      bounds,
      margin: planner.#view.margin,
      plan,
    };
    return this.#tiled(picture).plan(matrix, area, scope, this.#destination);
  }

  /** Plans one container, or a run of layers' own contents, as seen through `projection`. */
  #plane(parts: readonly Part[], projection: Projection, area: Box, scope: Scope): Content[] {
    const container = parts[0]!.effects && (parts[0] as ContainerNode);
    const affine = affineOf(projection);
    if (affine) {
      if (container) return this.#flat(container, affine, area, scope);
      return invert(affine) ? this.#parts(parts, affine, area, scope) : [];
    }
    if (container) return this.#inPerspective(container, [], projection, area, scope);
    return effectPlans.code!.warped(projection, planeBounds({ parts }), area, scope, (...place) =>
      this.#offScreen.#parts(parts, ...place),
    );
  }

  /**
   * `outerClips` are the clips of the ancestors in the same plane, in the container's own space.
   */
  #inPerspective(
    container: ContainerNode,
    outerClips: readonly ClipShape[],
    projection: Projection,
    area: Box,
    scope: Scope,
  ): Content[] {
    const { warped, sliceAtBackdrops, clipsWithin, projectBackdrop } = effectPlans.code!;
    const flat = this.#offScreen;
    const { opacity, blend, backdrop } = container.effects;
    const clips = [...outerClips, ...(container.effects.clips ?? [])];
    const inPlane: CompositeProps = clips.length > 0 ? { opacity: 1, clips } : { opacity: 1 };
    const bounds = ownBounds(container);
    const seen = boundsOf(visiblePart(projection, bounds, grow(area, BLEED)));
    const planned = sliceAtBackdrops(container, seen)
      ?.reverse()
      .map((slice) => {
        if ('child' in slice) {
          const { child } = slice;
          const inner = chain(projection, projectionOf(child.effects.matrix));
          return this.#inPerspective(child, clipsWithin(child, clips), inner, area, scope);
        }
        const plan: Planning = (...place) => flat.#parts(slice.parts, ...place);
        return warped(projection, bounds, area, scope, (...place) =>
          planStack(this.#context, inPlane, ...place, plan),
        );
      });
    if (planned) return planned.reverse().flat();

    const plan: Planning = (_, within, inner) =>
      warped(projection, bounds, within, inner, (...place) =>
        flat.#flat(container, ...place, inPlane),
      );
    const behind = backdrop && projectBackdrop(container, clips, projection, area);
    const props = { opacity, blend, ...(behind && { backdrop, clips: behind.clips }) };
    const matrix = behind?.matrix ?? IDENTITY;
    return planStack(this.#context, props, matrix, area, scope, plan, 'flattened');
  }

  #context3d(
    root: ContainerNode,
    matrix3d: Matrix3d,
    outer: Matrix,
    area: Box,
    scope: Scope,
  ): Content[] {
    const fragments = planesOf(root, matrix3d).flatMap((plane) => {
      const projection = chain(projectionOf(outer), flatten(plane.matrix));
      const outline = projectPolygon(
        projection,
        visiblePart(projection, planeBounds(plane), grow(area, BLEED)),
      );
      const depth = depthOf(plane.matrix, projection);
      return outline.length < 3
        ? []
        : [{ plane: { ...plane, projection }, depth, outline, cuts: [] }];
    });
    const planned = effectPlans
      .code!.splitPlanes(fragments)
      .reverse()
      .map(({ plane: { parts, projection }, cuts }) => {
        const plan: Planning = (_, ...place) => this.#plane(parts, projection, ...place);
        return planStack(this.#context, { opacity: 1, cuts }, IDENTITY, area, scope, plan);
      });
    return planned.reverse().flat();
  }
}

/**
 * Rounds a layer's offset to whole device pixels. Otherwise every move would resample its tiles.
 */
function onWholePixels(matrix: Matrix): Matrix {
  return withOffset(matrix, nearestPixel(matrix[4]), nearestPixel(matrix[5]));
}

/**
 * Returns the run of parts just before `end` that can be drawn under one clip. Returns `undefined`
 * unless the last of them is a leaf or a group that only clips.
 */
function runBelow(
  parts: readonly Part[],
  end: number,
  above: Matrix3d | undefined,
): Part[] | undefined {
  const top = parts[end - 1];
  let joins: (part: Part | undefined) => boolean;
  if (top instanceof LeafNode) {
    const { clips, matrix } = top.primitive;
    joins = (part): boolean =>
      part instanceof LeafNode &&
      part.primitive.matrix === matrix &&
      sameClips(part.primitive.clips, clips);
  } else if (top instanceof GroupNode && !above && clipOnly(top.effects)) {
    joins = (part): boolean =>
      part instanceof GroupNode &&
      clipOnly(part.effects) &&
      sameClips(part.effects.clips, top.effects.clips);
  } else {
    return undefined;
  }
  let start = end - 1;
  while (joins(parts[start - 1])) start--;
  return parts.slice(start, end);
}

/** Returns the matrix from a 2D container's own space to pixels. */
function placed(container: ContainerNode, outer: Matrix): Matrix {
  const matrix = multiply(outer, container.effects.matrix);
  if (!(container instanceof CommittedLayer && container.state.fixed)) return matrix;
  // A fixed layer's transform cancels the camera's, apart from floating-point errors. Those are
  // rounded away, since each different matrix would need new tiles.
  const grain = (index: number): number => (index < 4 ? 2 ** 36 : 2 ** 12);
  return matrix.map(
    (value, at) => Math.round(value * grain(at)) / grain(at),
  ) as readonly number[] as Matrix;
}

/** How far the items in a container extend beyond their bounds, in the view's pixels. */
function viewReachOf(container: ContainerNode): number {
  if (container instanceof GroupNode) return container.children.viewReach;
  const reachOf = (part: Part): number =>
    part instanceof LayerContent
      ? part.layer.items.top.viewReach
      : viewReachOf(part as ContainerNode);
  return container.parts().reduce((most, part) => Math.max(most, reachOf(part)), 0);
}

/**
 * Whether a container's parts can paint a pixel twice. This looks at the whole container, not at
 * one tile's share of it, since the two ways of applying opacity round differently and would leave
 * a seam.
 */
function overlapOf(container: ContainerNode): 'none' | 'some' {
  let parts: readonly Part[];
  if (container instanceof GroupNode)
    parts = container.children.size === 1 ? container.parts() : [];
  else parts = container.parts().filter((part) => !(part instanceof LayerContent && isBlank(part)));
  const [only] = parts;
  if (!only || parts.length > 1) return 'some';
  if (only instanceof LeafNode)
    return kindOf(only.primitive).overpaints?.(only.primitive) ? 'some' : 'none';
  if (only instanceof LayerContent)
    return only.layer.state.extent && only.layer.items.top.size > 0 ? 'some' : 'none';
  return onlyPlaces(only.effects!) ? overlapOf(only as ContainerNode) : 'some';
}

function isBlank({ layer }: LayerContent): boolean {
  return !layer.state.extent && layer.items.top.size === 0;
}

function onlyPlaces({ blend, backdrop }: Effects): boolean {
  return !blend && !backdrop;
}
