import { ImageError } from '../image-error.js';

export interface Place {
  readonly active: boolean;
  readonly near: boolean;
  readonly visible: boolean;
}

/** Where an element is, by its observers and by its callers. */
export class Presence {
  #place: Place = { active: false, near: false, visible: false };
  #callerCount = 0;
  readonly #frames = new Set<object>();
  /** Taken out of the document since its latest request was made, which stops that download. */
  removed = false;

  get visibleCount(): number {
    return this.#callerCount + (this.#place.visible ? 1 : 0);
  }

  /** Near the viewport, or drawn somewhere that we cannot watch. */
  get near(): boolean {
    return this.#place.near || this.#frames.size > 0;
  }

  /** In a document, or drawn by a caller. */
  get framed(): boolean {
    return this.#place.active || this.#frames.size > 0;
  }

  setPlace({ active, near, visible }: Place): void {
    this.removed = !active;
    this.#place = { active, near, visible };
  }

  changeVisibleCount(change: 1 | -1): void {
    if (this.#callerCount + change < 0) {
      const message = 'decrementVisibleCount() has no incrementVisibleCount() to undo';
      throw new ImageError('NS_ERROR_UNEXPECTED', message);
    }
    this.#callerCount += change;
  }

  addFrame(frame: object): void {
    if (!frame) throw new ImageError('NS_ERROR_NULL_POINTER', 'frameCreated() needs a frame');
    this.#frames.add(frame);
  }

  removeFrame(frame: object): void {
    if (this.#frames.delete(frame)) return;
    throw new ImageError('NS_ERROR_UNEXPECTED', 'frameDestroyed() has no frameCreated() to undo');
  }
}
