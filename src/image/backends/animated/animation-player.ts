/**
 * Plays an animation for one `ImageUse`.
 *
 * - Normal playback draws the next frame straight onto the output, from pixels that were decoded
 *   ahead.
 * - Any other move (the first picture, a seek, a return after a discard) is composited on a
 *   separate canvas, the draft, so that the intermediate frames never show.
 * - A player that is not playing has no timer and claims no frames in the cache.
 */
import type { Rect } from '../../../geometry/box.js';
import { rgbaBytes } from '../../../geometry/size.js';
import { clockOf, SLACK_MS, type Clock } from '../../core/clock.js';
import type { ImageUse } from '../../core/image-use.js';
import { AnimationMode, type MotionNotice, type Player } from '../../core/motion.js';
import { fits } from '../../core/surface.js';
import type { ImageError } from '../../image-error.js';
import type { Animation } from './animation.js';
import { FrameCompositor } from './frame-compositor.js';
import { durationOf } from '../../core/frame-source.js';
import type { Slot } from './frame-cache.js';
import { FrameOutput } from './frame-output.js';
import { advance, remaining, upcoming } from './timeline.js';

/** Frames are decoded ahead up to this many bytes, but always at least one frame. */
const AHEAD_BYTES = 6 * 1024 * 1024;
const MOST_AHEAD = 4;

/**
 * The most that playback may lag when the decoder cannot keep up. Any further lag is dropped, or
 * the animation would race to catch up later.
 */
const MOST_OWED_MS = 1000;

export class AnimationPlayer implements Player {
  readonly #animation: Animation;
  readonly #use: ImageUse;
  readonly #clock: Clock;
  readonly #ahead: number;
  #output: FrameOutput | undefined;
  #drafting: Promise<ImageError | undefined> | undefined;
  /**
   * Counts the frame source's edits. The output is stale unless `#shownEdition` equals this count.
   */
  #edition = 0;
  #shownEdition = 0;
  /** The playback rate since `#since`, which is when the playhead was last brought up to date. */
  #speed = 0;
  #since = 0;
  /** Whether the next frame has yet to download. The wait then does not count as lag. */
  #starved = false;
  #awaited: Slot | undefined;
  #closed = false;

  constructor(animation: Animation, use: ImageUse) {
    this.#animation = animation;
    this.#use = use;
    this.#clock = clockOf(use.resource.document);
    const fitting = Math.floor(AHEAD_BYTES / rgbaBytes(animation.frameSource));
    this.#ahead = Math.max(1, Math.min(MOST_AHEAD, fitting));
  }

  get shownIndex(): number | undefined {
    return this.#shownEdition === this.#edition ? this.#output?.compositor.index : undefined;
  }

