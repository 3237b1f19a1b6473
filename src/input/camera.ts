/**
 * Pans, zooms and rotates a view, within its limits. The root layer's transform is the only state,
 * so a script may also set that directly. Every other move goes through this class, so the limits
 * apply to all of them.
 */
import { ease } from '../display-list/tree/easing.js';
import { isEmpty, type Box, type Point } from '../geometry/box.js';
import { IDENTITY, withOffset, type Matrix } from '../geometry/matrix.js';
import { area, type Size } from '../geometry/size.js';
import { CameraLimits, type CameraHost } from './camera-limits.js';
import { CameraMotion } from './camera-motion.js';
import { MIN_ZOOM, type CameraSettings } from './camera-settings.js';
import {
  between,
  matrixOf,
  overshoot,
  poseOf,
  pullFor,
  resisted,
  rotationOf,
  zoomOf,
  zoomToFit,
  type CameraPose,
} from './pose.js';

/** The duration of a double click's zoom, and of the spring back from past an edge. */
const MOVE_MS = 250;
const EASE_OUT = { bezier: [0.25, 0.1, 0.25, 1] } as const;

const STILL: Point = { x: 0, y: 0 };

const flat = ({ a, b, c, d, e, f }: DOMMatrixReadOnly): Matrix => [a, b, c, d, e, f];
const near = (a: number, b: number): boolean => Math.abs(a / b - 1) < 1e-6;

export class Camera {
  readonly limits: CameraLimits;
  readonly #host: CameraHost;
  readonly #motion: CameraMotion;
  /** The limits and the view's size that `settle()` last applied. */
  #settled: { readonly key: string; readonly size: Size } | undefined;
  /**
   * Whether the camera is at the `fit` zoom. If so, it fits again when the content or the view's
   * size changes.
   */
  #fitted = true;
  /** Whether a drag is in progress, which may hold the camera past its bounds. */
  #held = false;
  /** A move that was requested while the view had no size, to run once it has one. */
  #deferred: (() => unknown) | undefined;
  /** Whether a script has positioned the camera since the view's `src` was set. */
  #positionedByScript = false;

  constructor(host: CameraHost) {
    this.#host = host;
    this.limits = new CameraLimits(host);
    this.#motion = new CameraMotion(host.sceneState, () => host.moved());
  }

  get settings(): CameraSettings {
    return this.#host.settings();
  }

  get enabled(): boolean {
    return this.settings.enabled;
  }

  get pose(): CameraPose {
    this.settle();
    return this.#pose;
  }

