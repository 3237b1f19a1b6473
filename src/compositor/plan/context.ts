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

/** What planning needs of its compositor, and what it leaves there, for one frame. */
export interface PlanContext {
  readonly frame: number;
  /** Planning may be abandoned, so each tile counts its work apart, and hands it in when it is done. */
  work: Work;
  workDone(work: Work): void;
  readonly budget: FrameBudget;
  /** A part of the picture is left out. */
  refuse(error: LimitError): void;
  readonly cache: TileCache;
  readonly pictures: ReadonlyMap<string, ScalablePicture>;
  readonly pixels: PixelStore;
  /** Milliseconds, not counting those that the compositor spent drawing. */
  readonly clock: number;
  /** No tile of another scale may stand in. */
  readonly exact: boolean;
  /** The last frame was only a moment ago. */
  readonly interactive: boolean;
  /** Where tiles were painted for the screen. */
  readonly repainted: Box[];
  /** The tiles of a layer's sheet or mosaic, or of a branch's filter. */
  tilesOf(part: LeafContent | ContainerNode): TileSet;
  /** Paints a tile. With `old`, the contents are only those of its damaged part. */
  rasterize(bounds: Box, contents: readonly Content[], old?: DamagedTile): Texture;
  /** Whether the renderer can take `old`. */
  readonly partialRepaints: boolean;
  /** A faster way for a tile that will soon be outdated again, if there is one for these contents. */
  stamp(bounds: Box, contents: readonly Content[]): Texture | undefined;
  /** A stamped tile is on the screen. */
  showsStamps: boolean;
}

/** Where a plan's pixels go. A movement changes which tiles are used only on the screen itself. */
export type Destination = 'screen' | 'surface';
