/**
 * What the engine knows of an image whose picture changes: an animation or a camera stream. The code
 * for both loads on demand, behind these interfaces.
 *
 * The frames belong to the resource, and the place in them to each client. So every use has a player
 * and a surface of its own, and pausing one element leaves the others alone.
 */
import type { Rect } from '../../geometry/box.js';
import type { ImageError } from '../image-error.js';
import type { FrameSource } from './frame-source.js';
import type { ImageUse } from './image-use.js';

export const AnimationMode = { NORMAL: 0, DONT_ANIMATE: 1, LOOP_ONCE: 2 } as const;

/** A client's place in an animation. It outlives the pixels, and the use. */
export class Playhead {
  index = 0;
  /** How long the frame has shown, in the animation's own milliseconds. */
  elapsed = 0;
  /** How often it has gone back to the first frame. */
  loops = 0;
  ended = false;
  /** It was moved by hand, so the time that its player has yet to add is not this frame's. */
  jumped = false;
  mode: number = AnimationMode.NORMAL;
  /** A loop count that replaces the file's. */
  loopCount: number | undefined;

  moveTo(index: number): void {
    this.index = index;
    this.elapsed = 0;
    this.ended = false;
    this.jumped = true;
  }

  rewind(): void {
    this.moveTo(0);
    this.loops = 0;
  }
}

export type MotionNotice =
  | { readonly type: 'frame'; readonly index: number; readonly dirtyRect: Rect }
  | { readonly type: 'end'; readonly error: ImageError | null }
  | { readonly type: 'stall'; readonly error: ImageError }
  | { readonly type: 'resume' };

/** A client's side of playing. */
export interface Viewer {
  readonly playhead: Playhead;
  /** The playback rate, or 0 while it is paused or nobody is looking. */
  speed(): number;
  /** It was told to stand still, which the browser's own image cannot. */
  paused?(): boolean;
  /** Nobody has asked to control it or to hear of its frames, so it may keep step with others. */
  indifferent?(): boolean;
  /** The surface's pixels changed in place. */
  repainted?(): void;
  /** The listener may do anything, such as release the use. */
  notice?(notice: MotionNotice): void;
}

/** Keeps one use's surface up to date. */
export interface Player {
  /** The frame of an animation that the surface shows. */
  readonly shownIndex?: number;
  /** The use's target, speed or playhead may have changed. */
  update(): void;
  /** Resolves when the surface, if there is one, shows the playhead's frame. */
  caughtUp?(): Promise<void>;
  close(): void;
}

/** An animation's frames, which its players share. */
export interface Frames {
  readonly frameSource: FrameSource;
  /** The decoded frames. */
  readonly cache: { discard(): void };
  isOpaqueAt(index: number): boolean;
  /** The frames from this index on are no longer what they were. */
  edited(from: number): void;
}

export interface AnimatedSource {
  /** The frames of an animation. A stream has none. */
  readonly animation?: Frames;
  /** A stream has lost its connection. */
  readonly stalled?: boolean;
  /** A stream is waiting for its turn at its host's connections. */
  readonly queued?: boolean;
  /** What it keeps outside the budget: an animation's compressed frames, or a stream's last one. */
  readonly keptBytes: number;
  open(use: ImageUse): Player;
  /** Nobody uses the image now. */
  release(): void;
}
