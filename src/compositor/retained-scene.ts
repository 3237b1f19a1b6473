/** A compositor's layers and all that is cached for them. Edits invalidate the caches here. */
import type { Box } from '../geometry/box.js';
import { IDENTITY } from '../geometry/matrix.js';
import type { Effects } from '../display-list/effects.js';
import { kindOf } from '../display-list/item-kind.js';
import { filterBounds, svgPrimitivesOf } from '../display-list/filter-graph.js';
import type { Texture } from '../render/plan.js';
import type { Mosaic, ScalablePicture } from '../render/mosaic.js';
import { ImageStore } from './textures/image-store.js';
import { Needs } from './needs.js';
import { PixelStore } from './textures/pixel-store.js';
import type { PictureId, PixelsUpdate } from './protocol.js';
import type { LayerState, LayerUpdate, Primitive, TreeUpdate } from '../display-list/updates.js';
import { TileCache } from './tiles/tile-cache.js';
import { TileSet } from './tiles/tile-set.js';
import { filterKey, type TreeListener } from '../display-list/tree/item-tree.js';
import { LayerTree, CommittedLayer } from '../display-list/tree/layer-tree.js';
import {
  contentBounds,
  type ContainerNode,
  type LeafContent,
} from '../display-list/tree/spatial.js';

/** Returns a key for a layer's filter and its input, apart from the layer's items and children. */
function inputKey({ effects, scroll, extent }: LayerState): string {
  return effects.filter ? JSON.stringify([filterKey(effects), scroll, extent]) : '';
}

export class RetainedScene {
  readonly cache = new TileCache();
  readonly images = new ImageStore((src) => this.#dropPixels(src));
  readonly pixels: PixelStore;
  readonly needs = new Needs();
  readonly tree: LayerTree = new LayerTree((id) => this.#makeLayer(id));
  /** Whether the picture may differ from the last one that was drawn. */
  changed = true;
  readonly #tiles = new WeakMap<LeafContent | ContainerNode, TileSet>();

  constructor(textureOf: (bitmap: ImageBitmap) => Texture) {
    this.pixels = new PixelStore(textureOf);
  }

  get hasImages(): boolean {
    return this.images.used || this.needs.pixels;
  }

  /** Returns the cached tiles of a layer's items or mosaic, or of a container's filter output. */
  tilesOf(part: LeafContent | ContainerNode): TileSet {
    let tiles = this.#tiles.get(part);
    if (!tiles) this.#tiles.set(part, (tiles = new TileSet(this.cache)));
    return tiles;
  }

  update({ layers, droppedLayers }: TreeUpdate): void {
    this.changed ||= layers.length + droppedLayers.length > 0;
    for (const update of layers) this.#updateLayer(update);
    for (const id of droppedLayers) this.#drop(id);
  }

  setImage(src: string, picture: ScalablePicture | null): void {
    this.images.set(src, picture);
    if (!picture) return;
    this.images.attach(src, this.pixels.shownBy(src).mosaic);
    this.cache.imageArrived(src, picture);
    this.changed = true;
  }

  setPixels(id: PictureId, update: PixelsUpdate): void {
    const before = this.pixels.shownBy(id).mosaic;
    this.pixels.update(id, update);
    const { mosaic } = this.pixels.shownBy(id);
    this.#countMosaic(before, -1);
    this.#countMosaic(mosaic, 1);
    if (typeof id === 'string') this.images.attach(id, mosaic);
    else if (this.tree.layers.has(id)) this.#invalidateFilters(this.tree.layers.get(id));
    else this.#dropPixels(id);
    // Tiles painted before the mosaic existed are invalidated, so that they request its tiles.
    if (mosaic ?? before)
      this.cache.outdate((each) =>
        'picture' in each
          ? each.picture === id && each.isOutdated?.()
          : !before && 'src' in each && each.src === id,
      );
    this.changed = true;
  }

  /** Advances the animations to `now`. */
  animate(now: number): void {
    const looks = (): string[] =>
      Array.from(this.tree.animatedLayers, ({ effects }) => lookKey(effects));
    const before = looks();
    this.tree.animate(now);
    const after = looks();
    [...this.tree.animatedLayers].forEach((layer, index) => {
      if (before[index] === after[index]) return;
      this.#invalidateFilters(layer.parent);
      this.changed = true;
    });
  }

  /** Drops every tile and texture, as is needed when the renderer or the fonts change. */
  dropTextures(): void {
    this.cache.trim(-1);
    this.pixels.dropTextures();
    this.changed = true;
  }

  dispose(): void {
    for (const id of [...this.tree.layers.keys()]) this.#drop(id);
    for (const src of this.images.pictures.keys()) this.images.set(src, null);
  }

  #dropPixels(id: PictureId): void {
    const { mosaic } = this.pixels.shownBy(id);
    this.pixels.drop(id);
    if (!mosaic) return;
    this.#countMosaic(mosaic, -1);
    this.cache.outdate((each) => 'picture' in each && each.picture === id);
  }

  #updateLayer({ items, ...update }: LayerUpdate): void {
    const known = this.tree.layers.get(update.id);
    const before = known?.state;
    if (before) this.#countLayer(before, -1);
    this.#countLayer(update.state, 1);
    const layer = this.tree.update({ ...update, items: undefined });
    const original = this.tree.layers.get(update.copyOf ?? NaN);
    if (original) this.tilesOf(layer.content).inherit(this.tilesOf(original.content));
    const sameInput = before && !update.children && inputKey(before) === inputKey(update.state);
    this.#invalidateFilters(sameInput ? layer.parent : layer);
    if (items) layer.items.apply(items);
    // Indexing recurses through the groups, so it must not start from deep in a plan.
    layer.items.top.flush();
  }

