import { covers, scaleSize, type Size } from '../../geometry/size.js';
import { NEAR_VIEWPORTS } from '../../platform/element-watcher.js';
import type { ImageError } from '../image-error.js';
import type { Engine, ImageBackend, ImageClient, ImageFacts, Picture } from './backend.js';
import type { NativeImage } from './native-image.js';
import type { ImageResource } from './image-resource.js';
import { Playhead, type AnimatedSource, type Player, type Viewer } from './motion.js';
import { fits, type Surface, type SurfaceHolder } from './surface.js';

export type { ImageClient };

/**
 * One client's hold on an image. The client asks for a size, and keeps its current picture until
 * that size is ready. After a discard the use does not decode again by itself, since only the
 * client knows whether the picture is still needed.
 */
export class ImageUse implements ImageBackend, SurfaceHolder {
  readonly resource: ImageResource;
  readonly client: ImageClient;
  readonly viewer: Viewer;
  /** Only an image that moves has a player. */
  player: Player | undefined;
  picture: Picture | undefined;
  surface: Surface | undefined;
  /** The size that was asked for and is not ready yet. */
  target: Size | undefined;
  stale = true;

  #locked = false;
  /**
   * Whether the surface was discarded while locking was off. No decode is requested then, since its
   * result would only be discarded again.
   */
  #suspended = false;
  /**
   * The native `<img>` that shows or is about to (`copy`), and the image that it was cloned from.
   */
  #native: { readonly of: NativeImage; readonly copy: HTMLImageElement } | undefined;
  #motion: AnimatedSource | undefined;

  constructor(resource: ImageResource, client: ImageClient) {
    this.resource = resource;
    this.client = client;
    this.viewer = client.viewer ?? { playhead: new Playhead(), speed: () => 0 };
    resource.addUse(this);
  }

  get engine(): Engine {
    return this.showsNative || this.resource.source.needsNative ? 'browser' : 'managed';
  }

  get facts(): ImageFacts {
    return this.resource.source;
  }

  get error(): ImageError | undefined {
    const { error, source } = this.resource;
    return error ?? (this.client.takesTiles ? undefined : source.tooLarge);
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

  /** The playback rate for this use, or 0 while the image should not move. */
  get speed(): number {
    const { settings, document } = this.resource;
    return settings.animating && !document.hidden ? this.viewer.speed() : 0;
  }

  /** Whether the managed engine could show the image, but the client prefers a native `<img>`. */
  get leftToBrowser(): boolean {
    const { source, settings } = this.resource;
    return (
      (this.client.prefersBrowser?.() ?? false) &&
      source.offersBrowser &&
      (settings.animating || !source.motion)
    );
  }

  get satisfied(): boolean {
    if (this.target) return false;
    // A smaller surface may still be showing in the place of the browser's own image.
    if (this.showsNative) return this.picture !== undefined && this.picture === this.#native?.copy;
    return !this.#native || this.picture !== undefined;
  }

  want(scale: number): void {
    this.stale = false;
    const { size, native, data, tooLarge } = this.resource.source;
    const enlarges = native && this.resource.source.needsNative; // A native image may be an SVG.
    this.target =
      size && scale > 0 && !this.#suspended && !tooLarge
        ? scaleSize(size, enlarges ? scale : Math.min(1, scale))
        : undefined;
    this.takeWhatFits();
    if (!this.satisfied || data) this.resource.invalidate();
  }

  /**
   * Takes the best picture that the resource has now: a player's, a native `<img>` or a surface.
   */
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
    // A surface of the wrong size is better than a blank, unless showing it needs a large copy.
    else if (this.surface || this.client.takes !== 'picture' || (best.lent && covers(best, target)))
      return;
    this.#hold(best);
  }

  /** Called by a player to show the surface that was asked for. */
  present(surface: Surface): void {
    this.target = undefined;
    this.dropNative();
    this.#hold(surface);
    this.client.changed();
  }

  /** Shows a clone of the native `<img>`, once the clone can be painted. */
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
    const { of, copy } = this.#native ?? {};
    this.#native = undefined;
    of?.drop(copy!);
    if (this.picture === copy) this.picture = undefined;
  }

  /** Called when the client has moved to another document, taking its canvas with it. */
  adopted(): void {
    const { surface, picture } = this;
    if (!surface || !picture) return;
    this.resource.document.adoptNode(picture);
    surface.release(this);
    this.picture = surface.lend(this, this.client.document);
  }

  /** Called when the tracker's settings have changed. */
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
    // A native <img> cannot be paused, so a snapshot of it is shown instead.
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
      if (this.client.takes === 'picture') this.picture = surface?.lend(this, this.client.document);
      else if (this.client.takes === 'pixels') surface?.mirror(this);
      else surface?.keep(this);
    }
    this.#touch();
  }

  #touch(): void {
    if (this.surface) this.resource.touch(this.surface);
  }
}
