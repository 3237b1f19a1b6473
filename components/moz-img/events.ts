import type { ImageError } from '../../src/image/image-error.js';

/** The `frame` event, which fires when another frame is shown. */
export class FrameEvent extends Event {
  /** The frame's index. For a camera stream it counts all earlier frames, dropped ones included. */
  readonly index: number;

  constructor(index: number) {
    super('frame');
    this.index = index;
  }
}

/** The `end` or `stall` event, which fires when the picture stops moving by itself. */
export class StopEvent extends Event {
  /** The reason that it stopped, or null for an animation that has played to its end. */
  readonly error: ImageError | null;

  constructor(type: 'end' | 'stall', error: ImageError | null) {
    super(type);
    this.error = error;
  }
}

/** The events of `<moz-img>`, by type. */
export interface MozImgEventMap extends HTMLElementEventMap {
  /** Another frame is shown. */
  frame: FrameEvent;
  /** The animation has played its last frame, or reached a frame that fails to decode. */
  end: StopEvent;
  /** The camera stream has closed or stopped sending frames. */
  stall: StopEvent;
  /** The camera stream is sending frames again. */
  resume: Event;
}
