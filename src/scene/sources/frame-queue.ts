/** Sends a compositor an image layer's frames before their time, so that it can show them without the page. */
import { closePixels, type Outbox } from '../model/pixel-source.js';
import type { Frames } from './frames.js';

export interface QueuedFrame {
  /** On the clock of `performance.now()`. */
  readonly time: number;
  /** The frames hold one still picture. */
  readonly frames: Frames;
}

interface Copy {
  readonly time: number;
  /** Absent until the copy is in the outbox. */
  key?: number;
}

export class QueueUploader {
  readonly #outbox: Outbox;
  readonly #changed: (awaited: boolean) => void;
  /** The copies of the queued frames, soonest first. */
  readonly #copies = new Map<Frames, Copy>();
  #copying = 0;

  /** `changed` hears that `copies` has. */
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

  /** Copies the frames that are new in `queue`, and takes back those that have left it. */
  follow(queue: readonly QueuedFrame[]): void {
    const wanted = new Set(queue.map(({ frames }) => frames));
    const gone = [...this.#copies.keys()].filter((frames) => !wanted.has(frames));
    for (const key of gone.flatMap((frames) => this.take(frames) ?? [])) this.#outbox.remove(key);
    for (const frame of queue) if (!this.#copies.has(frame.frames)) void this.#copy(frame);
    if (gone.length > 0) this.#changed(false);
  }

  /** Hands over the key of a frame's copy, if that is ready. */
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
