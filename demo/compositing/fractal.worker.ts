/** Computes a tile of the Mandelbrot set, and answers through the port that came with the request. */
export interface FractalTile {
  readonly left: number;
  readonly top: number;
  /** The distance from one pixel to the next. */
  readonly step: number;
  readonly width: number;
  readonly height: number;
}

/** How many steps a point takes to escape, smoothed, or 0 if it stays. */
function escape(x: number, y: number, limit: number): number {
  for (let n = 1, a = 0, b = 0; n < limit; n++) {
    const next = a * a - b * b + x;
    b = 2 * a * b + y;
    a = next;
    if (a * a + b * b > 256) return n + 2 - Math.log2(Math.log2(a * a + b * b));
  }
  return 0;
}

self.onmessage = ({
  data: { left, top, step, width, height },
  ports: [port],
}: MessageEvent<FractalTile>): void => {
  const image = new ImageData(width, height);
  const limit = 60 * Math.max(2, -Math.log2(step) - 6);
  for (let at = 0; at < width * height; at++) {
    const steps = escape(left + (at % width) * step, top + Math.floor(at / width) * step, limit);
    for (let channel = 0; steps > 0 && channel < 3; channel++) {
      image.data[at * 4 + channel] =
        128 + 127 * Math.cos(2.6 + Math.sqrt(steps) * 0.75 + channel * 0.65);
    }
    image.data[at * 4 + 3] = 255;
  }
  port!.postMessage(image, [image.data.buffer]);
};
