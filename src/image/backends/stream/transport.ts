import type { Size } from '../../../geometry/size.js';
import type { NativeImage } from '../../core/native-image.js';

/** One way to get a stream's frames. It keeps the newest from one connection to the next. */
export interface StreamTransport {
  /** Counts the frames that have come, up to the one that `paint` gives. Absent with none. */
  readonly serial: number | undefined;
  /** What it takes to keep that frame. */
  readonly bytes: number;
  /** Whether each new `serial` is known to be a new frame. */
  readonly exact: boolean;
  /** The browser's own image of the open connection, if that may be shown as it is. */
  readonly live?: NativeImage;
  /** The server has said that the last frame has come. */
  readonly finished?: boolean;
  /** Makes one connection, and settles when it is over. An abort closes it. */
  run(signal: AbortSignal, listener: TransportListener): Promise<void>;
  /** Calls `draw` with the newest frame, good for `size`, unless that proves to be corrupt. */
  paint(size: Size, draw: (frame: CanvasImageSource) => void): Promise<void>;
}

export interface TransportListener {
  /** Whether anyone needs every frame as pixels. */
  wantsPixels(): boolean;
  /** There is a new `serial`. `alive` is false when the frame is known to be the same as before. */
  frame(size: Size, alive: boolean): void;
}
