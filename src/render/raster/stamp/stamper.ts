/**
 * Paints a tile that is crowded with small rounded rectangles and labels, by copying pixels. Without a GPU,
 * a canvas takes several times as long over each rounded corner as this takes over a whole rectangle.
 */
import { nearestPixel, rectOf } from '../../../geometry/box.js';
import { isUpright, type Matrix } from '../../../geometry/matrix.js';
import type { CanvasSurface } from '../../backends/canvas2d/canvas-surface.js';
import { rgbaOf } from '../../../display-list/color.js';
import type { Content, Run } from '../../plan.js';
import type { RectPrimitive } from '../../../display-list/primitives.js';
import { pressLabel, pressRect } from './press.js';
import { StampCache, type LabelStamp, type Stamp } from './stamp-cache.js';

/** The largest radius that is stamped, in device pixels. */
const MAX_RADIUS = 32;

const MAX_COLORS = 10_000;
const colors = new Map<string, number>();

/** Returns the colour as a packed RGBA pixel, or 0 if it is not opaque. */
function pixelOf(color = '#000'): number {
  let pixel = colors.get(color);
  if (pixel === undefined) {
    const bytes = Uint8ClampedArray.from(rgbaOf(color), (channel) => channel * 255);
    if (colors.size >= MAX_COLORS) colors.clear();
    colors.set(color, (pixel = bytes[3] === 255 ? new Int32Array(bytes.buffer)[0]! : 0));
  }
  return pixel;
}

function isStampable(leaf: Run['leaves'][number], scale: number): boolean {
  if (leaf.opacity !== undefined) return false;
  if (leaf.type !== 'rect') return leaf.type === 'text' && !('fill' in leaf || 'stroke' in leaf);
  const { radius = 0 } = leaf;
  // A side under a pixel long is not snapped.
  if (Math.min(leaf.width, leaf.height) * scale < 1) return false;
  return typeof radius === 'number' && radius * scale <= MAX_RADIUS && pixelOf(leaf.color) !== 0;
}

export function canStamp(contents: readonly Content[]): contents is readonly Run[] {
  return contents.every((run) => {
    if (run.type !== 'run' || !isUpright(run.matrix)) return false;
    const scale = run.matrix[0];
    return (
      scale === run.matrix[3] && scale > 0 && run.leaves.every((leaf) => isStampable(leaf, scale))
    );
  });
}

/** These snap a coordinate to the same pixel edge as drawing on a canvas would. */
const xOf = (matrix: Matrix, x: number): number => nearestPixel(matrix[0] * x + matrix[4]);
const yOf = (matrix: Matrix, y: number): number => nearestPixel(matrix[3] * y + matrix[5]);

export class Stamper {
  readonly #stamps = new StampCache();
  #buffer: ArrayBuffer | undefined;

  /** Replaces the pixels of a tile. `canStamp` must hold for the runs. */
  stamp({ context, bounds: area }: CanvasSurface, runs: readonly Run[]): void {
    const { x, y, width, height } = rectOf(area);
    const stamps: Stamp[] = [];
    for (const { leaves, matrix } of runs) {
      for (const leaf of leaves) {
        stamps.push(
          leaf.type === 'text'
            ? this.#stamps.label(leaf, matrix, area)
            : this.#cornersOf(leaf as RectPrimitive, matrix),
        );
      }
    }
    this.#stamps.readBack();

    const length = width * height;
    if ((this.#buffer?.byteLength ?? 0) < length * 4) this.#buffer = new ArrayBuffer(length * 4);
    const target = { width, height, pixels: new Int32Array(this.#buffer!, 0, length).fill(0) };
    let at = 0;
    for (const { leaves, matrix } of runs) {
      for (const leaf of leaves) {
        const stamp = stamps[at++]!;
        if (leaf.type !== 'rect') {
          const { box } = stamp as LabelStamp;
          if (stamp.pixels.length > 0) pressLabel(target, stamp, box.minX - x, box.minY - y);
          continue;
        }
        const left = xOf(matrix, leaf.x);
        const top = yOf(matrix, leaf.y);
        const across = xOf(matrix, leaf.x + leaf.width) - left;
        const down = yOf(matrix, leaf.y + leaf.height) - top;
        pressRect(target, stamp, pixelOf(leaf.color), left - x, top - y, across, down);
      }
    }
    const image = new ImageData(new Uint8ClampedArray(this.#buffer!, 0, length * 4), width, height);
    context.putImageData(image, 0, 0);
  }

  dispose(): void {
    this.#stamps.dispose();
  }

  #cornersOf({ x, y, width, height, radius = 0 }: RectPrimitive, matrix: Matrix): Stamp {
    return this.#stamps.corners(
      (radius as number) * matrix[0],
      xOf(matrix, x + width) - xOf(matrix, x),
      yOf(matrix, y + height) - yOf(matrix, y),
    );
  }
}
