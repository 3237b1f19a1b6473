import type { ImageResource } from '../../core/image-resource.js';
import type { ImageUse } from '../../core/image-use.js';
import type { Motion, Player } from '../../core/motion.js';
import { AnimationPlayer } from './animation-player.js';
import { isOpaqueAt, type Film } from './frame-source.js';
import { FrameCache } from './frame-cache.js';

/** A resource's film, with its decoded frames and those who play it. */
export class Animation implements Motion {
  readonly film: Film;
  readonly cache: FrameCache;
  readonly players = new Set<AnimationPlayer>();

  constructor(film: Film, resource: ImageResource) {
    this.film = film;
    this.cache = new FrameCache(film, resource);
    this.cache.grew();
  }

  get animation(): this {
    return this;
  }

  get keptBytes(): number {
    return this.film.bytes ?? 0;
  }

  isOpaqueAt(index: number): boolean {
    return isOpaqueAt(this.film, index);
  }

  open(use: ImageUse): Player {
    const player = new AnimationPlayer(this, use);
    this.players.add(player);
    return player;
  }

  /** The film has more frames, or is complete. */
  grew(): void {
    this.cache.grew();
    for (const player of this.players) player.update();
  }

  /** The frames from this index on are no longer what they were. */
  edited(from: number): void {
    this.cache.forget(from);
    for (const player of this.players) player.edited(from);
  }

  release(): void {
    this.film.rest?.();
  }
}
