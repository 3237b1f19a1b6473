import type { LayerAnimation } from '../../src/scene/model/animation/layer-animation.js';

/** A layer's animation that stays paused underneath, and is moved by `step()` while it says it runs. */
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
    const runs = this.#held && (this.#running || this.playState === 'finished');
    this.#real.currentTime = time;
    if (runs) this.#runFrom(time);
  }

  get finished(): Promise<void> {
    return this.#real.finished;
  }

  play(): void {
    if (!this.#held) return this.#real.play();
    const time = this.currentTime ?? 0;
    this.#runFrom(time < this.#endTime ? time : 0);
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

  step(milliseconds: number): void {
    if (this.#running) this.#runFrom(this.currentTime! + milliseconds);
  }

  /** From here on it keeps real time. */
  release(): void {
    if (this.#running) this.#real.play();
    this.#held = this.#running = false;
  }

  #runFrom(time: number): void {
    if (time >= this.#endTime) return this.finish();
    this.#running = true;
    this.#real.pause();
    this.#real.currentTime = time;
  }
}
