/**
 * The editor's drags: move, resize, rotate and marquee. Each function starts a drag, and returns a
 * callback for its pointer moves. Points are in world coordinates.
 */
import type { Point } from '../layer-view/core-api.js';
import type { EditorState } from './editor-state.js';
import { boundsOf, centerOf, placeOf, resizing, rotating, type Handle } from './frame.js';
import { angleOf, degrees, isSquareTo, rectAround, translation } from './geometry.js';
import type { SelectedItem } from './options.js';
import { itemsInView, outermost } from './picking.js';
import { roundTo, Snapper, type Axis, type Snap } from './snapping.js';

export type Keys = Pick<MouseEvent, 'shiftKey' | 'altKey' | 'ctrlKey' | 'metaKey'>;

export type Drag = (to: Point, keys: Keys) => void;

/** The step of a rotation with Shift held, in degrees. */
export const COARSE_ANGLE = 15;

/** A resize cannot make a side of the selection frame shorter than this, in view pixels. */
export const LEAST_SIDE = 4;

const NO_SNAP: Snap = { offset: { x: 0, y: 0 }, guides: [] };

const snaps = ({ ctrlKey, metaKey }: Keys): boolean => !ctrlKey && !metaKey;

/** Moves the selection. With Shift, the drag keeps to one axis. */
export function moveDrag(state: EditorState, from: Point): Drag {
  state.begin('move');
  const start = boundsOf(state.frame!);
  const snapper = new Snapper(state.view, state.settings, state.selection);
  return (to, keys) => {
    const by = { x: to.x - from.x, y: to.y - from.y };
    const [main, other]: [Axis, Axis] = Math.abs(by.x) > Math.abs(by.y) ? ['x', 'y'] : ['y', 'x'];
    if (keys.shiftKey) by[other] = 0;
    const moved = { ...start, x: start.x + by.x, y: start.y + by.y };
    const axes = keys.shiftKey ? [main] : [main, other];
    const { offset, guides } = snaps(keys) ? snapper.snap(moved, axes) : NO_SNAP;
    state.guides = guides;
    state.redraw();
    state.preview(translation(by.x + offset.x, by.y + offset.y));
  };
}

/**
 * Whether dragging this handle keeps the aspect ratio. Shift inverts the `keepRatio` option, except
 * for a frame whose items would be sheared, and for a single text item that wraps.
 */
export function keepsRatio(state: EditorState, [, down]: Handle, shiftKey: boolean): boolean {
  if (state.wraps) return down !== 0.5;
  return state.frame!.mixed || state.keepsRatio !== shiftKey;
}

/** Resizes the selection. With Alt, the drag resizes about the middle. */
export function resizeDrag(state: EditorState, from: Point, handle: Handle): Drag {
  state.begin('resize');
  const frame = state.frame!;
  const start = placeOf(frame, handle);
  const snapper = new Snapper(state.view, state.settings, state.selection);
  // Only an axis-aligned frame has sides that can snap to a horizontal or vertical line.
  const opposite = placeOf(frame, [1 - handle[0], 1 - handle[1]]);
  const axes = (['x', 'y'] as const).filter(
    (axis) => isSquareTo(angleOf(frame.turn), 0) && Math.abs(start[axis] - opposite[axis]) > 1e-6,
  );
  return (to, keys) => {
    const keepRatio = keepsRatio(state, handle, keys.shiftKey);
    const rules = { keepRatio, fromCenter: keys.altKey, least: LEAST_SIDE / state.view.zoom };
    const at = { x: start.x + to.x - from.x, y: start.y + to.y - from.y };
    // When the aspect ratio is kept, the axis with the larger scale factor sets the size, so only
    // that axis can snap.
    const pull = (axis: Axis): number =>
      (at[axis] - opposite[axis]) / (start[axis] - opposite[axis]);
    const free = keepRatio ? axes.toSorted((a, b) => pull(b) - pull(a)).slice(0, 1) : axes;
    const { offset, guides } = snaps(keys) ? snapper.snap(rectAround([at]), free) : NO_SNAP;
    state.guides = guides;
    state.redraw();
    state.preview(resizing(frame, handle, { x: at.x + offset.x, y: at.y + offset.y }, rules));
  };
}

export function rotateDrag(state: EditorState, from: Point): Drag {
  state.begin('rotate');
  const frame = state.frame!;
  const [center, start] = [centerOf(frame), angleOf(frame.turn)];
  const bearing = ({ x, y }: Point): number => degrees(Math.atan2(y - center.y, x - center.x));
  return (to, keys) => {
    const angle = start + bearing(to) - bearing(from);
    const step = keys.shiftKey ? COARSE_ANGLE : snaps(keys) && state.settings.snap.angle;
    state.preview(rotating(frame, (step ? roundTo(angle, step) : angle) - start));
  };
}

/** Selects what the marquee covers, in addition to `kept`. */
export function marqueeDrag(state: EditorState, from: Point, kept: readonly SelectedItem[]): Drag {
  const { view } = state;
  return (to) => {
    const { selectable, marquee } = state.settings;
    const rect = (state.marquee = rectAround([view.toView(from), view.toView(to)]));
    const inside = itemsInView(view, selectable, rect, marquee === 'contained');
    const present = kept.filter(({ layer, id }) => layer.getItem(id));
    state.select(present.length > 0 ? outermost([...present, ...inside]) : inside);
    state.redraw();
  };
}
