/** Measures a path's bounding box, area and length in one pass, without a canvas. */
import { Extent, type Box } from './box.js';
import { turnsOf } from './cubic.js';
import { parsePath, type PathSink, type Trace } from './svg-path.js';

export interface PathMeasure {
  /** The smallest box around the path. It may have no width or no height. */
  readonly bounds: Box;
  /** The area and the length are estimates, used to shade a path that is smaller than a pixel. */
  readonly area: number;
  readonly length: number;
  /** Whether some subpath has no length, so that only its caps are drawn. */
  readonly hasDots?: boolean;
}

class Gauge extends Extent implements PathSink {
  /** Twice the signed area of the triangles between each piece and its subpath's start. */
  swept = 0;
  length = 0;
  #hadDots = false;
  #lengthAtStart = NaN;
  #x = NaN;
  #y = NaN;
  #startX = NaN;
  #startY = NaN;
  /**
   * Whether nothing has been drawn since `moveTo`, whose point is therefore not in the bounds yet.
   */
  #moved = false;

  get hasDots(): boolean {
    return this.#hadDots || (!this.#moved && this.length === this.#lengthAtStart);
  }

  moveTo(x: number, y: number): void {
    this.#hadDots = this.hasDots;
    this.#lengthAtStart = this.length;
    this.#x = this.#startX = x;
    this.#y = this.#startY = y;
    this.#moved = true;
  }

  lineTo(x: number, y: number): void {
    if (this.#moved) this.settle();
    const dx = x - this.#x;
    const dy = y - this.#y;
    this.swept += (x - this.#startX) * dy - (y - this.#startY) * dx;
    this.length += Math.sqrt(dx * dx + dy * dy);
    this.#hold((this.#x = x), (this.#y = y));
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    const [x0, y0] = [this.#x, this.#y];
    this.lineTo((x0 + 3 * (x1 + x2) + x) / 8, (y0 + 3 * (y1 + y2) + y) / 8);
    this.lineTo(x, y);
    if (Math.min(x1, x2) < this.minX || Math.max(x1, x2) > this.maxX)
      for (const turn of turnsOf(x0, x1, x2, x)) this.#hold(turn, y);
    if (Math.min(y1, y2) < this.minY || Math.max(y1, y2) > this.maxY)
      for (const turn of turnsOf(y0, y1, y2, y)) this.#hold(x, turn);
  }

  /** Adds the point of the last `moveTo` to the bounds. */
  settle(): void {
    if (this.#moved) this.#hold(this.#x, this.#y);
    this.#moved = false;
  }

  close(): void {}

  /** Adds a point to the bounds. A NaN stays in the bounds, so that `measurePath` can detect it. */
  #hold(x: number, y: number): void {
    this.minX = Math.min(this.minX, x);
    this.minY = Math.min(this.minY, y);
    this.maxX = Math.max(this.maxX, x);
    this.maxY = Math.max(this.maxY, y);
  }
}

export function measureTrace(trace: Trace): PathMeasure {
  const gauge = new Gauge();
  trace(gauge);
  if (gauge.minX > gauge.maxX) gauge.settle();
  const { minX, minY, maxX, maxY, swept, length, hasDots } = gauge;
  return { bounds: { minX, minY, maxX, maxY }, area: Math.abs(swept) / 2, length, hasDots };
}

/** Throws a SyntaxError if `data` is not valid SVG path data. */
export function measurePath(data: string): PathMeasure {
  const measure = measureTrace((sink) => parsePath(data, sink));
  const { minX, minY, maxX, maxY } = measure.bounds;
  if (data.search(/m/i) >= 0 && !Number.isFinite(maxX - minX + (maxY - minY)))
    throw new SyntaxError('its numbers are too large');
  return measure;
}
