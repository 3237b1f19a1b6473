/**
 * Fixes a canvas's text direction, which would otherwise follow the document on the page but not in
 * a worker.
 */
export const LEFT_TO_RIGHT = { direction: 'ltr', textAlign: 'left' } as const;

let context: OffscreenCanvasRenderingContext2D | undefined;

/** Returns a shared scratch context for measuring text and parsing colours. */
export function ruler(): OffscreenCanvasRenderingContext2D {
  return (context ??= Object.assign(
    new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!,
    LEFT_TO_RIGHT,
  ));
}
