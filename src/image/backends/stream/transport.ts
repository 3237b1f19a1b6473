import type { Size } from '../../../geometry/size.js';
import type { NativeImage } from '../../core/native-image.js';

/** One way to receive a stream's frames. It keeps the newest frame across reconnections. */
export interface StreamTransport {
  /**
   * The serial number of the frame that `paint` would draw, or undefined before the first frame.
   */
  readonly serial: number | undefined;
  /** The memory used to keep the newest frame, in bytes. */
  readonly bytes: number;
  /** Whether each new `serial` is known to be a new frame. */
  readonly exact: boolean;
  /** The native `<img>` of the open connection, if it can be shown directly. */
  readonly live?: NativeImage;
  /** Whether the server has said that it has no more frames. */
  readonly finished?: boolean;
  /** Opens one connection, and settles when it ends. Aborting `signal` closes the connection. */
  run(signal: AbortSignal, listener: TransportListener): Promise<void>;
  /** Calls `draw` with the newest frame, large enough for `size`, unless the frame is corrupt. */
  paint(size: Size, draw: (frame: CanvasImageSource) => void): Promise<void>;
}

export interface TransportListener {
  /** Whether anyone needs every frame as pixels. */
  wantsPixels(): boolean;
  /**
   * Called for each new `serial`. `alive` is false unless the frame may be a new one, which shows
   * that the connection still works.
   */
  frame(size: Size, alive: boolean): void;
}
