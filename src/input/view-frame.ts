import { boxOf, type Box, type Point } from '../geometry/box.js';
import { scaling } from '../geometry/matrix.js';
import { chain, projectionOf, type Projection } from '../geometry/projection.js';
import type { Size } from '../geometry/size.js';
import { contentBox } from '../platform/measure.js';
import { pointBehind } from '../scene/query/hit-test.js';

/** Returns the projection from the unit square to four corners, clockwise from the top left. */
function fromUnitSquare([a, b, c, d]: readonly [Point, Point, Point, Point]): Projection {
  const skew = { x: a.x - b.x + c.x - d.x, y: a.y - b.y + c.y - d.y };
  const cross = (u: Point, v: Point): number => u.x * v.y - u.y * v.x;
  const [right, bottom] = [
    { x: b.x - c.x, y: b.y - c.y },
    { x: d.x - c.x, y: d.y - c.y },
  ];
  const [g, h] = [
    cross(skew, bottom) / cross(right, bottom),
    cross(right, skew) / cross(right, bottom),
  ];
  return [
    [b.x * (1 + g) - a.x, d.x * (1 + h) - a.x, a.x],
    [b.y * (1 + g) - a.y, d.y * (1 + h) - a.y, a.y],
    [g, h, 1],
  ];
}

/**
 * The element that fills a view's content box, and holds its canvas and the elements over that. An
 * empty marker element at each corner shows where the view is on the page, under any CSS transform.
 */
export class ViewFrame {
  readonly element: HTMLElement;
  /** Holds a slot for each element that is anchored to an item. */
  readonly anchors: HTMLElement;
  readonly #corners: HTMLElement[];
  #canvas: HTMLCanvasElement | undefined;

  constructor(document: Document) {
    this.element = document.createElement('div');
    this.element.className = 'frame';
    this.#corners = ['0 auto auto 0', '0 0 auto auto', 'auto 0 0 auto', 'auto auto 0 0'].map(
      (inset) => {
        const corner = document.createElement('div');
        Object.assign(corner.style, { position: 'absolute', inset });
        return corner;
      },
    );
    const slot = Object.assign(document.createElement('slot'), { className: 'markup' });
    this.anchors = Object.assign(document.createElement('div'), { className: 'anchors' });
    this.element.append(...this.#corners, slot, this.anchors);
  }

  set canvas(canvas: HTMLCanvasElement | undefined) {
    this.#canvas?.remove();
    if (canvas) this.element.prepend(canvas);
    this.#canvas = canvas;
  }

  /** Whether an event is aimed at an anchored element, and not at the picture. */
  isAnchored(event: Event): boolean {
    return event.composedPath().some((node) => (node as Element).parentNode === this.anchors);
  }

  /** The size of the content box. Reading it may run layout. */
  get size(): Size {
    return contentBox(this.element) ?? { width: 0, height: 0 };
  }

  get box(): Box {
    return boxOf({ x: 0, y: 0, ...this.size });
  }

  /** Returns a pointer's position in the view's CSS pixels, even outside it. It may run layout. */
  pointOf({ clientX, clientY }: { clientX: number; clientY: number }): Point | undefined {
    const { width, height } = this.size;
    const corners = this.#corners.map((corner) => corner.getBoundingClientRect()) as [
      DOMRect,
      DOMRect,
      DOMRect,
      DOMRect,
    ];
    const toClient = chain(fromUnitSquare(corners), projectionOf(scaling(1 / width, 1 / height)));
    const point = pointBehind(toClient, { x: clientX, y: clientY });
    // Rounding errors must not move a point on an item's very edge off it.
    return point && { x: Math.round(point.x * 1e4) / 1e4, y: Math.round(point.y * 1e4) / 1e4 };
  }
}
