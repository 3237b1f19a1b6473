/**
 * Routes wheel, drag and key movements: to the nearest scroll frame that can scroll that way, or
 * else to the camera. A movement that neither uses is left to the page.
 */
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import { boxOf, isEmpty, type Box, type Point } from '../geometry/box.js';
import { projectBox, scalesAt, unproject } from '../geometry/projection.js';
import { pointBehind } from '../scene/query/hit-test.js';
import type { SceneState } from '../scene/model/scene-state.js';
import type { LayerNode } from '../scene/model/layer-node.js';
import { ownSpace } from '../display-list/tree/spaces.js';
import { Camera } from './camera.js';
import { FIT_PADDING, type CameraSettings } from './camera-settings.js';
import { SwipeEvent } from './events.js';
import { Gesture } from './gesture.js';
import type { ViewFrame } from './view-frame.js';

/** The distance of one arrow key press or one wheel line, in pixels. */
const LINE = 40;

/** The fraction of the visible height that one page scrolls by, which leaves a little overlap. */
export const PAGE = 0.875;

const KEY_ZOOM = 1.25;

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** A wheel's gesture ends when it pauses for this long, or the pointer moves this far. */
const WHEEL_PAUSE_MS = 200;
const WHEEL_SLOP = 10;

/**
 * The target of a wheel gesture's first event gets all the rest, even once it reaches its limit.
 */
type WheelTaker = CommittedLayer | 'camera' | 'page';

/** Returns how far to scroll a scroll frame, in its own units. */
type Step = (scroller: CommittedLayer, port: Box) => Point;

/**
 * Returns the smallest scroll that brings `box` into `room`. A box that is too large is aligned at
 * its start.
 */
function shortfall(box: Box, room: Box): Point {
  const along = (start: number, end: number, from: number, to: number): number =>
    start <= from && end >= to ? 0 : Math.min(start - from, Math.max(0, end - to));
  return {
    x: along(box.minX, box.maxX, room.minX, room.maxX),
    y: along(box.minY, box.maxY, room.minY, room.maxY),
  };
}

export interface NavigatorHost {
  readonly element: HTMLElement;
  readonly sceneState: SceneState;
  readonly frame: ViewFrame;
  readonly settings: () => CameraSettings;
}

export class ViewNavigator {
  readonly camera: Camera;
  readonly gesture: Gesture;
  readonly #sceneState: SceneState;
  readonly #frame: ViewFrame;
  #wheeled: { taker: WheelTaker; point: Point; time: number } | undefined;

  constructor({ element, sceneState, frame, settings }: NavigatorHost) {
    this.#sceneState = sceneState;
    this.#frame = frame;
    const moved = (): void => void element.dispatchEvent(new Event('pan-zoom'));
    this.camera = new Camera({ sceneState, frame, settings, moved });
    this.gesture = new Gesture(this, (way) => element.dispatchEvent(new SwipeEvent(way)));
  }

  /** Whether the camera is enabled or the view has any scroll frames. */
  get active(): boolean {
    return this.camera.enabled || this.#sceneState.scrollers.size > 0;
  }

