/** Size changes within this many milliseconds of each other count as one continuous resize. */
export const REST_MS = 150;

/** Tells a continuous resize, such as a drag of the window's edge, from a single change of size. */
export class Resizing {
  /** This is true from the second change of a continuous resize until the changes stop. */
  moving = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Records a change, and calls `rested` if no other follows within `REST_MS`. */
  note(rested: () => void): void {
    this.moving = this.#timer !== undefined;
    clearTimeout(this.#timer);
    this.#timer = setTimeout((): void => {
      this.#timer = undefined;
      this.moving = false;
      rested();
    }, REST_MS);
  }
}
