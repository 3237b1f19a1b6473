import { covers, type Size } from '../../geometry/size.js';
import { Blend, Dispose, type Frame } from '../formats/frame-table.js';

/** An animation's frames, wherever they come from. It holds no decoded pixels. */
export interface FrameSource extends Size {
  readonly frames: readonly Frame[];
  /** How many of the frames may be played. */
  readonly playable: number;
  /** Whether all of the frames have arrived. */
  readonly complete: boolean;
  /** The number of repeats after the first play, or −1 to repeat for ever. */
  readonly loopCount: number;
  /** The bytes that it keeps to decode from, not counting the image's file. */
  readonly bytes?: number;
  /** Decodes one frame's own pixels, before blending. The caller closes the bitmap. */
  decode(index: number): Promise<ImageBitmap>;
  /** Releases the decoder's memory until the next `decode`. */
  releaseDecoder?(): void;
}

/** Browsers treat a frame delay this short as a mistake, and use `USUAL_MS` instead. */
const TOO_SHORT_MS = 10;
const USUAL_MS = 100;

export function durationOf({ timeout }: Frame): number {
  return timeout <= TOO_SHORT_MS ? USUAL_MS : timeout;
}

export function fills(frame: Frame, frameSource: Size): boolean {
  return frame.x === 0 && frame.y === 0 && covers(frame, frameSource);
}

/** Whether the picture is sure to have no transparent pixel when frame `index` shows. */
export function isOpaqueAt(frameSource: FrameSource, index: number): boolean {
  let [beneath, shown] = [false, false];
  for (const frame of frameSource.frames.slice(0, index + 1)) {
    shown = frame.opaque
      ? beneath || fills(frame, frameSource)
      : beneath && frame.blend === Blend.OVER;
    if (frame.dispose !== Dispose.PREVIOUS) beneath = shown && leavesItsPixels(frame);
  }
  return shown;
}

export function leavesItsPixels({ dispose }: Frame): boolean {
  return dispose === Dispose.KEEP || dispose === Dispose.UNSPECIFIED;
}