  /**
   * Scrolls the nearest scroll frame around `layer` that can follow a drag between two points of
   * the view. Returns whether one moved.
   */
  drag(layer: CommittedLayer | undefined, from: Point, to: Point): boolean {
    return this.#scroll(layer, (scroller) => {
      const { toView } = ownSpace(scroller);
      const [start, end] = [pointBehind(toView, from), pointBehind(toView, to)];
      return start && end ? { x: start.x - end.x, y: start.y - end.y } : { x: 0, y: 0 };
    });
  }

  /** Returns whether the event was used. A trackpad's pinch arrives as a wheel with Ctrl. */
  wheel(event: WheelEvent, layer: CommittedLayer | undefined, point: Point): boolean {
    const { camera } = this;
    const unit = [1, LINE, this.#frame.size.height * PAGE][event.deltaMode] ?? 1;
    const sideways = event.shiftKey && event.deltaX === 0;
    const [x, y] = sideways ? [event.deltaY * unit, 0] : [event.deltaX * unit, event.deltaY * unit];
    if (event.ctrlKey || event.metaKey) {
      // A pinch sends small deltas and a wheel's notch sends about 100, so the delta is clamped.
      if (camera.enabled) camera.zoomBy(Math.exp(Math.max(-30, Math.min(30, y)) / -100), point);
      return camera.enabled;
    }
    const spend = (taker: WheelTaker): boolean => {
      if (taker === 'page') return true;
      if (taker === 'camera') return this.#wheelCamera({ x, y }, point);
      const node = this.#sceneState.nodes.get(taker.id);
      const port = node?.properties.scroll;
      if (!port) return false;
      const scale = scalesAt(ownSpace(taker).toView, port);
      return this.#scrollBy(node, { x: x / scale.x || 0, y: y / scale.y || 0 });
    };
    const last = this.#wheeled;
    const goesOn =
      last &&
      event.timeStamp - last.time < WHEEL_PAUSE_MS &&
      Math.hypot(point.x - last.point.x, point.y - last.point.y) < WHEEL_SLOP;
    if (goesOn) spend(last.taker);
    const scrollers = Array.from(this.#scrollers(layer), ([scroller]) => scroller);
    const taker = goesOn ? last.taker : ([...scrollers, 'camera' as const].find(spend) ?? 'page');
    this.#wheeled = { taker, point, time: event.timeStamp };
    return taker !== 'page';
  }

  /** Returns whether the key was used. */
  key(
    { key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent,
    layer: CommittedLayer | undefined,
  ): boolean {
    if (ctrlKey || metaKey || altKey) return false;
    const arrow = Object.hasOwn(ARROWS, key) ? ARROWS[key] : undefined;
    const pages =
      key === 'PageDown' ? 1 : key === 'PageUp' ? -1 : key === ' ' ? (shiftKey ? -1 : 1) : 0;
    const ends = key === 'End' ? Infinity : key === 'Home' ? -Infinity : 0;
    const move = ({ minY, maxY }: Box): Point =>
      arrow
        ? { x: arrow.x * LINE, y: arrow.y * LINE }
        : { x: 0, y: ends || pages * PAGE * (maxY - minY) };
    if (this.#scroll(layer, (_, port) => move(port))) return true;
    const { camera } = this;
    if (!camera.enabled) return false;
    const { x, y } = move(this.#frame.box);
    if (arrow || pages) return camera.panBy({ x: -x, y: -y });
    if (key === '+' || key === '=') return camera.zoomBy(KEY_ZOOM);
    if (key === '-') return camera.zoomBy(1 / KEY_ZOOM);
    return (key === '0' || key === 'Home') && camera.reset(camera.limits.bounded ? 0 : FIT_PADDING);
  }

  /**
   * Scrolls and pans until a box is visible. `boxInView` gives the box's current place in the view,
   * which changes as the scroll frames around `layer` move.
   */
  reveal(layer: CommittedLayer | undefined, boxInView: () => Box): void {
    for (const [scroller, node] of this.#scrollers(layer)) {
      const back = unproject(ownSpace(scroller).toView);
      const box = boxInView();
      if (!back || isEmpty(box)) return;
      this.#scrollBy(node, shortfall(projectBox(back, box), boxOf(node.properties.scroll!)));
      this.#sceneState.flush();
    }
    const box = boxInView();
    if (!this.camera.enabled || isEmpty(box)) return;
    const { x, y } = shortfall(box, this.#frame.box);
    this.camera.panBy({ x: -x, y: -y });
    this.#sceneState.flush();
  }

  #wheelCamera({ x, y }: Point, point: Point): boolean {
    const { camera } = this;
    const { enabled, wheel } = camera.settings;
    if (!enabled || wheel === 'cooperative') return false;
    if (wheel === 'pan') return camera.panBy({ x: -x, y: -y });
    if (Math.abs(x) > Math.abs(y)) return camera.panBy({ x: -x, y: 0 });
    // The page must not start to scroll just because the zoom has reached its limit.
    camera.zoomBy(Math.exp(y / -500), point);
    return true;
  }

  #scroll(layer: CommittedLayer | undefined, step: Step): boolean {
    return [...this.#scrollers(layer)].some(([scroller, node]) =>
      this.#scrollBy(node, step(scroller, boxOf(node.properties.scroll!))),
    );
  }

  #scrollBy(node: LayerNode, { x, y }: Point): boolean {
    const moved = node.scrollTo({ x: node.scrollOffset.x + x, y: node.scrollOffset.y + y });
    return Math.abs(moved.x) + Math.abs(moved.y) > 1e-6;
  }

  /** Gives the scroll frames around a layer, innermost first. */
  *#scrollers(from: CommittedLayer | undefined): Generator<[CommittedLayer, LayerNode]> {
    for (let layer = from; layer; layer = layer.parent) {
      const node = this.#sceneState.nodes.get(layer.id);
      if (node?.properties.scroll) yield [layer, node];
    }
  }
}
