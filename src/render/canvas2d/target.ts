import type { Box } from '../../geometry/box.js';
import type { Matrix } from '../../geometry/matrix.js';
import { IS_WEBKIT } from '../../platform/engine.js';
import type { RoundedRect } from '../primitives.js';
import type { OutputCanvas, Stack } from '../renderer.js';

export type Context = OffscreenCanvasRenderingContext2D;

/**
 * WebKit on Linux (2.50) crashes the page when a worker draws on an accelerated canvas, and now and
 * then reads one back blank.
 */
const AVOID_GPU = IS_WEBKIT && navigator.userAgent.includes('Linux');

interface Typed {
  readonly type: string;
}

/** Draws the runs of contents that lie between stacks. */
export interface Painter<Content> {
  paint(target: Target, run: readonly Content[], matrix: Matrix): void;
  mayOverlap(run: readonly Content[]): boolean;
}

function isStack<Content extends Typed>(
  content: Content | Stack<Content>,
): content is Stack<Content> {
  return content.type === 'stack';
}

export function tracePath(context: Context, { x, y, width, height, radius }: RoundedRect): void {
  context.beginPath();
  if (radius) context.roundRect(x, y, width, height, radius);
  else context.rect(x, y, width, height);
}

/** A canvas that stands for some box of a larger pixel space, and paints nested stacks into it. */
export class Target {
  readonly canvas: OutputCanvas;
  readonly context: Context;
  #left = 0;
  #top = 0;
  /** Where a translucent stack is flattened before it is blended into this target. */
  #scratch: Target | undefined;

  constructor(canvas: OutputCanvas) {
    this.canvas = canvas;
    // Stated even when false, since Chromium otherwise takes a canvas off the GPU after a few
    // snapshots.
    const context = canvas.getContext('2d', { willReadFrequently: AVOID_GPU }) as Context | null;
    if (!context) throw new Error('The browser gave no 2D context for the canvas');
    this.context = context;
  }

  /** Clears the canvas and makes it stand for `bounds`. */
  begin({ minX, minY, maxX, maxY }: Box): void {
    const { canvas, context } = this;
    this.#left = minX;
    this.#top = minY;
    if (canvas.width !== maxX - minX) canvas.width = maxX - minX;
    if (canvas.height !== maxY - minY) canvas.height = maxY - minY;
    context.resetTransform();
    context.globalAlpha = 1;
    context.clearRect(0, 0, canvas.width, canvas.height);
  }

  setMatrix([a, b, c, d, e, f]: Matrix): void {
    this.context.setTransform(a, b, c, d, e - this.#left, f - this.#top);
  }

  /** Draws pixels unscaled, at a whole position. */
  blit(source: CanvasImageSource, x: number, y: number): void {
    this.context.resetTransform();
    this.context.drawImage(source, x - this.#left, y - this.#top);
  }

  paint<Content extends Typed>(
    contents: Stack<Content>['contents'],
    matrix: Matrix,
    painter: Painter<Content>,
  ): void {
    let run: Content[] = [];
    const flush = (): void => {
      if (run.length > 0) painter.paint(this, run, matrix);
      run = [];
    };
    for (const content of contents) {
      if (isStack(content)) {
        flush();
        this.#paintStack(content, painter);
      } else {
        run.push(content);
      }
    }
    flush();
  }

  dispose(): void {
    this.#scratch?.dispose();
    this.canvas.width = this.canvas.height = 0;
  }

  #paintStack<Content extends Typed>(stack: Stack<Content>, painter: Painter<Content>): void {
    const { context } = this;
    const { contents, matrix, bounds } = stack;
    context.save();
    if (stack.clip) {
      this.setMatrix(matrix);
      tracePath(context, stack.clip);
      context.clip();
    }
    context.globalAlpha *= stack.opacity;
    // Opacity applies to the stack as a whole. It can be handed down only where nothing overlaps.
    const overlapping = (): boolean =>
      contents.some(isStack) ? contents.length > 1 : painter.mayOverlap(contents as Content[]);
    if (context.globalAlpha < 1 && overlapping()) {
      const scratch = (this.#scratch ??= new Target(new OffscreenCanvas(1, 1)));
      scratch.begin(bounds);
      scratch.paint(contents, matrix, painter);
      this.blit(scratch.canvas, bounds.minX, bounds.minY);
    } else {
      this.paint(contents, matrix, painter);
    }
    context.restore();
  }
}
