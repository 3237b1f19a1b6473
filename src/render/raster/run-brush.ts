import { canvasFont } from '../../display-list/text-layout.js';
import { LEFT_TO_RIGHT } from '../../display-list/ruler.js';
import { multiply, scaling, type Matrix } from '../../geometry/matrix.js';
import type { Context } from '../backends/canvas2d/canvas-pool.js';
import { Brush } from './brush.js';

/** Remembers the context's state from one item to the next, since each assignment to it parses CSS. */
export class RunBrush extends Brush {
  /** The surface's pixels to one of the view's CSS pixels. */
  pixelRatio = 1;
  #inBrushUnits: boolean | undefined;
  #color: string | undefined;
  #font: string | undefined;

  /** The matrix from the items' space to the view's CSS pixels, apart from a translation. */
  get toView(): Matrix {
    return multiply(scaling(1 / this.pixelRatio), this.matrix);
  }

  /** Readies the context to draw in the brush's units, and to fill with a colour. */
  forShapes(color: string): Context {
    if (this.#inBrushUnits !== true) this.use();
    this.#inBrushUnits = true;
    return this.#fillWith(color);
  }

  /** Readies the context to draw text in the items' units. */
  forText(color: string, font: string): Context {
    if (this.#inBrushUnits !== false) this.surface.setMatrix(this.matrix);
    this.#inBrushUnits = false;
    if (this.#font === undefined) Object.assign(this.context, LEFT_TO_RIGHT);
    if (font !== this.#font) this.context.font = canvasFont((this.#font = font));
    return this.#fillWith(color);
  }

  /** `draw` may change any of the context's state, so the cached state is unset while it runs. */
  override saved(draw: (context: Context) => void): void {
    const known = [this.#inBrushUnits, this.#color, this.#font] as const;
    this.#inBrushUnits = this.#color = this.#font = undefined;
    super.saved(draw);
    [this.#inBrushUnits, this.#color, this.#font] = known;
  }

  #fillWith(color: string): Context {
    if (color !== this.#color) this.context.fillStyle = this.#color = color;
    return this.context;
  }
}