  update(): void {
    if (this.#closed) return;
    const use = this.#use;
    const { frameSource, cache } = this.#animation;
    const { playhead } = use.viewer;
    this.#keepTime();
    if (frameSource.complete && playhead.index >= frameSource.frames.length) playhead.rewind();
    if (use.target && this.#output && fits(this.#output.surface, use.target))
      use.target = undefined;
    if (this.#outOfDate && playhead.index < frameSource.frames.length)
      this.#drafting ??= this.#draft();

    const moves = !playhead.ended && playhead.mode !== AnimationMode.DONT_ANIMATE;
    const plays = moves && frameSource.frames.length > 1 && this.#output && !this.#drafting;
    const rested = this.#speed === 0;
    this.#speed = plays && !this.#outOfDate ? use.speed : 0;
    if (rested && this.#speed === 1 && use.viewer.indifferent?.()) {
      const period = durationOf(frameSource.frames[playhead.index]!);
      playhead.elapsed -= this.#clock.delayToAlign(period, remaining(frameSource, playhead));
    }
    if (this.#speed > 0) return this.#prepare();
    this.#clock.clear(this.#tick);
    if (!this.#drafting) cache.claim(this, []);
  }

  async caughtUp(): Promise<void> {
    this.update();
    const error = await this.#drafting;
    if (error) throw error;
  }

  edited(from: number): void {
    const unharmed = !this.#drafting && (this.shownIndex ?? Infinity) < from;
    this.#edition++;
    if (unharmed) this.#shownEdition = this.#edition;
    this.update();
  }

  close(): void {
    this.#keepTime();
    this.#closed = true;
    this.#clock.clear(this.#tick);
    this.#animation.players.delete(this);
    this.#animation.cache.claim(this, []);
    this.#output?.surface.discard();
  }

  get #outOfDate(): boolean {
    const use = this.#use;
    if (use.target) return true;
    return this.#output !== undefined && this.shownIndex !== use.viewer.playhead.index;
  }

  /** Adds the time that has passed to the playhead. */
  #keepTime(): void {
    const { playhead } = this.#use.viewer;
    const now = this.#clock.time.now();
    if (this.#speed > 0 && !playhead.jumped) {
      playhead.elapsed += (now - this.#since) * this.#speed;
      if (this.#starved) this.#forgiveLateness(0);
    }
    this.#since = now;
    this.#starved = playhead.jumped = false;
  }

  #forgiveLateness(mostOwed: number): void {
    const { playhead } = this.#use.viewer;
    const frame = this.#animation.frameSource.frames[playhead.index];
    if (frame) playhead.elapsed = Math.min(playhead.elapsed, durationOf(frame) + mostOwed);
  }

  /**
   * Starts decoding the next frames, and schedules a tick for when the first is due and decoded.
   */
  #prepare(): void {
    const { frameSource, cache } = this.#animation;
    const { playhead } = this.#use.viewer;
    const coming = upcoming(frameSource, playhead, this.#ahead);
    cache.claim(this, coming);
    const slot = coming.length > 0 ? cache.peek(coming[0]!) : undefined;
    const wait = remaining(frameSource, playhead) / this.#speed;
    this.#starved = !slot && !frameSource.complete;
    if (this.#starved) return this.#clock.clear(this.#tick);
    if (!slot || slot.pixels || slot.error || wait > SLACK_MS)
      return this.#clock.set(this.#tick, Math.max(wait, this.#speed > 1 ? SLACK_MS : 0));
    this.#clock.clear(this.#tick);
    if (slot === this.#awaited) return;
    this.#awaited = slot;
    const shown = slot.settled.then(() => {
      if (slot !== this.#awaited || this.#closed) return;
      this.#awaited = undefined;
      if (this.#speed > 0) this.#tick();
    });
    this.#clock.time.late?.(shown);
  }

  readonly #tick = (): void => {
    const output = this.#output;
    if (!output || this.#outOfDate) return this.update();
    const { frameSource, cache } = this.#animation;
    const { playhead } = this.#use.viewer;
    this.#keepTime();
    let changed: Rect | undefined;
    let end: MotionNotice | undefined;
    while (remaining(frameSource, playhead) <= SLACK_MS * Math.min(1, this.#speed)) {
      const [next] = upcoming(frameSource, playhead, 1);
      const slot = next === undefined ? undefined : cache.peek(next);
      if (!slot?.pixels) {
        if (slot?.error || (next === undefined && frameSource.complete))
          end = { type: 'end', error: slot?.error ?? null };
        this.#forgiveLateness(MOST_OWED_MS * this.#speed);
        break;
      }
      const area = output.compositor.draw(next!, slot.pixels);
      changed = changed ? this.#whole : area;
      advance(frameSource, playhead, next!);
    }
    if (end) playhead.ended = true;
    if (changed) output.refresh();
    this.update();
    if (changed) this.#announce(changed);
    if (end && playhead.ended) this.#tell(end);
  };

  /**
   * Composites the playhead's frame on a draft and shows it. The playhead may move again meanwhile.
   */
  async #draft(): Promise<ImageError | undefined> {
    const use = this.#use;
    const { frameSource, cache } = this.#animation;
    const { playhead } = use.viewer;
    await Promise.resolve(); // Yield, so that no callback runs inside the caller's own call.
    const draft = new FrameCompositor(frameSource, use.resource.document);
    let edition = this.#edition;
    if (this.#output && this.#shownEdition === edition) draft.copy(this.#output.compositor);
    let error: ImageError | undefined;
    const wanted = (): boolean =>
      !this.#closed && this.#outOfDate && playhead.index < frameSource.frames.length;
    while (wanted() && !error && draft.index !== playhead.index) {
      const target = playhead.index;
      const steps = draft.stepsTo(target, this.#ahead);
      cache.claim(this, steps);
      const slot = cache.peek(steps[0]!)!;
      await slot.settled;
      if (edition !== this.#edition) [edition, draft.index] = [this.#edition, -1];
      else if (this.#closed || target !== playhead.index) continue;
      else if (slot.pixels) draft.draw(steps[0]!, slot.pixels);
      else error = slot.error;
    }
    this.#drafting = undefined;
    if (wanted() && !error) return void this.#show(draft);
    draft.free();
    if (error) this.#failed(error);
    else this.update();
    return error;
  }

  #show(draft: FrameCompositor): void {
    const use = this.#use;
    const old = this.#output;
    const moved = old && this.shownIndex !== draft.index;
    this.#shownEdition = this.#edition;
    if (old && !use.target) {
      old.compositor.copy(draft);
      old.refresh();
      draft.free();
    } else {
      const output: FrameOutput = new FrameOutput(draft, use.target!, use.resource, () => {
        if (this.#output !== output) return;
        this.#keepTime();
        this.#output = undefined;
        this.update();
      });
      this.#output = output;
      use.present(output.surface);
      old?.surface.discard();
    }
    this.update();
    if (moved) this.#announce(this.#whole);
  }

  /**
   * Handles a frame that cannot be decoded, by stopping on the frame that is showing. If none is,
   * it falls back to the first frame. If that fails too, the resource abandons the animation.
   */
  #failed(error: ImageError): void {
    const { playhead } = this.#use.viewer;
    const shown = this.shownIndex;
    if (shown === undefined && playhead.index === 0) return this.#use.resource.abandonMotion();
    playhead.moveTo(shown ?? 0);
    playhead.ended = true;
    this.update();
    this.#tell({ type: 'end', error });
  }

  get #whole(): Rect {
    const { width, height } = this.#animation.frameSource;
    return { x: 0, y: 0, width, height };
  }

  #announce(dirtyRect: Rect): void {
    const { viewer } = this.#use;
    viewer.repainted?.();
    this.#tell({ type: 'frame', index: viewer.playhead.index, dirtyRect });
  }

  #tell(notice: MotionNotice): void {
    if (!this.#closed) this.#use.viewer.notice?.(notice);
  }
}
