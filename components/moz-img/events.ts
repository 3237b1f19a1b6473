import type { ImageError } from '../../src/image/image-error.js';

/** `frame`: another frame shows. */
export class FrameEvent extends Event {
  /** The frame's index. For a camera stream, how many came before it, dropped ones included. */
  readonly index: number;

  constructor(index: number) {
    super('frame');
    this.index = index;
  }
}

/** `end` or `stall`: the picture has stopped moving by itself. */
export class StopEvent extends Event {
  /** Why, or null for an animation that has played to its end. */
  readonly error: ImageError | null;

  constructor(type: 'end' | 'stall', error: ImageError | null) {
    super(type);
    this.error = error;
  }
}

export interface MozImgEventMap extends HTMLElementEventMap {
  frame: FrameEvent;
  end: StopEvent;
  stall: StopEvent;
  resume: Event;
}
