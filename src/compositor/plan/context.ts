import type { Box } from '../../geometry/box.js';
import type { Content, Texture } from '../../render/plan.js';
import type { LimitError } from '../../render/plan-cost.js';
import type { FrameBudget } from '../frame-budget.js';
import type { ScalablePicture } from '../../render/mosaic.js';
import type { PixelStore } from '../textures/pixel-store.js';
import type { Work } from '../protocol.js';
import type { TileCache } from '../tiles/tile-cache.js';
import type { DamagedTile } from '../tiles/tile-grid.js';
import type { TileSet } from '../tiles/tile-set.js';
import type { ContainerNode, LeafContent } from '../../display-list/tree/spatial.js';

/** What the planner needs from its compositor for one frame, and where it records its results. */
export interface PlanContext {
  readonly frame: number;
  /**
   * The counters to add to. Planning may be aborted, so each tile has counters of its own, which it
   * passes to `workDone` once it is painted.
   */
  work: Work;
  workDone(work: Work): void;
  readonly budget: FrameBudget;
  /** Reports that a part of the picture is left out, because it exceeds a limit. */
  refuse(error: LimitError): void;
  readonly cache: TileCache;
  readonly pictures: ReadonlyMap<string, ScalablePicture>;
  readonly pixels: PixelStore;
  /** The time in milliseconds, on a clock that stops while the compositor is drawing. */
  readonly clock: number;
  /** Whether fallback tiles are ruled out, except in place of tiles that the budget defers. */
  readonly exact: boolean;
  /** Whether this is a quick frame that closely follows the last one, as during a drag. */
  readonly interactive: boolean;
  /** The screen boxes of the tiles that were painted in this frame. */
  readonly repainted: Box[];
  /** Returns the cached tiles of a layer's items or mosaic, or of a container's filter output. */
  tilesOf(part: LeafContent | ContainerNode): TileSet;
  /** Paints a tile. With `old`, the contents are only those of its damaged part. */
  rasterize(bounds: Box, contents: readonly Content[], old?: DamagedTile): Texture;
  /** Whether the renderer supports partial repaints, and so the `old` argument of `rasterize`. */
  readonly partialRepaints: boolean;
  /**
   * Paints a short-lived tile by stamping, which is faster. Returns `undefined` if these contents
   * cannot be stamped.
   */
  stamp(bounds: Box, contents: readonly Content[]): Texture | undefined;
  /** Whether a stamped tile is on the screen. */
  showsStamps: boolean;
}

/**
 * Where a plan's pixels go. Only plans for the screen switch to fallback tiles during a movement.
 */
export type Destination = 'screen' | 'surface';