  get zoom(): number {
    this.settle();
    return zoomOf(this.#matrix);
  }

  get minZoom(): number {
    return this.limits.zoom(0, this.#rotation);
  }

  /** Moves the picture by this many of the view's pixels. Returns whether the bounds let it move. */
  panBy(by: Point): boolean {
    this.settle();
    return this.#step(this.#moved(by));
  }

  /** Zooms about a point of the view, by default its middle. Returns whether the limits let it. */
  zoomBy(factor: number, center?: Point): boolean {
    this.settle();
    return this.#step(this.#zoomed(this.#motion.matrix, factor, center));
  }

  /** Moves to a pose over `duration` milliseconds. Resolves to false if the move is interrupted. */
  moveTo(wanted: Partial<CameraPose>, duration = 0): Promise<boolean> {
    const pose = { ...this.pose, ...wanted };
    this.#positionedByScript = true;
    this.#deferred = this.#hasSize ? undefined : (): unknown => this.moveTo(pose);
    // A fit may have gone below the default limit, and a move that does not zoom stays there.
    const zoom = this.limits.zoom(pose.zoom, pose.rotation, wanted.zoom ? MIN_ZOOM : 0);
    return this.#fly({ ...pose, zoom }, duration);
  }

  /** Shows a box of the world, or all of it. With `upright`, any rotation is undone. */
  fit(box: Box | undefined, padding: number, duration = 0, upright = false): Promise<boolean> {
    this.settle();
    this.#positionedByScript = true;
    this.#deferred = this.#hasSize ? undefined : (): unknown => this.fit(box, padding, 0, upright);
    const shown = box ?? this.limits.world;
    if (this.#deferred || shown.minX > shown.maxX) return Promise.resolve(false);
    const rotation = upright ? 0 : this.#rotation;
    const zoom = this.limits.zoom(zoomToFit(shown, rotation, this.#size, padding), rotation, 0);
    const middle = { x: (shown.minX + shown.maxX) / 2, y: (shown.minY + shown.maxY) / 2 };
    return this.#fly({ ...middle, zoom, rotation }, duration, upright ? IDENTITY : undefined);
  }

  /** Shows all of the world, upright. Returns whether that was a change. */
  reset(padding: number): boolean {
    const before = this.#matrix;
    void this.fit(undefined, padding, 0, true);
    return !samePlace(before, this.#matrix);
  }

  /** Resets the camera to the state that it has in a new view. */
  clear(): void {
    this.#deferred = this.#settled = undefined;
    this.#fitted = true;
    this.#motion.jump(undefined);
  }

  /**
   * Zooms in on a point of the view, by steps up to at least one world unit per device pixel. From
   * the closest zoom, it goes back to showing everything.
   */
  toggleZoom(point: Point): void {
    const { zoom, rotation } = this.pose;
    const whole = zoomToFit(this.limits.world, rotation, this.#size);
    const closest = this.limits.zoom(Math.max(1 / devicePixelRatio, 2 * whole), rotation);
    if (!(zoom < closest * 0.99)) return void this.fit(undefined, 0, MOVE_MS);
    const zoomed = this.#zoomed(
      this.#motion.matrix,
      closest > 6 * zoom ? 4 : closest / zoom,
      point,
    );
    void this.#fly(poseOf(flat(zoomed), this.#size), MOVE_MS);
  }

  /**
   * Pans and zooms for a drag or a pinch, which may go a little past the bounds. Returns how far
   * past them the pointer has dragged.
   */
  drag(by: Point, factor = 1, center?: Point): Point {
    this.settle();
    this.#held = true;
    const past = this.#overshoot(this.#matrix);
    const free = this.#moved({ x: pullFor(past.x) - past.x, y: pullFor(past.y) - past.y });
    const next = shifted(this.#zoomed(free, factor, center), by);
    const pull = this.#overshoot(flat(next));
    this.#jump(shifted(next, { x: resisted(pull.x) - pull.x, y: resisted(pull.y) - pull.y }));
    return pull;
  }

  /**
   * Ends a drag. The content springs back within its bounds, and coasts on by `glide` pixels.
   * `left` maps a time from 0 to 1 to the fraction of the move that remains.
   */
  release(
    glide = STILL,
    duration = MOVE_MS,
    left = (time: number) => 1 - ease(EASE_OUT, time),
  ): void {
    this.#held = false;
    if (this.#motion.moving) return;
    const [from, { bounds }, size] = [this.#matrix, this.limits, this.#size];
    const past = this.#overshoot(from);
    if (!(past.x || past.y || glide.x || glide.y)) return;
    const path = (time: number): Matrix => {
      const [rest, gone] = [left(time), 1 - left(time)];
      const x = from[4] - past.x + pullFor(past.x) + glide.x * gone;
      const y = from[5] - past.y + pullFor(past.y) + glide.y * gone;
      const pull = this.#overshoot(withOffset(from, x, y), bounds, size);
      return withOffset(
        from,
        x - pull.x + resisted(pull.x) * rest,
        y - pull.y + resisted(pull.y) * rest,
      );
    };
    void this.#motion.follow(path, duration);
  }

  /** Stops an animated move where it is, so that the user can take over. */
  stop(): void {
    if (!this.#motion.moving) return;
    this.#motion.stop();
    this.#noteZoom(zoomOf(this.#matrix));
  }

  /** Called after each frame. */
  drawn(): void {
    this.#motion.drawn();
  }

  /** Called when the view's `src` changes. */
  opening(): void {
    this.#positionedByScript = false;
  }

  /**
   * Called when `src` has loaded. Fits it to the view, unless a script has moved the camera since.
   */
  opened(): void {
    if (!this.#positionedByScript) this.reset(0);
    this.#positionedByScript = false;
  }

  /**
   * Applies the limits again after a change to them, the view's size or its content. It costs
   * nothing in a view that is not bounded.
   */
  settle(): void {
    const deferred = this.#deferred;
    if (deferred && this.#hasSize) {
      this.#deferred = this.#settled = undefined;
      deferred();
    }
    if (!this.limits.bounded) return void (this.#settled = undefined);
    if (this.#held || this.#motion.moving || !this.#hasSize) return;
    const [size, { world }, last] = [this.#size, this.limits, this.#settled];
    const { minZoom, maxZoom, bounds } = this.settings;
    const key = JSON.stringify([size, world, minZoom, maxZoom, bounds]);
    if (isEmpty(world) || key === last?.key) return;
    this.#settled = { key, size };
    const pose = poseOf(this.#matrix, last?.size ?? size);
    const refits = minZoom === 'fit' && this.#fitted && !this.#motion.overridden;
    const middle = refits && { x: (world.minX + world.maxX) / 2, y: (world.minY + world.maxY) / 2 };
    const zoom = this.limits.zoom(refits ? 0 : pose.zoom, pose.rotation, 0);
    void this.#fly({ ...pose, ...middle, zoom }, 0);
  }

  get #size(): Size {
    return this.#host.frame.size;
  }

  get #hasSize(): boolean {
    return area(this.#size) > 0;
  }

  get #matrix(): Matrix {
    return flat(this.#motion.matrix);
  }

  get #rotation(): number {
    return rotationOf(this.#matrix);
  }

  get #pose(): CameraPose {
    return poseOf(this.#matrix, this.#size);
  }

  #overshoot(matrix: Matrix, bounds = this.limits.bounds, size?: Size): Point {
    return bounds ? overshoot(matrix, bounds, size ?? this.#size) : STILL;
  }

  #moved(by: Point): DOMMatrixReadOnly {
    return shifted(this.#motion.matrix, by);
  }

  #zoomed(matrix: DOMMatrixReadOnly, factor: number, center?: Point): DOMMatrixReadOnly {
    if (factor === 1) return matrix;
    const zoom = zoomOf(flat(matrix));
    const [min, max] = [this.minZoom, this.settings.maxZoom];
    // A zoom that is already past a limit may move back towards it, but no further away.
    const by = Math.max(Math.min(min, zoom), Math.min(Math.max(max, zoom), zoom * factor)) / zoom;
    if (!(Math.abs(by - 1) > 1e-9)) return matrix;
    const { width, height } = this.#size;
    const { x, y } = center ?? { x: width / 2, y: height / 2 };
    return new DOMMatrix([by, 0, 0, by, x * (1 - by), y * (1 - by)]).multiply(matrix);
  }

  /** Jumps as near to `matrix` as the bounds allow. Returns whether the camera moved. */
  #step(matrix: DOMMatrixReadOnly): boolean {
    const { x, y } = this.#overshoot(flat(matrix));
    return this.#jump(shifted(matrix, { x: -x, y: -y }));
  }

  #jump(matrix: DOMMatrixReadOnly): boolean {
    this.stop();
    const [from, to] = [this.#matrix, flat(matrix)];
    if (samePlace(from, to)) return false;
    this.#noteZoom(zoomOf(to));
    this.#motion.jump(matrix);
    return true;
  }

  #fly(pose: CameraPose, duration: number, like = this.#matrix): Promise<boolean> {
    const [from, size] = [this.#pose, this.#size];
    const free = matrixOf(pose, size, like);
    const past = this.#overshoot(free);
    const end = withOffset(free, free[4] - past.x, free[5] - past.y);
    const to = poseOf(end, size);
    this.#noteZoom(to.zoom, to.rotation);
    if (!this.#motion.moving && samePlace(this.#matrix, end)) return Promise.resolve(true);
    const path = (time: number): Matrix =>
      time < 1 ? matrixOf(between(from, to, ease(EASE_OUT, time)), size, like) : end;
    return this.#motion.follow(path, area(size) * from.zoom > 0 ? duration : 0);
  }

  #noteZoom(zoom: number, rotation = this.#rotation): void {
    this.#fitted = this.settings.minZoom === 'fit' && near(zoom, this.limits.zoom(0, rotation));
  }
}

/** Translates a matrix. Chromium's `DOMMatrix.translate` would round the offsets to 32 bits. */
function shifted(matrix: DOMMatrixReadOnly, { x, y }: Point): DOMMatrixReadOnly {
  return x || y ? new DOMMatrix([1, 0, 0, 1, x, y]).multiply(matrix) : matrix;
}

/** Whether two matrices differ by no more than rounding errors. */
function samePlace(from: Matrix, to: Matrix): boolean {
  const tolerance = (index: number): number => (index < 4 ? zoomOf(from) * 1e-10 : 1e-6);
  return from.every((value, index) => Math.abs(value - to[index]!) <= tolerance(index));
}
