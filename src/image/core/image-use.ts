import { covers, scaleSize, type Size } from '../../geometry/size.js';
import { NEAR_VIEWPORTS } from '../../platform/element-watcher.js';
import { emptyImage, type NativeImage } from '../backends/browser/native-image.js';
import type { ImageResource } from './image-resource.js';
import { Playhead, type AnimatedSource, type Player, type Viewer } from './motion.js';
import { fits, type Surface, type SurfaceHolder } from './surface.js';

export interface ImageClient {
  /**
   * Whether it shows `picture`, keeps a copy of the surface's pixels, draws from the surface, or only
   * keeps the image in memory.
   */
  readonly takes: 'picture' | 'pixels' | 'surface' | 'nothing';
  /** Without one, an animation stays on its first frame. */
  readonly viewer?: Viewer;
  /** From the viewport. The nearest is served first. */
  distance(): number;
  /** A guess at the device pixels that it will need, made before the picture's size can give it a box. */
  width?(): number;
  /** It has nothing to show, and is being looked at. */
  wantsPreview?(): boolean;
  /** The resource or the use moved on. Never called from within a call by the client. */
  changed(): void;
}

/**
 * One client's hold on an image. The client asks for a size, and keeps what it has until that size
 * is ready. A discard does not ask again: only the client knows whether the picture still matters.
 */
export class ImageUse implements SurfaceHolder {
  readonly resource: ImageResource;
  readonly client: ImageClient;
  readonly viewer: Viewer;
  /** For an image that moves. */
  player: Player | undefined;
  picture: HTMLCanvasElement | HTMLImageElement | undefined;
  surface: Surface | undefined;
  /** The size that was asked for and is not there yet. */
  target: Size | undefined;

  /** The client should work out again which size it needs. */
  stale = true;

  #locked = false;
  /** Discarded while locks were off. Asking again would only get it discarded again. */
  #suspended = false;
  /** The browser's own image that shows, or is about to, and what it is a copy of. */
  #native: { readonly of: NativeImage; readonly copy: HTMLImageElement } | undefined;
  #motion: AnimatedSource | undefined;

  constructor(resource: ImageResource, client: ImageClient) {
    this.resource = resource;
    this.client = client;
    this.viewer = client.viewer ?? { playhead: new Playhead(), speed: () => 0 };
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

  /** How fast the image is to move for this use. */
  get speed(): number {
    const { settings, document } = this.resource;
    return settings.animating && !document.hidden ? this.viewer.speed() : 0;
  }

  /** It shows an animation that has frame control through the browser's own image, until that is used. */
  get leftToBrowser(): boolean {
    const { source, settings } = this.resource;
    return source.crowded && settings.animating && (this.viewer.indifferent?.() ?? false);
  }

  /** Everything asked for is there. */
  get satisfied(): boolean {
    return !this.target && (!(this.showsNative || this.#native) || this.picture !== undefined);
  }

  /** Asks for the image at `scale` times its natural size. A scale of 0 withdraws the request. */
  want(scale: number): void {
    this.stale = false;
    const { size, native, motion, data } = this.resource.source;
    const enlarges = native && !motion; // It may be a vector image.
    this.target =
      size && scale > 0 && !this.#suspended
        ? scaleSize(size, enlarges ? scale : Math.min(1, scale))
        : undefined;
    this.takeWhatFits();
    if (!this.satisfied || data) this.resource.invalidate();
  }

  /** Takes the best of what the resource has now. */
  takeWhatFits(): void {
    const { source } = this.resource;
    const motion = this.leftToBrowser ? undefined : source.motion;
    if (motion !== this.#motion) {
      this.#closePlayer();
      this.#motion = motion;
      this.player = motion?.open(this);
    }
    if (this.player) return this.player.update();
    if (this.showsNative) return this.showNative(source.native);
    this.#native = undefined;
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

  /** A player has the picture that was asked for. */
  present(surface: Surface): void {
    this.target = undefined;
    this.dropNative();
    this.#hold(surface);
    this.client.changed();
  }

  /** Shows a copy of the browser's own image, from when that can be painted. */
  showNative(native: NativeImage | undefined): void {
    this.target = undefined;
    if (!native || native === this.#native?.of) return;
    const copy = native.copy((): void => {
      if (copy !== this.#native?.copy) return;
      this.#hold(undefined);
      this.picture = copy;
      this.client.changed();
    });
    this.#native = { of: native, copy };
  }

  dropNative(): void {
    const copy = this.#native?.copy;
    this.#native = undefined;
    emptyImage(copy);
    if (this.picture === copy) this.picture = undefined;
  }

  /** The document's settings changed. */
  refresh(): void {
    this.player?.update();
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
    this.dropNative();
    this.#closePlayer();
    this.resource.removeUse(this);
  }

  get showsNative(): boolean {
    const { source, settings } = this.resource;
    const { takes } = this.client;
    if (this.leftToBrowser) return true;
    if (takes === 'pixels' || takes === 'surface' || !source.needsNative) return false;
    // The browser's own image cannot be paused, so a still of it stands in.
    return settings.animating && !(source.animated !== false && this.viewer.paused?.());
  }

  #closePlayer(): void {
    this.player?.close();
    this.player = this.#motion = undefined;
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
