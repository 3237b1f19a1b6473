import { covers, scaleSize, type Size } from '../../geometry/size.js';
import { NEAR_VIEWPORTS } from '../../platform/element-watcher.js';
import type { ImageResource } from './image-resource.js';
import type { Surface, SurfaceHolder } from './surface.js';

/** Drawn smaller than half its size, a surface would alias and waste memory. */
const MAX_OVERSIZE = 2;

export interface ImageClient {
  /** Whether it shows `picture`, copies the surface's pixels, or only keeps the surface in memory. */
  readonly takes: 'picture' | 'pixels' | 'nothing';
  /** From the viewport. The nearest is served first. */
  distance(): number;
  /** It has nothing to show, and is being looked at. */
  wantsPreview?(): boolean;
  /** The resource or the use moved on. Never called from within a call by the client. */
  changed(): void;
}

function fits(surface: Size, target: Size): boolean {
  const largest = { width: target.width * MAX_OVERSIZE, height: target.height * MAX_OVERSIZE };
  return covers(surface, target) && covers(largest, surface);
}

/**
 * One client's hold on an image. The client asks for a size, and keeps what it has until that size
 * is ready. A discard does not ask again: only the client knows whether the picture still matters.
 */
export class ImageUse implements SurfaceHolder {
  readonly resource: ImageResource;
  readonly client: ImageClient;
  picture: HTMLCanvasElement | HTMLImageElement | undefined;
  surface: Surface | undefined;
  /** The size that was asked for and is not there yet. */
  target: Size | undefined;

  /** The client should work out again which size it needs. */
  stale = true;

  #locked = false;
  /** Discarded while locks were off. Asking again would only get it discarded again. */
  #suspended = false;
  #nativeCopy: HTMLImageElement | undefined;

  constructor(resource: ImageResource, client: ImageClient) {
    this.resource = resource;
    this.client = client;
    resource.addUse(this);
  }

  get locked(): boolean {
    return this.#locked && this.resource.settings.locking;
  }

  set locked(locked: boolean) {
    if (locked === this.#locked) return;
    this.#locked = locked;
    this.#touch();
  }

  get near(): boolean {
    return this.client.distance() <= NEAR_VIEWPORTS;
  }

  /** Everything asked for is there. */
  get satisfied(): boolean {
    return !this.target && (!this.#showsNative || this.picture !== undefined);
  }

  /** Asks for the image at `scale` times its natural size. A scale of 0 withdraws the request. */
  want(scale: number): void {
    this.stale = false;
    const { size, native } = this.resource.source;
    const enlarges = native !== undefined; // It may be a vector image.
    this.target =
      size && scale > 0 && !this.#suspended
        ? scaleSize(size, enlarges ? scale : Math.min(1, scale))
        : undefined;
    this.takeWhatFits();
    if (this.target) this.resource.invalidate();
  }

  /** Takes the best of what the resource has now. */
  takeWhatFits(): void {
    if (this.#showsNative) return this.#copyNative();
    this.#nativeCopy = undefined;
    const { target } = this;
    if (!target) return;
    const best =
      this.surface && fits(this.surface, target)
        ? this.surface
        : this.resource.nearestSurface(target);
    if (!best) return;
    if (fits(best, target)) this.target = undefined;
    // A surface of the wrong size beats a blank, unless it takes a large copy.
    else if (this.surface || this.client.takes !== 'picture' || (best.lent && covers(best, target)))
      return;
    this.#hold(best);
  }

  /** The document's settings changed. */
  refresh(): void {
    this.#suspended = false;
    this.stale = true;
    this.client.changed();
  }

  discarded(): void {
    this.#suspended = !this.resource.settings.locking;
    this.#hold(undefined);
    this.client.changed();
  }

  release(): void {
    this.#hold(undefined);
    this.#nativeCopy?.removeAttribute('src');
    this.#nativeCopy = undefined;
    this.resource.removeUse(this);
  }

  get #showsNative(): boolean {
    const { source, settings } = this.resource;
    // The browser's own image cannot be paused, so a still of it stands in.
    return this.client.takes !== 'pixels' && source.needsNative && settings.animating;
  }

  #copyNative(): void {
    this.target = undefined;
    this.#nativeCopy ??= this.resource.source.native?.copy((image): void => {
      if (image !== this.#nativeCopy) return;
      this.#hold(undefined);
      this.picture = image;
      this.client.changed();
    });
  }

  #hold(surface: Surface | undefined): void {
    if (surface !== this.surface) {
      this.surface?.release(this);
      this.#touch();
      this.surface = surface;
      this.picture = undefined;
      if (this.client.takes === 'picture') this.picture = surface?.lend(this);
      else if (this.client.takes === 'pixels') surface?.mirror(this);
      else surface?.keep(this);
    }
    this.#touch();
  }

  #touch(): void {
    if (this.surface) this.resource.touch(this.surface);
  }
}
