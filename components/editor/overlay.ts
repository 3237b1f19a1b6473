/**
 * Draws the frame, its handles, the marquee and the guides in a fixed layer, so they keep their size at any
 * zoom. The layer is in the view only while it has something to show.
 */
import {
  Layer,
  type DisplayItem,
  type Hit,
  type Point,
  type Rect,
} from '../layer-view/core-api.js';
import type { LayerView } from '../layer-view/layer-view.js';
import type { Frame, Handle } from './frame.js';
import { apply, cornersOf, degrees, distance, pointIn, type Matrix } from './geometry.js';
import type { Placement } from './placement.js';
import type { Guide } from './snapping.js';

const COLOR = 'var(--transformer-color, light-dark(#2563eb, #60a5fa))';
const HANDLE_FILL = 'var(--transformer-handle-color, #fff)';
const GUIDE_COLOR = 'var(--transformer-guide-color, #f43f5e)';

/**
 * Sizes in view pixels: a handle as it is drawn, its hit target, and the distance from the frame to
 * the rotation handle.
 */
const SIZES = {
  fine: { handle: 9, target: 16, arm: 24 },
  coarse: { handle: 13, target: 44, arm: 48 },
};

const CORNERS: readonly Handle[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const SIDES: readonly Handle[] = [
  [0.5, 0],
  [1, 0.5],
  [0.5, 1],
  [0, 0.5],
];
const HANDLES = [...CORNERS, ...SIDES];
const CURSORS = ['ew-resize', 'nwse-resize', 'ns-resize', 'nesw-resize'];

/** Everything that the overlay draws in one animation frame. */
export interface OverlayState {
  readonly frame: Frame | undefined;
  /** The matrix from the frame's coordinates to the view. It includes the edit in progress. */
  readonly toView: Matrix;
  readonly resizes: boolean;
  readonly rotates: boolean;
  /** Whether a finger is in use, which needs larger handles. */
  readonly coarse: boolean;
  /** The items that get a thin outline of their own. */
  readonly outlined: readonly Placement[] | undefined;
  readonly camera: Matrix;
  /** The marquee that is being dragged, in the view's pixels. */
  readonly marquee: Rect | undefined;
  readonly guides: readonly Guide[];
}

const square = ({ x, y }: Point, side: number): Rect => ({
  x: x - side / 2,
  y: y - side / 2,
  width: side,
  height: side,
});

function segment(from: Point, to: Point, stroke = COLOR): DisplayItem {
  return { type: 'polyline', points: [from.x, from.y, to.x, to.y], fill: 'none', stroke };
}

function step({ x, y }: Point, direction: Point, length: number): Point {
  return { x: x + direction.x * length, y: y + direction.y * length };
}

function frameItems({ frame, toView, resizes, rotates, coarse }: OverlayState): DisplayItem[] {
  if (!frame) return [];
  const { handle: size, target, arm } = SIZES[coarse ? 'coarse' : 'fine'];
  const matrix = toView.multiply(frame.turn);
  const corners = cornersOf(frame.box, matrix);
  const [width, height] = [distance(corners[0]!, corners[1]!), distance(corners[1]!, corners[2]!)];
  const unit = (x: number, y: number): Point => ({
    x: x / Math.hypot(x, y),
    y: y / Math.hypot(x, y),
  });
  const [right, down] = [unit(matrix.a, matrix.b), unit(matrix.c, matrix.d)];
  const placeOf = (handle: Handle): Point => apply(matrix, pointIn(frame.box, ...handle));
  const outward = ([across, below]: Handle, x: number, y: number): Point =>
    step(step({ x: 0, y: 0 }, right, (across * 2 - 1) * x), down, (below * 2 - 1) * y);
  // A hit target reaches at most a quarter of the way into the frame, so the middle of a small item
  // can still be dragged.
  const [pushX, pushY] = [width, height].map((side) => Math.max(0, target / 2 - side / 4));
  const targetOf = (handle: Handle, at: Point): Point =>
    step(at, outward(handle, pushX!, pushY!), 1);
  const cursorOf = (handle: Handle): string => {
    const { x, y } = outward(handle, 1, 1);
    return CURSORS[(Math.round(degrees(Math.atan2(y, x)) / 45) + 4) % 4]!;
  };
  const knob = (type: 'rect' | 'ellipse', at: Point): DisplayItem => ({
    ...{ type, ...square(at, size), fill: HANDLE_FILL, stroke: COLOR, strokeWidth: 1.5 },
    ...{ transform: `rotate(${Math.atan2(right.y, right.x)}rad)`, transformOrigin: [at.x, at.y] },
  });

  // The sides are separate items, so that the tiles inside a large frame stay empty.
  const items = corners.map((corner, at) => segment(corner, corners[(at + 1) % 4]!));
  if (resizes) {
    SIDES.forEach((handle, at) => {
      const ends = [corners[at]!, corners[(at + 1) % 4]!].map((end) => targetOf(handle, end));
      const [id, cursor] = [CORNERS.length + at, cursorOf(handle)];
      const flat = (at % 2 ? frame.box.width : frame.box.height) === 0;
      if (!flat)
        items.push({
          ...segment(ends[0]!, ends[1]!, 'transparent'),
          id,
          cursor,
          hitWidth: target / 2,
        } as DisplayItem);
    });
    CORNERS.forEach((handle, id) => {
      const at = placeOf(handle);
      const cursor = cursorOf(handle);
      items.push(knob('rect', at), {
        type: 'hit-area',
        id,
        cursor,
        ...square(targetOf(handle, at), target),
      });
    });
  }
  if (rotates) {
    const top = placeOf([0.5, 0]);
    const at = step(top, down, -arm - pushY!);
    items.push(segment(top, at), knob('ellipse', at));
    items.push({ type: 'hit-area', id: 'rotate', cursor: 'grab', ...square(at, target) });
  }
  return items;
}

function outlinesOf(placements: readonly Placement[]): DisplayItem[] {
  return placements.map(({ corners }) => ({
    type: 'polyline',
    points: corners.flatMap(({ x, y }) => [x, y]),
    ...{ closed: true, fill: 'none', stroke: COLOR, vectorEffect: 'non-scaling-stroke' },
  }));
}

export class Overlay {
  readonly layer = new Layer({ fixed: true, zIndex: Number.MAX_SAFE_INTEGER });
  readonly #view: LayerView;
  /**
   * The items' outlines. They are in world coordinates, and the layer's transform copies the
   * camera, so a pan costs the same for any number of them.
   */
  readonly #outlines = new Layer({ zIndex: -1, pointerEvents: 'none' });
  #outlined: readonly Placement[] | undefined;
  #camera = '';

  constructor(view: LayerView) {
    this.#view = view;
    this.layer.append(this.#outlines);
  }

  handleOf({ layer, id }: Hit): Handle | 'rotate' | undefined {
    if (layer !== this.layer) return undefined;
    return id === 'rotate' ? id : HANDLES[id as number];
  }

  show(picture: OverlayState): void {
    const { camera, marquee, guides, outlined } = picture;
    const items = frameItems(picture);
    for (const [from, to] of guides)
      items.push(segment(apply(camera, from), apply(camera, to), GUIDE_COLOR));
    if (marquee) {
      const fill = `color-mix(in srgb, ${COLOR} 12%, transparent)`;
      items.push({ type: 'rect', ...marquee, fill, stroke: COLOR });
    }
    this.layer.items = items;
    if (outlined !== this.#outlined) this.#outlines.items = outlinesOf(outlined ?? []);
    this.#outlined = outlined;
    if (outlined && String(camera) !== this.#camera)
      this.#outlines.transform = this.#camera = String(camera);
    if (items.length === 0) this.layer.remove();
    else if (!this.layer.parent) this.#view.root.append(this.layer);
  }
}
