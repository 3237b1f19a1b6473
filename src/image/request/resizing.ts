/** Changes that come within this many milliseconds of each other are one movement. */
export const REST_MS = 150;

/** Tells a movement, such as a drag of the window, from a single change of size. */
export class Resizing {
  /** This is true from the second change of a movement until it rests. */
  moving = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Calls `rested` once no other change has followed. */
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
