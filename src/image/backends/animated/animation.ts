import type { ImageResource } from '../../core/image-resource.js';
import type { ImageUse } from '../../core/image-use.js';
import type { AnimatedSource, Player } from '../../core/motion.js';
import { AnimationPlayer } from './animation-player.js';
import { isOpaqueAt, type FrameSource } from '../../core/frame-source.js';
import { FrameCache } from './frame-cache.js';

/**
 * An animated resource's frame source, together with its cache of decoded frames and its players.
 */
export class Animation implements AnimatedSource {
  readonly frameSource: FrameSource;
  readonly cache: FrameCache;
  readonly players = new Set<AnimationPlayer>();

  constructor(frameSource: FrameSource, resource: ImageResource) {
    this.frameSource = frameSource;
    this.cache = new FrameCache(frameSource, resource);
    this.cache.grew();
  }

  get animation(): this {
    return this;
  }

  get keptBytes(): number {
    return this.frameSource.bytes ?? 0;
  }

  isOpaqueAt(index: number): boolean {
    return isOpaqueAt(this.frameSource, index);
  }

  open(use: ImageUse): Player {
    const player = new AnimationPlayer(this, use);
    this.players.add(player);
    return player;
  }

  /** Called when the frame source has gained frames, or has become complete. */
  grew(): void {
    this.cache.grew();
    for (const player of this.players) player.update();
  }

  /** Invalidates the frames from index `from` onwards, after an edit. */
  edited(from: number): void {
    this.cache.forget(from);
    for (const player of this.players) player.edited(from);
  }

  release(): void {
    this.frameSource.releaseDecoder?.();
  }
}
