import {
  encloses,
  intersect,
  isEmpty,
  roundIn,
  roundOut,
  snap,
  type Box,
  type Point,
} from '../../geometry/box.js';
import {
  IDENTITY,
  invert,
  isAxisAligned,
  scalesOf,
  transformBox,
  turnOf,
  type Matrix,
} from '../../geometry/matrix.js';
import { isSquare, roundedBox, type Radius, type RoundedBox } from '../../geometry/rounded-box.js';
import type { Blend } from '../plan.js';
import type { Picture } from '../../display-list/primitives.js';
import type { Context } from '../backends/canvas2d/canvas-pool.js';
import type { CanvasSurface } from '../backends/canvas2d/canvas-surface.js';
import { traceBox, traceShape, trimmed } from './trace.js';

const ONE: Point = { x: 1, y: 1 };

/**
 * Draws boxes under one matrix. If the matrix is axis-aligned, the brush's units are device pixels
 * and edges are snapped to them, as in CSS. Otherwise its units are the items' own.
 */
export class Brush {
  readonly surface: CanvasSurface;
  readonly context: Context;
  readonly pictures: ReadonlyMap<string, Picture>;
  /** The matrix from the items' space to the surface's pixels. */
  readonly matrix: Matrix;
  /** The matrix from the brush's units to the surface's pixels. */
  readonly base: Matrix;
  readonly snaps: boolean;
  /** How many of the brush's units make one of the items' units. */
  readonly scale: Point;
  /** How many device pixels make one of the brush's units. */
  readonly density: Point;
  /** What the surface shows, in the brush's units. */
  readonly area: Box;
  readonly #unturn: Matrix;

  constructor(
    surface: CanvasSurface,
    pictures: ReadonlyMap<string, Picture>,
    matrix: Matrix,
    snaps = isAxisAligned(matrix),
  ) {
    this.surface = surface;
    this.context = surface.context;
    this.pictures = pictures;
    this.matrix = matrix;
    this.snaps = snaps;
    this.base = snaps ? turnOf(matrix) : matrix;
    this.scale = snaps ? scalesOf(matrix) : ONE;
    this.density = snaps ? ONE : scalesOf(matrix);
    this.area = surface.areaUnder(this.base);
    this.#unturn = (snaps && this.base !== IDENTITY && invert(this.base)) || IDENTITY;
  }

  /** Sets the context's transform to the brush's units, and returns the context. */
  use(): Context {
    this.surface.setMatrix(this.base);
    return this.context;
  }

  /** Converts a box from the items' space to the brush's units, and snaps it if the brush snaps. */
  place(box: Box): Box {
    if (!this.snaps) return box;
    const pixels = snap(transformBox(this.matrix, box));
    return this.#unturn === IDENTITY ? pixels : transformBox(this.#unturn, pixels);
  }

  shape(box: Box, radius: Radius | undefined): RoundedBox {
    return roundedBox(this.place(box), radius, this.scale);
  }

  /** Snaps a box that is in the brush's units already. */
  snap(box: Box): Box {
    return this.snaps ? snap(box) : box;
  }

  /** Starts a new path with the shapes. */
  trace(...shapes: RoundedBox[]): Context {
    this.context.beginPath();
    for (const shape of shapes) traceShape(this.context, trimmed(shape, this.area));
    return this.context;
  }

  /** Draws on a separate surface that covers `box`, and then blends that surface onto this one. */
  apart(box: Box, draw: (brush: Brush) => void, blend: Blend = 'normal'): void {
    const { surface, context } = this;
    const bounds = intersect(surface.bounds, roundOut(transformBox(this.base, box)));
    if (isEmpty(bounds)) return;
    const scratch = surface.create(bounds);
    const brush = new Brush(scratch, this.pictures, this.matrix, this.snaps);
    brush.saved(() => {
      brush.use().globalAlpha = 1;
      draw(brush);
    });
    this.saved(() => surface.drawSurface(scratch, context.globalAlpha, blend));
    scratch.release();
  }

  /** Erases what is outside the path that `trace` makes. A canvas's own clip may have jagged edges. */
  cutTo(trace: (context: Context) => void): void {
    this.saved((context) => {
      this.use().beginPath();
      trace(context);
      Object.assign(context, {
        globalAlpha: 1,
        fillStyle: '#000',
        globalCompositeOperation: 'destination-in',
      });
      context.fill('evenodd');
    });
  }

  /** Draws only inside `shape`. Given `around`, draws only in that box and outside the shape. */
  within(shape: RoundedBox, draw: (brush: Brush) => void, around?: Box): void {
    const trace = (brush: Brush): void => {
      brush.trace(shape);
      if (around) traceBox(brush.context, brush.area);
    };
    if (this.snaps && isSquare(shape) && encloses(roundIn(shape), shape)) {
      trace(this);
      this.context.clip('evenodd');
      return draw(this);
    }
    this.apart(around ?? shape, (brush) => {
      brush.saved(() => draw(brush));
      brush.cutTo(() => trace(brush));
    });
  }

  /** Runs `draw`, and then undoes what it did to the context's state. */
  saved(draw: (context: Context) => void): void {
    this.context.save();
    draw(this.context);
    this.context.restore();
  }
}
