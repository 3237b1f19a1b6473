/**
 * Snaps a dragged box to the edges and centres of nearby items, or else to a grid. Coordinates are
 * in the world.
 */
import type { Point, Rect } from '../layer-view/core-api.js';
import type { LayerView } from '../layer-view/layer-view.js';
import { distance, middleOf, rectAround } from './geometry.js';
import type { SelectedItem, Settings } from './options.js';
import { among, itemsInView } from './picking.js';
import { placementsOf } from './placement.js';

/** A box snaps to an item's edge or centre within this distance, in view pixels. */
const REACH = 6;

/**
 * Only this many of the nearest items in view are snap targets. With more, every position would
 * snap to something.
 */
const MAX_NEIGHBORS = 100;

/** The snap targets are chosen again when the drag has moved this far, in view pixels. */
const REGATHER_DISTANCE = 100;

export type Axis = 'x' | 'y';
export type Guide = readonly [from: Point, to: Point];

export interface Snap {
  /** The offset to add to the unsnapped position. */
  readonly offset: Point;
  readonly guides: readonly Guide[];
}

interface Match {
  readonly offset: number;
  readonly line: number;
  readonly neighbor: Rect;
}

export const roundTo = (value: number, step: number): number => Math.round(value / step) * step;

/** Returns the start, centre and end of `rect` along `axis`. */
function linesOf(rect: Rect, axis: Axis): number[] {
  const length = axis === 'x' ? rect.width : rect.height;
  return [rect[axis], rect[axis] + length / 2, rect[axis] + length];
}

export class Snapper {
  readonly #view: LayerView;
  readonly #settings: Settings;
  readonly #dragged: readonly SelectedItem[];
  #neighbors: readonly Rect[] = [];
  /**
   * The dragged box's centre in the view, and the camera's pose, when `#neighbors` was gathered.
   */
  #gathered: { readonly at: Point; readonly pose: string } | undefined;

  constructor(view: LayerView, settings: Settings, dragged: readonly SelectedItem[]) {
    this.#view = view;
    this.#settings = settings;
    this.#dragged = dragged;
  }

  /** Snaps `rect` along `axes`. It is the box that moves, or a handle as a box of zero size. */
  snap(rect: Rect, axes: readonly Axis[]): Snap {
    const { grid, items } = this.#settings.snap;
    if (items) this.#gather(middleOf(rect));
    const offset = { x: 0, y: 0 };
    const matches = axes.flatMap((axis) => {
      const match = this.#nearestLine(rect, axis);
      offset[axis] = match?.offset ?? (grid ? roundTo(rect[axis], grid) - rect[axis] : 0);
      return match ? { axis, ...match } : [];
    });
    const moved = {
      width: rect.width,
      height: rect.height,
      x: rect.x + offset.x,
      y: rect.y + offset.y,
    };
    const guides = matches.map(({ axis, line, neighbor }): Guide => {
      const ends = [moved, neighbor].flatMap((each) => linesOf(each, axis === 'x' ? 'y' : 'x'));
      const at = (end: number): Point => (axis === 'x' ? { x: line, y: end } : { x: end, y: line });
      return [at(Math.min(...ends)), at(Math.max(...ends))];
    });
    return { offset, guides };
  }

  #nearestLine(rect: Rect, axis: Axis): Match | undefined {
    const reach = REACH / this.#view.zoom;
    const own = linesOf(rect, axis);
    let best: Match | undefined;
    for (const neighbor of this.#neighbors) {
      for (const line of linesOf(neighbor, axis)) {
        for (const offset of own.map((each) => line - each))
          if (Math.abs(offset) < Math.abs(best?.offset ?? reach)) best = { offset, line, neighbor };
      }
    }
    return best;
  }

  #gather(center: Point): void {
    const view = this.#view;
    const [at, pose] = [view.toView(center), JSON.stringify(view.camera)];
    const last = this.#gathered;
    if (last?.pose === pose && distance(last.at, at) < REGATHER_DISTANCE) return;
    this.#gathered = { at, pose };
    const all = { x: 0, y: 0, width: view.clientWidth, height: view.clientHeight };
    const inView = itemsInView(view, this.#settings.selectable, all);
    const isDragged = among(this.#dragged);
    const nearest = inView
      .flatMap((item) => {
        const bounds = !isDragged(item) && view.boundsOf(item.layer, item.id);
        return bounds ? { item, away: distance(middleOf(bounds), at) } : [];
      })
      .sort((a, b) => a.away - b.away)
      .slice(0, MAX_NEIGHBORS)
      .map(({ item }) => item);
    this.#neighbors = placementsOf(view, nearest).map(({ corners }) => rectAround(corners));
  }
}
