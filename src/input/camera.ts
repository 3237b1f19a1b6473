/** Pans and zooms a view. The root layer's transform is the only state, so a script may set that too. */
import { contentBounds } from '../display-list/tree/spatial.js';
import { isEmpty, rectOf, type Point } from '../geometry/box.js';
import { matrix3dOf } from '../scene/validate/css-values.js';
import { layerOf } from '../scene/model/handles.js';
import type { SceneState } from '../scene/model/scene-state.js';
import type { ViewFrame } from './view-frame.js';

export interface CameraHost {
  readonly changes: SceneState;
  readonly frame: ViewFrame;
  /** Whether the user may move it. */
  enabled(): boolean;
  limits(): readonly [min: number, max: number];
  moved(): void;
}

export class Camera {
  readonly #host: CameraHost;

  constructor(host: CameraHost) {
    this.#host = host;
  }

  get enabled(): boolean {
    return this.#host.enabled();
  }

  get zoom(): number {
    const { a, b, c, d } = this.#matrix;
    return Math.sqrt(Math.abs(a * d - b * c));
  }

  /** Moves the picture by this many of the view's pixels. */
  panBy({ x, y }: Point): void {
    if (x !== 0 || y !== 0) this.#matrix = new DOMMatrix().translate(x, y).multiply(this.#matrix);
  }

  /** Zooms about a point of the view, by default its middle. Returns whether a limit let it. */
  zoomBy(factor: number, center?: Point): boolean {
    const { zoom } = this;
    const [min, max] = this.#host.limits();
    // A zoom that is past a limit already may still come back.
    const applied =
      Math.max(Math.min(min, zoom), Math.min(Math.max(max, zoom), zoom * factor)) / zoom;
    if (!(Math.abs(applied - 1) > 1e-9)) return false;
    const { width, height } = this.#host.frame.size;
    const { x, y } = center ?? { x: width / 2, y: height / 2 };
    const about = new DOMMatrix([applied, 0, 0, applied, x * (1 - applied), y * (1 - applied)]);
    this.#matrix = about.multiply(this.#matrix);
    return true;
  }

  fit(padding: number): void {
    const bounds = contentBounds(this.#host.changes.current(), true);
    const view = this.#host.frame.size;
    const { x, y, width, height } = rectOf(bounds);
    const room = (side: number): number => Math.max(side / 2, side - 2 * padding);
    const zoom = Math.min(
      room(view.width) / width,
      room(view.height) / height,
      this.#host.limits()[1],
    );
    if (isEmpty(bounds) || !(zoom > 0)) return;
    const centered = (side: number, start: number, length: number): number =>
      side / 2 - (start + length / 2) * zoom;
    this.#matrix = new DOMMatrix([
      zoom,
      0,
      0,
      zoom,
      centered(view.width, x, width),
      centered(view.height, y, height),
    ]);
  }

  get #matrix(): DOMMatrixReadOnly {
    const { transform } = layerOf(this.#host.changes.root);
    return typeof transform === 'string'
      ? new DOMMatrixReadOnly([...matrix3dOf(transform)])
      : transform;
  }

  set #matrix(matrix: DOMMatrixReadOnly) {
    layerOf(this.#host.changes.root).transform = matrix;
    this.#host.moved();
  }
}
