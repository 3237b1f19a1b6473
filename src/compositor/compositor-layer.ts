import type { Box } from '../geometry/box.js';
import { IDENTITY } from '../geometry/matrix.js';
import type { Effects } from '../render/primitives.js';
import type { ImageStore } from './image-store.js';
import { ItemTree, type TreeListener } from './item-tree.js';
import type { LayerUpdate } from './protocol.js';
import type { TileCache } from './tile-cache.js';
import { TileGrid } from './tile-grid.js';

/** The compositor's copy of a layer, which keeps its tiles in step with its items. */
export class CompositorLayer implements TreeListener {
  effects: Effects = { matrix: IDENTITY, opacity: 1, clip: undefined };
  children: readonly number[] = [];
  readonly items = new ItemTree(this);
  readonly grid: TileGrid;
  readonly #images: ImageStore;

  constructor(cache: TileCache, images: ImageStore) {
    this.grid = new TileGrid(cache);
    this.#images = images;
  }

  get painted(): boolean {
    return this.grid.size > 0;
  }

  update({ effects, children, items }: LayerUpdate): void {
    this.effects = effects;
    if (children) this.children = children;
    if (items) this.items.apply(items);
  }

  damaged(box: Box | 'all'): void {
    if (box === 'all') this.grid.clear();
    else this.grid.damage(box);
  }

  imageCounted(src: string, change: 1 | -1): void {
    this.#images.count(src, change);
  }
}