  #drop(id: number): void {
    const layer = this.tree.layers.get(id);
    if (!layer) return;
    layer.items.clear();
    this.#countLayer(layer.state, -1);
    this.#dropPixels(id);
    this.tree.drop(id);
  }

  /** Invalidates the cached filter output of this layer and of its ancestors. */
  #invalidateFilters(from: CommittedLayer | undefined): void {
    for (let layer = from; layer; layer = layer.parent) this.#tiles.get(layer)?.damage('all');
  }

  #countLayer(state: LayerState, change: 1 | -1): void {
    this.needs.countLayer(state, change);
    this.#countMasks(state.effects, change);
  }

  /**
   * Counts a mosaic as a layer of pixels and an image item, as it is planned and painted by their
   * code.
   */
  #countMosaic(mosaic: Mosaic | undefined, change: 1 | -1): void {
    if (!mosaic) return;
    const { size } = mosaic;
    this.needs.countLayer({ effects: { matrix: IDENTITY, opacity: 1 }, extent: size }, change);
    this.needs.countItem({ type: 'image', src: '', x: 0, y: 0, ...size }, change);
  }

  #countItem(item: Primitive, change: 1 | -1): void {
    this.needs.countItem(item, change);
    this.#countMasks(item, change);
    const images = item.type !== 'group' && kindOf(item).images?.(item);
    if (images) for (const { src } of images) this.images.count(src, change);
  }

  /** Counts the pictures of masks and of filters. */
  #countMasks(effects: Pick<Effects, 'clips' | 'filter' | 'backdrop'>, change: 1 | -1): void {
    if (!(effects.clips ?? effects.filter ?? effects.backdrop)) return;
    for (const each of [...(effects.clips ?? []), ...svgPrimitivesOf(effects)])
      if ('src' in each) this.images.count(each.src, change);
  }

  #makeLayer(id: number): CommittedLayer {
    const damaged = (box: Box | 'all'): void => {
      this.#tiles.get(layer.content)?.damage(box);
      const { filter, perspective } = layer.effects;
      const simple = box !== 'all' && filter && !perspective && !layer.scrolled;
      this.#tiles
        .get(layer)
        ?.damage(simple ? filterBounds(filter, box, contentBounds(layer)) : 'all');
      // With no tile sets the layer counts as unpainted, so items added next need not be measured.
      if (box === 'all') for (const part of [layer.content, layer]) this.#tiles.delete(part);
    };
    const listener: TreeListener = {
      painted: () => this.#tiles.has(layer.content) || this.#tiles.has(layer),
      damaged,
      filterDamaged: (group, box) => this.#tiles.get(group)?.damage(box),
      styleCounted: (style, change) => this.#countItem(style, change),
    };
    const layer: CommittedLayer = new CommittedLayer(id, { listener });
    return layer;
  }
}

function lookKey({ matrix, matrix3d, opacity }: Effects): string {
  return `${(matrix3d ?? matrix).join()} ${opacity}`;
}
