/**
 * The interfaces for an image whose picture changes: an animation or a camera stream. The code that
 * implements them loads on demand.
 *
 * The frames belong to the resource, but each client has its own position in them. So every use has
 * its own player and surface, and pausing one element leaves the others playing.
 */
import type { Rect } from '../../geometry/box.js';
import type { ImageError } from '../image-error.js';
import type { FrameSource } from './frame-source.js';
import type { ImageUse } from './image-use.js';

export const AnimationMode = { NORMAL: 0, DONT_ANIMATE: 1, LOOP_ONCE: 2 } as const;

/** A client's position in an animation. It outlives both the decoded pixels and the use. */
export class Playhead {
  index = 0;
  /** How long the frame has shown, in the animation's own milliseconds. */
  elapsed = 0;
  /** How many times the animation has looped back to the first frame. */
  loops = 0;
  ended = false;
  /**
   * Whether a seek has moved the playhead. The time since the player's last update then does not
   * count towards the new frame.
   */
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

/** The client's side of playback: its playhead, its speed and its callbacks. */
export interface Viewer {
  readonly playhead: Playhead;
  /** The playback rate, or 0 while the client is paused or not visible. */
  speed(): number;
  /** Whether the client was explicitly paused, which a native `<img>` cannot be. */
  paused?(): boolean;
  /**
   * Whether nobody controls playback or listens for frames, so that frame changes may be delayed to
   * line up with other animations.
   */
  indifferent?(): boolean;
  /** Called when the surface's pixels have changed in place. */
  repainted?(): void;
  /** Reports a playback event. The callback may do anything, including releasing the use. */
  notice?(notice: MotionNotice): void;
}

/** Keeps one use's surface up to date. */
export interface Player {
  /** The frame of an animation that the surface shows. */
  readonly shownIndex?: number;
  /** Called when the use's target, speed or playhead may have changed. */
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
  /** Invalidates the frames from index `from` onwards, after an edit. */
  edited(from: number): void;
}

export interface AnimatedSource {
  /** The frames of an animation. A stream has none. */
  readonly animation?: Frames;
  /** Whether a stream has lost its connection. */
  readonly stalled?: boolean;
  /** Whether a stream is waiting for a free connection to its host. */
  readonly queued?: boolean;
  /**
   * The bytes kept outside the budget: an animation's compressed frames, or a stream's last frame.
   */
  readonly keptBytes: number;
  open(use: ImageUse): Player;
  /** Called when the image's last use has gone. */
  release(): void;
}
