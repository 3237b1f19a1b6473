import { sameSize, type Size } from '../../../geometry/size.js';
import { blankCanvas, repaint, screenColorSpace } from '../../../platform/paint-canvas.js';
import type { ImageUse } from '../../core/image-use.js';
import type { MotionNotice, Player } from '../../core/motion.js';
import { fits, type Surface } from '../../core/surface.js';
import type { CameraStream } from './camera-stream.js';

/**
 * Shows a stream for one `ImageUse`: in a native `<img>` while that is possible, and otherwise on a
 * canvas of its own.
 */
export class StreamPlayer implements Player {
  readonly #stream: CameraStream;
  readonly #use: ImageUse;
  /**
   * The size to draw at, which is undefined while no picture is needed. `#natural` is the stream's
   * size at the time when `#size` was chosen.
   */
  #size: Size | undefined;
  #natural: Size | undefined;
  #output: { readonly context: CanvasRenderingContext2D; readonly surface: Surface } | undefined;
  #serial: number | undefined;
  /** Whether `caughtUp` is waiting, so the player takes a frame even if it is not watching. */
  #behind = false;
  #showsLive = false;

  constructor(stream: CameraStream, use: ImageUse) {
    this.#stream = stream;
    this.#use = use;
  }

  get watching(): boolean {
    return this.#use.speed > 0;
  }

  /** Whether the player draws each frame itself, and so needs its pixels. */
  get takesPixels(): boolean {
    return this.watching && !this.#showsLive;
  }

  /**
   * Returns the size at which the player wants frame `serial`, or undefined if it does not want it.
   */
  wants(serial: number): Size | undefined {
    if (this.#showsLive || !this.#size) return undefined;
    const fitting = this.#output && sameSize(this.#output.surface, this.#size);
    const follows = this.watching || this.#behind;
    return !fitting || (follows && serial !== this.#serial) ? this.#size : undefined;
  }

  update(): void {
    this.choosePicture();
    this.#stream.update();
  }

  async caughtUp(): Promise<void> {
    this.#behind = true;
    await this.#stream.paint();
    this.#behind = false;
  }

  /**
   * Chooses between the native `<img>` and the canvas. Called when the connection or `watching` may
   * have changed.
   */
  choosePicture(): void {
    const use = this.#use;
    const { live } = this.#stream;
    const { size } = use.resource.source;
    const kept = use.target && this.#size && size === this.#natural && fits(this.#size, use.target);
    if (use.target && !kept) [this.#size, this.#natural] = [use.target, size];
    this.#showsLive = Boolean(
      live && this.#size && this.watching && use.client.takes === 'picture',
    );
    this.#dropUnusedOutput();
    if (this.#showsLive) return use.showNative(live);
    const fitting = this.#output && sameSize(this.#output.surface, this.#size!);
    if (fitting) use.target = undefined;
    // A native `<img>` that is showing stays until `draw` has a canvas to replace it.
    if (this.#output || !this.#size) use.dropNative();
  }

  draw(frame: CanvasImageSource, serial: number, exact: boolean): void {
    const use = this.#use;
    const size = this.wants(serial);
    if (!size) return;
    const old = this.#output;
    const moved = this.#serial !== undefined && serial !== this.#serial;
    this.#serial = serial;
    if (old && sameSize(old.surface, size)) {
      repaint(old.context, frame);
      use.viewer.repainted?.();
    } else {
      const context = blankCanvas(use.resource.document, size, screenColorSpace());
      repaint(context, frame);
      const surface: Surface = use.resource.makeSurface(context.canvas, () => {
        if (surface === this.#output?.surface) this.#output = this.#size = undefined;
      });
      this.#output = { context, surface };
      use.present(surface);
      old?.surface.discard();
    }
    const dirtyRect = { x: 0, y: 0, ...use.resource.source.size! };
    if (moved && exact) this.tell({ type: 'frame', index: serial, dirtyRect });
  }

  tell(notice: MotionNotice): void {
    this.#use.viewer.notice?.(notice);
  }

  close(): void {
    this.#output?.surface.discard();
    this.#size = undefined;
    this.#stream.remove(this);
  }

  /** Discards the canvas if the native `<img>` has replaced it. */
  #dropUnusedOutput(): void {
    const surface = this.#output?.surface;
    if (!surface || surface === this.#use.surface) return;
    this.#output = undefined;
    surface.discard();
  }
}
