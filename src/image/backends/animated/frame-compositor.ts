/**
 * Composites an animation's frames into whole pictures, on one canvas. To seek to a frame, it
 * starts from the latest frame that hides all earlier ones, and skips the frames whose pixels are
 * disposed of on the way.
 */
import { boxOf, intersect, isEmpty, union, type Rect } from '../../../geometry/box.js';
import { rgbaBytes } from '../../../geometry/size.js';
import { blankCanvas, freeCanvas } from '../../../platform/paint-canvas.js';
import { Blend, Dispose, type Frame } from '../../formats/frame-table.js';
import { fills, leavesItsPixels, type FrameSource } from '../../core/frame-source.js';

type Context = CanvasRenderingContext2D;

function clear(context: Context, { x, y, width, height }: Rect): void {
  context.clearRect(x, y, width, height);
}

/** Whether no earlier frame shows through in frame `index`, or in any frame after it. */
function startsAfresh(frameSource: FrameSource, index: number): boolean {
  const [before, frame] = [frameSource.frames[index - 1], frameSource.frames[index]!];
  if (!before || before.dispose === Dispose.CLEAR_ALL) return true;
  if (before.dispose === Dispose.CLEAR && fills(before, frameSource)) return true;
  const hides = frame.opaque || frame.blend === Blend.SOURCE;
  return hides && fills(frame, frameSource) && frame.dispose !== Dispose.PREVIOUS;
}

export class FrameCompositor {
  /** The frame that the canvas shows, or −1. */
  index = -1;
  readonly #frameSource: FrameSource;
  readonly #whole: Rect;
  readonly #context: Context;
  /** The pixels under the current frame, saved when its disposal is `PREVIOUS`. */
  #beneath: Context | undefined;

  constructor(frameSource: FrameSource, document: Document) {
    this.#frameSource = frameSource;
    this.#whole = { x: 0, y: 0, width: frameSource.width, height: frameSource.height };
    this.#context = blankCanvas(document, frameSource);
  }

  get canvas(): HTMLCanvasElement {
    return this.#context.canvas;
  }

  /** The bytes that the compositor holds besides its main canvas. */
  get spareBytes(): number {
    return this.#beneath ? rgbaBytes(this.#beneath.canvas) : 0;
  }

  /**
   * Returns the first `limit` of the frames that must be drawn, in order, to show frame `target`.
   */
  stepsTo(target: number, limit: number): number[] {
    const steps: number[] = [];
    let at = this.#resumeAt(target) ?? this.#startOf(target);
    for (; at <= target && steps.length < limit; at++) {
      if (at === target || leavesItsPixels(this.#frameSource.frames[at]!)) steps.push(at);
    }
    return steps;
  }

  /**
   * Draws a frame, and returns the area that changed. `index` must be the first result of
   * `stepsTo`, or the frame that plays after the current one.
   */
  draw(index: number, pixels: ImageBitmap): Rect {
    const { frames } = this.#frameSource;
    const frame = frames[index]!;
    const context = this.#context;
    const last = this.#resumeAt(index) === undefined ? undefined : frames[this.index]!;
    const adjacent = last && index === this.index + 1;
    if (!last) clear(context, this.#whole);
    else {
      if (last.dispose === Dispose.PREVIOUS) this.#restore(last);
      for (const { dispose, ...rect } of frames.slice(this.index, index)) {
        if (dispose === Dispose.CLEAR) clear(context, rect);
        else if (dispose === Dispose.CLEAR_ALL) clear(context, this.#whole);
      }
    }
    if (frame.dispose === Dispose.PREVIOUS) this.#save(this.canvas, frame);
    if (frame.blend === Blend.SOURCE) clear(context, frame);
    context.drawImage(pixels, frame.x, frame.y);
    this.index = index;
    if (!adjacent || last.dispose === Dispose.CLEAR_ALL) return this.#whole;
    return this.#around(leavesItsPixels(last) ? frame : last, frame);
  }

  /** Copies another compositor's picture and frame index. */
  copy(other: FrameCompositor): void {
    clear(this.#context, this.#whole);
    this.#context.drawImage(other.canvas, 0, 0);
    if (other.#beneath) this.#save(other.#beneath.canvas, this.#whole);
    this.index = other.index;
  }

  free(): void {
    freeCanvas(this.canvas);
    if (this.#beneath) freeCanvas(this.#beneath.canvas);
  }

  #startOf(index: number): number {
    while (!startsAfresh(this.#frameSource, index)) index--;
    return index;
  }

  /**
   * Returns the next frame's index, if continuing from the current frame is the shortest way to
   * `target`.
   */
  #resumeAt(target: number): number | undefined {
    const { index } = this;
    if (index < 0 || index >= target) return undefined;
    return target === index + 1 || index >= this.#startOf(target) ? index + 1 : undefined;
  }

  #save(from: HTMLCanvasElement, area: Rect): void {
    this.#beneath ??= blankCanvas(this.canvas.ownerDocument, this.#frameSource);
    this.#copyArea(from, this.#beneath, area);
  }

  #restore(frame: Frame): void {
    this.#copyArea(this.#beneath!.canvas, this.#context, frame);
  }

  #copyArea(from: HTMLCanvasElement, to: Context, area: Rect): void {
    const { x, y, width, height } = this.#around(area, area);
    if (width === 0) return;
    to.clearRect(x, y, width, height);
    to.drawImage(from, x, y, width, height, x, y, width, height);
  }

  /** Returns the bounding box of `a` and `b`, clipped to the canvas. */
  #around(a: Rect, b: Rect): Rect {
    const box = intersect(union(boxOf(a), boxOf(b)), boxOf(this.#whole));
    if (isEmpty(box)) return { x: 0, y: 0, width: 0, height: 0 };
    return { x: box.minX, y: box.minY, width: box.maxX - box.minX, height: box.maxY - box.minY };
  }
}
