import { ImageError } from '../image-error.js';

export interface ViewportState {
  readonly active: boolean;
  readonly near: boolean;
  readonly visible: boolean;
}

const NOWHERE: ViewportState = { active: false, near: false, visible: false };

/**
 * Tracks whether an element is in a document, near the viewport or visible. It combines what the
 * observers report with what callers have declared.
 */
export class Presence {
  #place = NOWHERE;
  #callerCount = 0;
  #frames: Set<object> | undefined;
  /**
   * Whether the element has left the document since its latest request, which stops that download.
   */
  removed = false;

  get visibleCount(): number {
    return this.#callerCount + (this.#place.visible ? 1 : 0);
  }

  /**
   * Whether the element is near the viewport, or is drawn by a caller where we cannot observe it.
   */
  get near(): boolean {
    return this.#place.near || Boolean(this.#frames?.size);
  }

  /** Whether the element is in a document, or is drawn by a caller. */
  get framed(): boolean {
    return this.#place.active || Boolean(this.#frames?.size);
  }

  setPlace({ active, near, visible }: ViewportState): void {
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
    (this.#frames ??= new Set()).add(frame);
  }

  removeFrame(frame: object): void {
    if (this.#frames?.delete(frame)) return;
    throw new ImageError('NS_ERROR_UNEXPECTED', 'frameDestroyed() has no frameCreated() to undo');
  }
}
