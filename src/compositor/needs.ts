/** Counts the items and layers in a compositor's scene that need a shader or on-demand code. */
import { leavesPlane } from '../display-list/tree/track.js';
import { OnDemand } from '../platform/on-demand.js';
import type { Effects } from '../display-list/effects.js';
import { svgPrimitivesOf } from '../display-list/filter-graph.js';
import { ITEM_KINDS } from '../items/index.js';
import { kernels, software } from '../render/on-demand.js';
import { painters } from '../items/painters.js';
import type { LayerState, Primitive } from '../display-list/updates.js';

export const effectPlans = new OnDemand('filters and 3D', () => import('./plan/effect-plans.js'));
export const pixelPlans = new OnDemand('layers of pixels', () => import('./plan/layer-pixels.js'));

const KINDS = new Map(ITEM_KINDS.map((kind) => [kind.type, kind]));

export class Needs {
  /** How many layers and groups have a shader. */
  shaders = 0;
  /** How many items need each on-demand painter module. */
  readonly #painters = new Map<OnDemand<unknown>, number>();
  #effects = 0;
  #kernels = 0;
  #pixels = 0;

  /** Whether there are filters or perspective, which Canvas 2D leaves to software. */
  get effects(): boolean {
    return this.#effects > 0;
  }

  get pixels(): boolean {
    return this.#pixels > 0;
  }

  get code(): OnDemand<unknown>[] {
    return [
      ...[...this.#painters].flatMap(([code, count]) => (count > 0 ? [code] : [])),
      ...(this.effects ? [software, effectPlans] : []),
      ...(this.#kernels > 0 ? [kernels] : []),
      ...(this.#pixels > 0 ? [pixelPlans] : []),
    ];
  }

  countItem(item: Primitive, change: 1 | -1): void {
    if (item.type === 'group') return this.#countEffects(item, change);
    const kind = KINDS.get(item.type)!;
    if (kind.code && kind.needsCode?.(item) !== false) this.#countPainter(kind.code, change);
    if (item.clips) this.#countMasks(item.clips, change);
  }

  countLayer({ effects, tracks, extent }: LayerState, change: 1 | -1): void {
    if (extent) this.#pixels += change;
    this.#countEffects(effects, change);
    if (tracks?.some(leavesPlane)) this.#effects += change;
  }

  #countPainter(code: OnDemand<unknown>, change: 1 | -1): void {
    this.#painters.set(code, (this.#painters.get(code) ?? 0) + change);
  }

  #countEffects(effects: Effects, change: 1 | -1): void {
    const { filter, backdrop, matrix3d, perspective, preserve3d, clips } = effects;
    if (filter ?? backdrop ?? matrix3d ?? perspective ?? preserve3d) this.#effects += change;
    if (filter?.some(({ op }) => op === 'shader')) this.shaders += change;
    if (clips) this.#countMasks(clips, change);
    for (const { type } of svgPrimitivesOf(effects)) {
      if (type === 'image') this.#countPainter(painters, change);
      else this.#kernels += change;
    }
  }

  #countMasks(clips: NonNullable<Effects['clips']>, change: 1 | -1): void {
    for (const clip of clips) {
      if (!('src' in clip)) continue;
      this.#countPainter(painters, change);
      if (clip.mode === 'luminance') this.#effects += change;
    }
  }
}
