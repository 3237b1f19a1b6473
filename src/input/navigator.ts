/**
 * Spends a movement: on the nearest scroll frame that can take it, and else on the camera. What neither
 * takes is left to the page.
 */
import type { CommittedLayer } from '../display-list/tree/layer-tree.js';
import { boxOf, isEmpty, type Box, type Point } from '../geometry/box.js';
import { projectBox, scalesAt, unproject } from '../geometry/projection.js';
import { pointBehind } from '../scene/query/hit-test.js';
import type { SceneState } from '../scene/model/scene-state.js';
import type { LayerNode } from '../scene/model/layer-node.js';
import { ownSpace } from '../display-list/tree/spaces.js';
import type { Camera } from './camera.js';
import type { ViewFrame } from './view-frame.js';

/** How far an arrow key, or a line of a wheel, goes. */
const LINE = 40;

/** A page keeps a little of the one before in view. */
export const PAGE = 0.875;

const KEY_ZOOM = 1.25;

/** What fitting leaves around the content, by default. */
export const FIT_PADDING = 16;

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** How far a scroll frame, in its own units, should go. */
type Step = (scroller: CommittedLayer, port: Box) => Point;

/** The least move that brings `box` into `room`. One that is too large is brought to its start. */
function shortfall(box: Box, room: Box): Point {
  const along = (start: number, end: number, from: number, to: number): number =>
    start <= from && end >= to ? 0 : Math.min(start - from, Math.max(0, end - to));
  return {
    x: along(box.minX, box.maxX, room.minX, room.maxX),
    y: along(box.minY, box.maxY, room.minY, room.maxY),
  };
}

export class Navigator {
  readonly camera: Camera;
  readonly #changes: SceneState;
  readonly #frame: ViewFrame;

  constructor(changes: SceneState, frame: ViewFrame, camera: Camera) {
    this.#changes = changes;
    this.#frame = frame;
    this.camera = camera;
  }

  /** Whether anything could take a movement at all. */
  get active(): boolean {
    return this.camera.enabled || this.#changes.scrollers.size > 0;
  }

  /** Drags what is in the scroll frames around `layer` from one point of the view to another. */
  drag(layer: CommittedLayer | undefined, from: Point, to: Point): boolean {
    return this.#scroll(layer, (scroller) => {
      const { toView } = ownSpace(scroller);
      const [start, end] = [pointBehind(toView, from), pointBehind(toView, to)];
      return start && end ? { x: start.x - end.x, y: start.y - end.y } : { x: 0, y: 0 };
    });
  }

  /** Returns whether the event was used. A trackpad's pinch arrives as a wheel with Ctrl. */
  wheel(event: WheelEvent, layer: CommittedLayer | undefined, point: Point): boolean {
    const unit = [1, LINE, this.#frame.size.height * PAGE][event.deltaMode] ?? 1;
    const sideways = event.shiftKey && event.deltaX === 0;
    const [x, y] = sideways ? [event.deltaY * unit, 0] : [event.deltaX * unit, event.deltaY * unit];
    const pinch = event.ctrlKey || event.metaKey;
    const step: Step = (scroller, port) => {
      const scale = scalesAt(ownSpace(scroller).toView, { x: port.minX, y: port.minY });
      return { x: x / scale.x || 0, y: y / scale.y || 0 };
    };
    if (!pinch && this.#scroll(layer, step)) return true;
    if (!this.camera.enabled) return false;
    if (Math.abs(x) > Math.abs(y)) this.camera.panBy({ x: -x, y: 0 });
    // A pinch comes in small steps, and a notch of a wheel in one of about a hundred.
    else
      this.camera.zoomBy(Math.exp(pinch ? Math.max(-30, Math.min(30, y)) / -100 : y / -500), point);
    return true;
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
    if (arrow || pages) {
      const { x, y } = move(this.#frame.box);
      camera.panBy({ x: -x, y: -y });
    } else if (key === '+' || key === '=' || key === '-') {
      camera.zoomBy(key === '-' ? 1 / KEY_ZOOM : KEY_ZOOM);
    } else if (key === '0' || key === 'Home') {
      camera.fit(FIT_PADDING);
    } else {
      return false;
    }
    return true;
  }

  /** Scrolls and pans until a box of the view, which moves with the contents of `layer`, shows. */
  reveal(layer: CommittedLayer | undefined, boxInView: () => Box): void {
    for (const [scroller, node] of this.#scrollers(layer)) {
      const back = unproject(ownSpace(scroller).toView);
      const box = boxInView();
      if (!back || isEmpty(box)) return;
      this.#scrollBy(node, shortfall(projectBox(back, box), boxOf(node.properties.scroll!)));
      this.#changes.flush();
    }
    const box = boxInView();
    if (!this.camera.enabled || isEmpty(box)) return;
    const { x, y } = shortfall(box, this.#frame.box);
    this.camera.panBy({ x: -x, y: -y });
    this.#changes.flush();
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

  /** Innermost first. */
  *#scrollers(from: CommittedLayer | undefined): Generator<[CommittedLayer, LayerNode]> {
    for (let layer = from; layer; layer = layer.parent) {
      const node = this.#changes.nodes.get(layer.id);
      if (node?.properties.scroll) yield [layer, node];
    }
  }
}
