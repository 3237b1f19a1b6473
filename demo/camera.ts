import type { Layer, LayerView } from '../components/layer-view/define.js';

const [MIN_ZOOM, MAX_ZOOM] = [0.02, 8];
const KEY_STEP = 80;

/** Moves a layer with the pointer, the wheel and the keyboard. */
export class Camera {
  x = 24;
  y = 24;
  zoom = 1;
  readonly #view: LayerView;
  readonly #world: Layer;
  readonly #pointers = new Map<number, PointerEvent>();

  constructor(view: LayerView, world: Layer) {
    this.#view = view;
    this.#world = world;
    view.addEventListener('pointerdown', (event) => {
      view.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, event);
    });
    view.addEventListener('lostpointercapture', ({ pointerId }) =>
      this.#pointers.delete(pointerId),
    );
    view.addEventListener('pointermove', (event) => this.#drag(event));
    view.addEventListener('wheel', (event) => this.#wheel(event), { passive: false });
    view.addEventListener('keydown', (event) => this.#key(event));
    this.panBy(0, 0);
  }

  panBy(x: number, y: number): void {
    this.x += x;
    this.y += y;
    this.#world.transform = new DOMMatrix([this.zoom, 0, 0, this.zoom, this.x, this.y]);
  }

  /** Zooms about a point of the view, by default its middle. */
  zoomBy(factor: number, x = this.#view.clientWidth / 2, y = this.#view.clientHeight / 2): void {
    const applied = Math.min(MAX_ZOOM, Math.max(MIN_ZOOM, this.zoom * factor)) / this.zoom;
    this.zoom *= applied;
    this.panBy((x - this.x) * (1 - applied), (y - this.y) * (1 - applied));
  }

  fit(width: number, height: number): void {
    const { clientWidth, clientHeight } = this.#view;
    this.zoom = Math.min(clientWidth / width, clientHeight / height) * 0.95;
    this.x = this.y = 0;
    this.panBy((clientWidth - width * this.zoom) / 2, (clientHeight - height * this.zoom) / 2);
  }

  #drag(event: PointerEvent): void {
    const last = this.#pointers.get(event.pointerId);
    if (!last) return;
    this.#pointers.set(event.pointerId, event);
    const other = [...this.#pointers.values()].find((pointer) => pointer !== event);
    if (!other) return this.panBy(event.clientX - last.clientX, event.clientY - last.clientY);
    const span = ({ clientX, clientY }: PointerEvent): number =>
      Math.max(1, Math.hypot(clientX - other.clientX, clientY - other.clientY));
    this.zoomBy(span(event) / span(last), other.offsetX, other.offsetY);
  }

  /** A trackpad's pinch arrives as Ctrl + wheel. A plain wheel is left to scroll the page. */
  #wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const delta = Math.max(-30, Math.min(30, event.deltaY));
    this.zoomBy(Math.exp(-delta / 100), event.offsetX, event.offsetY);
  }

  #key(event: KeyboardEvent): void {
    const actions: Record<string, () => void> = {
      ArrowLeft: () => this.panBy(KEY_STEP, 0),
      ArrowRight: () => this.panBy(-KEY_STEP, 0),
      ArrowUp: () => this.panBy(0, KEY_STEP),
      ArrowDown: () => this.panBy(0, -KEY_STEP),
      '+': () => this.zoomBy(1.25),
      '=': () => this.zoomBy(1.25),
      '-': () => this.zoomBy(0.8),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
