import { Extent, type Box } from './box.js';
import { parsePath, type PathSink } from './svg-path.js';

export interface PathMeasure {
  /** Holds the path and its control points. It may have no width or no height. */
  readonly bounds: Box;
  /** These two are estimates, for the tone of a path that is smaller than a pixel. */
  readonly area: number;
  readonly length: number;
}

class Gauge extends Extent implements PathSink {
  /** Twice the signed area of the triangles between each piece and its subpath's start. */
  swept = 0;
  length = 0;
  #x = NaN;
  #y = NaN;
  #startX = NaN;
  #startY = NaN;

  moveTo(x: number, y: number): void {
    this.#hold((this.#x = this.#startX = x), (this.#y = this.#startY = y));
  }

  lineTo(x: number, y: number): void {
    const dx = x - this.#x;
    const dy = y - this.#y;
    this.swept += (x - this.#startX) * dy - (y - this.#startY) * dx;
    this.length += Math.sqrt(dx * dx + dy * dy);
    this.#hold((this.#x = x), (this.#y = y));
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    this.#hold(x1, y1);
    this.#hold(x2, y2);
    this.lineTo((this.#x + 3 * (x1 + x2) + x) / 8, (this.#y + 3 * (y1 + y2) + y) / 8);
    this.lineTo(x, y);
  }

  close(): void {}

  /** A point that is not a number spoils the bounds for good. */
  #hold(x: number, y: number): void {
    this.minX = Math.min(this.minX, x);
    this.minY = Math.min(this.minY, y);
    this.maxX = Math.max(this.maxX, x);
    this.maxY = Math.max(this.maxY, y);
  }
}

/** Throws a SyntaxError if it is not SVG path data. */
export function measurePath(data: string): PathMeasure {
  const gauge = new Gauge();
  parsePath(data, gauge);
  const { minX, minY, maxX, maxY, swept, length } = gauge;
  if (data.search(/m/i) >= 0 && !Number.isFinite(maxX - minX + (maxY - minY)))
    throw new SyntaxError('its numbers are too large');
  return { bounds: { minX, minY, maxX, maxY }, area: Math.abs(swept) / 2, length };
}
