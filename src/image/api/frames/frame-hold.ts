import type { ImageResource } from '../../core/image-resource.js';
import { ImageUse } from '../../core/image-use.js';
import type { Viewer } from '../../core/motion.js';
import { ImageError } from '../../image-error.js';

/**
 * A container's `ImageUse`. It keeps a full-size surface to draw from, and lets a caller wait for
 * the image to reach some state.
 */
export class FrameHold {
  readonly use: ImageUse;
  readonly #waiting = new Set<() => void>();
  #released = false;

  /** `changed` is called in a microtask. */
  constructor(resource: ImageResource, viewer: Viewer | undefined, changed: () => void) {
    const wake = (): void =>
      queueMicrotask((): void => {
        if (this.#released) return;
        for (const check of [...this.#waiting]) check();
        changed();
      });
    this.use = new ImageUse(resource, {
      takes: 'surface',
      viewer,
      distance: () => 0,
      changed: wake,
    });
  }

  /**
   * Resolves once `condition` is true. Rejects if the image fails or the hold is released first.
   */
  until(condition: () => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      const check = (): void => {
        const error = this.#released
          ? new ImageError('NS_ERROR_NOT_AVAILABLE', 'The container was closed')
          : this.use.resource.error;
        const met = !this.#released && condition();
        if (!met && !error) return void this.#waiting.add(check);
        this.#waiting.delete(check);
        if (met) resolve();
        else reject(error!);
      };
      check();
    });
  }

  /** Requests the surface, if there is anything to decode yet. Returns whether it is ready. */
  decode(): boolean {
    const { use } = this;
    const { loaded, motion } = use.resource.source;
    if (!loaded && !motion) return false;
    if (use.stale || !(use.surface ?? use.target)) use.want(1);
    return use.surface !== undefined && use.satisfied;
  }

  release(): void {
    this.#released = true;
    this.use.release();
    for (const check of [...this.#waiting]) check();
  }
}
