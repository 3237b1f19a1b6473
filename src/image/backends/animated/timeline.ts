/** The timing of playback: which frame comes next, and when. */
import { AnimationMode, type Playhead } from '../../core/motion.js';
import { durationOf, type FrameSource } from '../../core/frame-source.js';

function loopsLeft(frameSource: FrameSource, playhead: Playhead): number {
  if (playhead.mode === AnimationMode.LOOP_ONCE) return 0;
  const count = playhead.loopCount ?? frameSource.loopCount;
  return count < 0 ? Infinity : Math.max(0, count - playhead.loops);
}

/**
 * Returns the indexes of up to `limit` frames that will play next, among those that have arrived.
 */
export function upcoming(frameSource: FrameSource, playhead: Playhead, limit: number): number[] {
  const wraps = frameSource.complete && loopsLeft(frameSource, playhead) > 0;
  const indexes: number[] = [];
  for (let step = 1; step <= Math.min(limit, frameSource.playable); step++) {
    const index = playhead.index + step;
    if (index < frameSource.playable || wraps) indexes.push(index % frameSource.playable);
  }
  return indexes;
}

/**
 * Returns the milliseconds left for the playhead's frame. A negative value means the next is late.
 */
export function remaining(frameSource: FrameSource, playhead: Playhead): number {
  return durationOf(frameSource.frames[playhead.index]!) - playhead.elapsed;
}

/** Moves the playhead to frame `next`. Any lateness is carried over, so timing does not drift. */
export function advance(frameSource: FrameSource, playhead: Playhead, next: number): void {
  playhead.elapsed = -remaining(frameSource, playhead);
  playhead.index = next;
  if (next > 0) return;
  playhead.loops++;
  // After a long wait, whole loops are counted and not drawn.
  const period = frameSource.frames.reduce((sum, frame) => sum + durationOf(frame), 0);
  const missed = Math.min(loopsLeft(frameSource, playhead), Math.floor(playhead.elapsed / period));
  if (missed <= 0) return;
  playhead.loops += missed;
  playhead.elapsed -= missed * period;
}
