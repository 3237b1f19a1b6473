import { sameSize, type Size } from '../../../geometry/size.js';
import { blankCanvas, repaint, screenColorSpace } from '../../../platform/paint-canvas.js';
import type { ImageUse } from '../../core/image-use.js';
import type { MotionNotice, Player } from '../../core/motion.js';
import { fits, type Surface } from '../../core/surface.js';
import type { CameraStream } from './camera-stream.js';

/** Shows a stream for one use: on a canvas of its own, or while it can, in the browser's own image. */
export class StreamPlayer implements Player {
  readonly #stream: CameraStream;
  readonly #use: ImageUse;
  /** The size to draw at, and the stream's own when that was chosen. Absent with no need for a picture. */
  #size: Size | undefined;
  #natural: Size | undefined;
  #output: { readonly context: CanvasRenderingContext2D; readonly surface: Surface } | undefined;
  #serial: number | undefined;
  /** It was asked to catch up, so it takes one frame though it is not watching. */
  #behind = false;
  #showsLive = false;

  constructor(stream: CameraStream, use: ImageUse) {
    this.#stream = stream;
    this.#use = use;
  }

  get watching(): boolean {
    return this.#use.speed > 0;
  }

  /** It shows each frame by drawing it. */
  get takesPixels(): boolean {
    return this.watching && !this.#showsLive;
  }

  /** The size at which it should be given the frame with this serial, if it should. */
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

  /** The connection, or whether it is watched, may have changed. */
  choosePicture(): void {
    const use = this.#use;
    const { live } = this.#stream;
    const { size } = use.resource.source;
    const kept = use.target && this.#size && size === this.#natural && fits(this.#size, use.target);
    if (use.target && !kept) [this.#size, this.#natural] = [use.target, size];
    this.#showsLive = Boolean(
      live && this.#size && this.watching && use.client.takes === 'picture',
    );
    this.#dropUnusedScreen();
    if (this.#showsLive) return use.showNative(live);
    const fitting = this.#output && sameSize(this.#output.surface, this.#size!);
    if (fitting) use.target = undefined;
    // An image that is showing stays until `draw` has a canvas for its place.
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

  /** Gives back a canvas whose place the browser's own image has taken. */
  #dropUnusedScreen(): void {
    const surface = this.#output?.surface;
    if (!surface || surface === this.#use.surface) return;
    this.#output = undefined;
    surface.discard();
  }
}
