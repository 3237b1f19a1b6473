/**
 * A brush that records SVG instead of drawing pixels. The canvas painters for borders and gradients
 * implement CSS's many rules, so the export runs them on this brush and need not repeat the rules.
 * It has only the canvas members that those two painters use.
 */
import { dataOfShape } from '../../display-list/figure.js';
import { boxOf, type Box, type Point } from '../../geometry/box.js';
import { IDENTITY, multiply, scaling, type Matrix } from '../../geometry/matrix.js';
import type { Four } from '../../geometry/rounded-box.js';
import type { Context } from '../../render/backends/canvas2d/canvas-pool.js';
import type { CanvasSurface } from '../../render/backends/canvas2d/canvas-surface.js';
import { Brush } from '../../render/raster/brush.js';
import { colorAs, decimal, element, transformOf, type Attributes, type Markup } from './markup.js';
import { clippedTo } from './outlines.js';
import { densityOf, FAR, type WriteContext } from './place.js';

/**
 * The painters simplify details that are smaller than a pixel. An SVG can be zoomed, so the scale
 * that they are given is multiplied by this.
 */
const ZOOM = 256;

class RecordedGradient {
  readonly stops: [offset: number, color: string][] = [];

  constructor(
    readonly name: string,
    readonly attributes: Attributes,
    /** The fraction of a radial gradient's radius that lies before the stop offset 0. */
    readonly lead = 0,
  ) {}

  addColorStop(offset: number, color: string): void {
    this.stops.push([this.lead + offset * (1 - this.lead), color]);
  }
}

class RecordingContext {
  drawn: Markup[] = [];
  data = '';
  fillStyle: string | RecordedGradient = '#000';
  strokeStyle = '#000';
  globalAlpha = 1;
  lineWidth = 1;
  lineCap = 'butt';
  /** The current transform. The painters transform only gradients. */
  matrix = IDENTITY;
  #dashes: number[] | undefined;

  beginPath(): void {
    this.data = '';
  }

  moveTo(x: number, y: number): void {
    this.data += `M${decimal(x)} ${decimal(y)}`;
  }

  lineTo(x: number, y: number): void {
    this.data += `L${decimal(x)} ${decimal(y)}`;
  }

  closePath(): void {
    this.data += 'Z';
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.roundRect(x, y, width, height, Array(4).fill({ x: 0, y: 0 }) as unknown as Four<Point>);
  }

  roundRect(x: number, y: number, width: number, height: number, corners: Four<Point>): void {
    this.data += dataOfShape({ ...boxOf({ x, y, width, height }), corners });
  }

  /** Adds an arc. It must be unrotated, and run clockwise for at most half a turn. */
  ellipse(x: number, y: number, rx: number, ry: number, _: number, from: number, to: number): void {
    this.lineTo(x + rx * Math.cos(from), y + ry * Math.sin(from));
    this.data += `A${[rx, ry, 0, 0, 1, x + rx * Math.cos(to), y + ry * Math.sin(to)].map(decimal).join(' ')}`;
  }

  setLineDash(dashes: number[]): void {
    this.#dashes = dashes;
  }

  transform(...matrix: Matrix): void {
    this.matrix = multiply(this.matrix, matrix);
  }

  createLinearGradient(x1: number, y1: number, x2: number, y2: number): RecordedGradient {
    // A start point far from the origin would lose precision, so it is moved into the transform.
    const [x, y] = Math.abs(x1) + Math.abs(y1) > FAR ? [x1, y1] : [0, 0];
    this.transform(1, 0, 0, 1, x, y);
    return new RecordedGradient('linearGradient', {
      x1: x1 - x,
      y1: y1 - y,
      x2: x2 - x,
      y2: y2 - y,
    });
  }

  createRadialGradient(...[fx, fy, fr, cx, cy, r]: Matrix): RecordedGradient {
    // SVG 1.1 has no inner circle, but a concentric one can be expressed by shifting the stops.
    if (fx === cx && fy === cy && fr < r)
      return new RecordedGradient('radialGradient', { cx, cy, r }, fr / r);
    return new RecordedGradient('radialGradient', { cx, cy, r, fx, fy, fr: fr > 0 && fr });
  }

  fill(rule?: CanvasFillRule): void {
    if (typeof this.fillStyle === 'string')
      this.#draw({ ...colorAs('fill', this.fillStyle), 'fill-rule': rule });
  }

  stroke(): void {
    this.#draw({
      fill: 'none',
      ...colorAs('stroke', this.strokeStyle),
      'stroke-width': this.lineWidth,
      'stroke-linecap': this.lineCap !== 'butt' && this.lineCap,
      'stroke-dasharray': this.#dashes,
    });
  }

  #draw(paint: Attributes): void {
    this.drawn.push(
      element('path', {
        d: this.data,
        ...paint,
        opacity: this.globalAlpha < 1 && this.globalAlpha,
      }),
    );
  }
}

export class Recorder extends Brush {
  readonly #place: WriteContext;
  readonly #context: RecordingContext;

  /** `area` is given to the painter as the visible area. */
  constructor(place: WriteContext, area: Box) {
    const context = new RecordingContext();
    const surface = {
      context,
      areaUnder: () => area,
      // A painter sets the brush's own matrix again when it has finished.
      setMatrix: () => undefined,
    };
    const { x, y } = densityOf(place);
    super(surface as unknown as CanvasSurface, new Map(), scaling(x * ZOOM, y * ZOOM), false);
    this.#place = place;
    this.#context = context;
  }

  get markup(): Markup {
    return this.#context.drawn;
  }

  /**
   * Returns the last `fillStyle` as paint attributes. `matrix` maps the space in which it was set
   * to the coordinates of the place.
   */
  paint(property: 'fill' | 'stroke', matrix: Matrix): Attributes {
    const { fillStyle, matrix: own } = this.#context;
    if (typeof fillStyle === 'string') return colorAs(property, fillStyle);
    const { name, attributes, stops } = fillStyle;
    const gradientTransform = transformOf(multiply(matrix, own));
    const url = this.#place.file.urlOf(
      name,
      { gradientUnits: 'userSpaceOnUse', ...attributes, gradientTransform },
      stops.map(([offset, color]) => element('stop', { offset, ...colorAs('stop', color) })),
    );
    return { [property]: url };
  }

  override apart(_box: Box, draw: (brush: Brush) => void): void {
    const inner = new Recorder(this.#place, this.area);
    draw(inner);
    this.#context.drawn.push(inner.markup);
  }

  override cutTo(trace: (context: Context) => void): void {
    const context = this.#context;
    context.beginPath();
    trace(this.context);
    const shape = element('path', { d: context.data, 'clip-rule': 'evenodd' });
    context.drawn = [element('g', clippedTo(shape, this.#place), context.drawn)];
  }
}
