let context: OffscreenCanvasRenderingContext2D | undefined;

/** A canvas that shows nothing. It measures text, parses colours and tests points against paths. */
export function ruler(): OffscreenCanvasRenderingContext2D {
  return (context ??= new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!);
}
