/**
 * Sends an image layer's queued frames to a compositor ahead of time, so that it can show them
 * without waiting for the main thread.
 */
import { closePixels, type Outbox } from '../model/pixel-source.js';
import type { Frames } from './frames.js';

export interface QueuedFrame {
  /** When to show the frame, on the clock of `performance.now()`. */
  readonly time: number;
  /** The frame's picture, which is always a still. */
  readonly frames: Frames;
}

interface Copy {
  readonly time: number;
  /** The copy's key in the outbox. It is absent until the copy has been made. */
  key?: number;
}

export class QueueUploader {
  readonly #outbox: Outbox;
  readonly #changed: (awaited: boolean) => void;
  /** The copies of the queued frames, soonest first. */
  readonly #copies = new Map<Frames, Copy>();
  #copying = 0;

  /** `changed` is called whenever `copies` changes. */
  constructor(outbox: Outbox, changed: (awaited: boolean) => void) {
    this.#outbox = outbox;
    this.#changed = changed;
  }

  get settled(): boolean {
    return this.#copying === 0;
  }

  get copies(): Required<Copy>[] {
    return [...this.#copies.values()].filter((copy): copy is Required<Copy> => 'key' in copy);
  }

  /**
   * Copies the frames that are new in `queue`, and removes the copies of those that have left it.
   */
  follow(queue: readonly QueuedFrame[]): void {
    const wanted = new Set(queue.map(({ frames }) => frames));
    const gone = [...this.#copies.keys()].filter((frames) => !wanted.has(frames));
    for (const key of gone.flatMap((frames) => this.take(frames) ?? [])) this.#outbox.remove(key);
    for (const frame of queue) if (!this.#copies.has(frame.frames)) void this.#copy(frame);
    if (gone.length > 0) this.#changed(false);
  }

  /** Stops tracking a frame, and returns the key of its copy if that is ready. */
  take(frames: Frames | undefined): number | undefined {
    const key = this.#copies.get(frames!)?.key;
    this.#copies.delete(frames!);
    return key;
  }

  dispose(): void {
    this.#copies.clear();
  }

  async #copy({ time, frames }: QueuedFrame): Promise<void> {
    const copy: Copy = { time };
    this.#copies.set(frames, copy);
    this.#copying++;
    const use = frames.use(() => undefined);
    // A frame that cannot be copied is reported when its time comes, as the layer's picture.
    const pixels = await use.grab().catch(() => undefined);
    use.release();
    this.#copying--;
    if (pixels && this.#copies.get(frames) === copy) {
      copy.key = this.#outbox.add(pixels);
      this.#changed(true);
    } else {
      closePixels(pixels);
      this.#outbox.host.changed();
    }
  }
}
