/**
 * A picture in view has fewer pixels than its file could give, and will stay so at this zoom.
 *
 * @example
 * view.addEventListener('blurry', ({ src, message }) => console.warn(src, message));
 */
export class BlurryEvent extends Event {
  /** The picture's address. It is empty for a blob layer. */
  readonly src: string;
  /** Says why the picture is not sharp. */
  readonly message: string;

  /** @internal */
  constructor(src: string, message: string) {
    super('blurry');
    this.src = src;
    this.message = message;
  }
}

export const TOO_LARGE = 'it is larger than a canvas can be, and cannot be read in parts';

/** Dispatches a `blurry` event in a microtask, since a listener may change the scene. */
export function tellBlurry(view: Element, src: string, message: string): void {
  queueMicrotask(() => view.dispatchEvent(new BlurryEvent(src, message)));
}
