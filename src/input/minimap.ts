/**
 * Shows all of a view's world on a canvas, with the outline of what the view shows. The view's own
 * compositor draws the overview, and only when the content has changed, so a pan moves just the outline.
 */
import type { Frame, Transaction } from '../compositor/protocol.js';
import { isEmpty } from '../geometry/box.js';
import {
  IDENTITY,
  inverseTransformPoint,
  transformPoint,
  type Matrix,
} from '../geometry/matrix.js';
import { area } from '../geometry/size.js';
import { contentBox } from '../platform/measure.js';
import { toWorld } from '../scene/query/world.js';
import type { Companion } from '../view/presenter.js';
import type { Scene } from '../view/scene.js';
import type { Camera } from './camera.js';
import { matrixOf, zoomToFit } from './pose.js';
import type { ViewFrame } from './view-frame.js';

export interface MinimapHost {
  readonly scene: Scene;
  readonly frame: ViewFrame;
  readonly camera: Camera;
}

/**
 * The outline's width in CSS pixels. The world gets the same padding, so that the outline shows
 * when everything is in view.
 */
const OUTLINE = 2;

interface Overview {
  readonly picture: OffscreenCanvas;
  readonly matrix: Matrix;
}

let count = 0;
const endings = new WeakMap<Scene, () => void>();

class Minimap implements Companion {
  readonly #host: MinimapHost;
  readonly #canvas: HTMLCanvasElement;
  readonly #serial = count++;
  #overview: Overview | undefined;

  constructor(host: MinimapHost, canvas: HTMLCanvasElement) {
    this.#host = host;
    this.#canvas = canvas;
  }

  request(): Pick<Transaction, 'overview'> {
    const [box, { world }] = [contentBox(this.#canvas), this.#host.camera.limits];
    if (!box) return {};
    const pixels = (length: number): number => Math.round(length * devicePixelRatio);
    const size = { width: pixels(box.width), height: pixels(box.height) };
    if (!area(size)) return {};
    if (isEmpty(world)) return { overview: { ...size, matrix: IDENTITY, serial: this.#serial } };
    const middle = { x: (world.minX + world.maxX) / 2, y: (world.minY + world.maxY) / 2 };
    const zoom = zoomToFit(world, 0, size, pixels(OUTLINE));
    const matrix = matrixOf({ ...middle, zoom, rotation: 0 }, size, IDENTITY);
    return { overview: { ...size, matrix, serial: this.#serial } };
  }

  reported({ overview }: Frame): void {
    if (overview) {
      const { width, height } = overview.picture;
      const kept = this.#overview?.picture ?? new OffscreenCanvas(width, height);
      Object.assign(kept, { width, height }).getContext('2d')!.drawImage(overview.picture, 0, 0);
      this.#overview = { picture: kept, matrix: overview.matrix };
    }
    if (this.#overview) this.#draw(this.#overview);
  }

  stop(): void {
    if (this.#overview) this.#overview.picture.width = 0;
    this.#overview = undefined;
  }

  /** Centres the view on the point of the minimap that is under the pointer. */
  lookAt({ offsetX, offsetY }: PointerEvent): void {
    const { paddingLeft, paddingTop } = getComputedStyle(this.#canvas);
    const point = {
      x: (offsetX - parseFloat(paddingLeft)) * devicePixelRatio,
      y: (offsetY - parseFloat(paddingTop)) * devicePixelRatio,
    };
    const middle = this.#overview && inverseTransformPoint(this.#overview.matrix, point);
    if (middle && this.#host.camera.enabled) void this.#host.camera.moveTo(middle);
  }

  #draw({ picture, matrix }: Overview): void {
    const { scene, frame } = this.#host;
    const canvas = Object.assign(this.#canvas, { width: picture.width, height: picture.height });
    const context = canvas.getContext('2d')!;
    const { width, height } = frame.size;
    context.drawImage(picture, 0, 0);
    for (const [x, y] of [
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
    ] as const) {
      const corner = transformPoint(matrix, toWorld(scene.sceneState, { x, y }));
      context.lineTo(corner.x, corner.y);
    }
    context.closePath();
    context.strokeStyle = getComputedStyle(canvas).color;
    context.lineWidth = OUTLINE * devicePixelRatio;
    context.stroke();
  }
}

/** Starts a minimap on `canvas`, replacing any that the view has. Returns a function to stop it. */
export function minimap(host: MinimapHost, canvas: HTMLCanvasElement): () => void {
  const { scene } = host;
  endings.get(scene)?.();
  const map = new Minimap(host, canvas);
  const listening = new AbortController();
  const { signal } = listening;
  const follow = (event: PointerEvent): void => {
    if (event.type === 'pointerdown' && event.button === 0)
      canvas.setPointerCapture(event.pointerId);
    if (canvas.hasPointerCapture(event.pointerId)) map.lookAt(event);
  };
  canvas.addEventListener('pointerdown', follow, { signal });
  canvas.addEventListener('pointermove', follow, { signal });
  // Without size containment, a canvas with no CSS size would grow whenever its bitmap is resized.
  const { width, height, style } = canvas;
  const own = {
    touchAction: 'none',
    contain: 'size',
    containIntrinsicSize: `${width}px ${height}px`,
  };
  const { touchAction, contain, containIntrinsicSize } = style;
  Object.assign(style, own);
  const resizes = new ResizeObserver(() => scene.presenter.invalidate());
  resizes.observe(canvas);
  scene.presenter.addCompanion(map);
  const end = (): void => {
    if (signal.aborted) return;
    listening.abort();
    resizes.disconnect();
    scene.presenter.removeCompanion(map);
    Object.assign(style, { touchAction, contain, containIntrinsicSize });
    Object.assign(canvas, { width, height });
  };
  endings.set(scene, end);
  return end;
}
