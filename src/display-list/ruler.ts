/** On the page a canvas would take the document's direction, and in a worker it has none to take. */
export const LEFT_TO_RIGHT = { direction: 'ltr', textAlign: 'left' } as const;

let context: OffscreenCanvasRenderingContext2D | undefined;

/** A canvas that shows nothing. It measures text and parses colours. */
export function ruler(): OffscreenCanvasRenderingContext2D {
  return (context ??= Object.assign(
    new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!,
    LEFT_TO_RIGHT,
  ));
}
