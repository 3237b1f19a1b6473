/** Counts what in a compositor's scene needs a shader, or code that loads on demand. */
import { leavesPlane } from '../display-list/tree/track.js';
import { OnDemand } from '../platform/on-demand.js';
import type { Effects } from '../display-list/effects.js';
import { painters, software } from '../render/on-demand.js';
import type { LayerState, Primitive } from '../display-list/updates.js';

export const effectPlans = new OnDemand('filters and 3D', () => import('./plan/effect-plans.js'));
export const pixelPlans = new OnDemand('layers of pixels', () => import('./plan/layer-pixels.js'));

/** The types that `paint-run.ts` draws by itself, and those that nothing draws. */
const BUILT_IN = new Set(['rect', 'text', 'path', 'clear', 'hit-area']);

export class Needs {
  /** How many layers and groups have a shader. */
  shaders = 0;
  #painters = 0;
  #effects = 0;
  #pixels = 0;

  get code(): OnDemand<unknown>[] {
    return [
      ...(this.#painters > 0 ? [painters] : []),
      ...(this.#effects > 0 ? [software, effectPlans] : []),
      ...(this.#pixels > 0 ? [pixelPlans] : []),
    ];
  }

  countItem(item: Primitive, change: 1 | -1): void {
    if (item.type === 'group') return this.#countEffects(item, change);
    if (item.type !== 'rect' && !BUILT_IN.has(item.type)) this.#painters += change;
    if (item.clips) this.#countMasks(item.clips, change);
  }

  countLayer({ effects, tracks, extent }: LayerState, change: 1 | -1): void {
    if (extent) this.#pixels += change;
    this.#countEffects(effects, change);
    if (tracks?.some(leavesPlane)) this.#effects += change;
  }

  #countEffects(effects: Effects, change: 1 | -1): void {
    const { filter, backdrop, matrix3d, perspective, preserve3d, clips } = effects;
    if (filter ?? backdrop ?? matrix3d ?? perspective ?? preserve3d) this.#effects += change;
    if (filter?.some(({ op }) => op === 'shader')) this.shaders += change;
    if (clips) this.#countMasks(clips, change);
  }

  #countMasks(clips: NonNullable<Effects['clips']>, change: 1 | -1): void {
    for (const clip of clips) {
      if (!('src' in clip)) continue;
      this.#painters += change;
      if (clip.mode === 'luminance') this.#effects += change;
    }
  }
}
