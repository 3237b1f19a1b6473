import type { LayerAnimation } from '../../src/scene/model/animation/layer-animation.js';

/**
 * Wraps a layer's animation for the manual clock. The real animation stays paused, and `step()`
 * advances it while this wrapper reports that it is running.
 */
export class SteppedAnimation implements LayerAnimation {
  readonly #real: LayerAnimation;
  readonly #endTime: number;
  #held = true;
  #running = false;

  constructor(real: LayerAnimation, endTime: number) {
    this.#real = real;
    this.#endTime = endTime;
    this.#runFrom(0);
  }

  get playState(): AnimationPlayState {
    return this.#running ? 'running' : this.#real.playState;
  }

  get currentTime(): number | null {
    return this.#real.currentTime;
  }

  set currentTime(time: number) {
    const runs = this.#runs;
    this.#real.currentTime = time;
    if (runs) this.#runFrom(time);
  }

  get playbackRate(): number {
    return this.#real.playbackRate;
  }

  set playbackRate(rate: number) {
    const runs = this.#runs;
    this.#real.playbackRate = rate;
    if (runs) this.#runFrom(this.currentTime!);
  }

  get finished(): Promise<void> {
    return this.#real.finished;
  }

  play(): void {
    this.#real.play();
    if (this.#held) this.#runFrom(this.currentTime!);
  }

  reverse(): void {
    this.#real.reverse();
    if (this.#held) this.#runFrom(this.currentTime!);
  }

  pause(): void {
    this.#running = false;
    this.#real.pause();
  }

  finish(): void {
    this.#real.finish();
    this.#running = false;
  }

  cancel(): void {
    this.#running = false;
    this.#real.cancel();
  }

  commitStyles(): void {
    this.#real.commitStyles();
  }

  step(milliseconds: number): void {
    if (this.#running) this.#runFrom(this.currentTime! + milliseconds * this.playbackRate);
  }

  /** Lets the animation keep real time from now on. */
  release(): void {
    if (this.#running) this.#real.play();
    this.#held = this.#running = false;
  }

  /** Whether the animation should run after a change of `currentTime` or `playbackRate`. */
  get #runs(): boolean {
    return this.#held && (this.#running || this.playState === 'finished');
  }

  #runFrom(time: number): void {
    const rate = this.playbackRate;
    if (rate < 0 ? time <= 0 : rate > 0 && time >= this.#endTime) return this.finish();
    this.#running = true;
    this.#real.pause();
    this.#real.currentTime = time;
  }
}
