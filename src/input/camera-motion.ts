/**
 * Reads and writes the root layer's transform, at once or along a path. For a path, the transform
 * is set to the destination, and a layer animation leads there. The compositor can then play it
 * while the main thread is busy, and knows what to preload.
 */
import type { Matrix } from '../geometry/matrix.js';
import { matrix3dOf } from '../scene/validate/css-values.js';
import type { LayerAnimation } from '../scene/model/animation/layer-animation.js';
import { layerOf } from '../scene/model/handles.js';
import type { SceneState } from '../scene/model/scene-state.js';

/** A path is sampled in this many steps, with linear interpolation between them. */
const STEPS = 64;

export class CameraMotion {
  readonly #sceneState: SceneState;
  readonly #moved: () => void;
  #animation: LayerAnimation | undefined;
  #written: unknown;

  constructor(sceneState: SceneState, moved: () => void) {
    this.#sceneState = sceneState;
    this.#moved = moved;
    sceneState.listen({ changed: () => this.overridden && this.#cancel() });
  }

  get moving(): boolean {
    return this.#animation !== undefined;
  }

  /** Whether a script has set the root's transform since the camera last did. */
  get overridden(): boolean {
    return this.#sceneState.root.properties.transform !== this.#written;
  }

  /** The root's transform at this moment, which differs from its property during a move. */
  get matrix(): DOMMatrixReadOnly {
    if (this.#animation)
      return new DOMMatrixReadOnly([...this.#sceneState.current().effects.matrix]);
    const { transform } = layerOf(this.#sceneState.root);
    return typeof transform === 'string'
      ? new DOMMatrixReadOnly([...matrix3dOf(transform)])
      : transform;
  }

  jump(matrix: DOMMatrixReadOnly | undefined): void {
    this.#write(matrix);
    this.#moved();
  }

  /** Animates along `path`, as its time goes from 0 to 1. Resolves to false if interrupted. */
  async follow(path: (time: number) => Matrix, duration: number): Promise<boolean> {
    const at = (time: number): DOMMatrixReadOnly => new DOMMatrixReadOnly([...path(time)]);
    if (duration === 0 || prefersNoMotion()) return (this.jump(at(1)), true);
    const samples = Array.from({ length: STEPS + 1 }, (_, step) => ({
      transform: at(step / STEPS),
    }));
    this.#write(at(1));
    const animation = (this.#animation = layerOf(this.#sceneState.root).animate(
      { samples },
      duration,
    ));
    const arrived = await animation.finished.then(
      () => true,
      () => false,
    );
    if (this.#animation === animation) {
      this.#animation = undefined;
      this.#moved();
    }
    return arrived;
  }

  /** Stops the animation, and leaves the camera at its current place on the path. */
  stop(): void {
    if (this.#animation) this.jump(this.matrix);
  }

  /** Called after each frame. */
  drawn(): void {
    if (this.#animation) this.#moved();
  }

  #write(matrix: DOMMatrixReadOnly | undefined): void {
    this.#cancel();
    layerOf(this.#sceneState.root).transform = matrix ?? 'none';
    this.#written = this.#sceneState.root.properties.transform;
  }

  #cancel(): void {
    const animation = this.#animation;
    this.#animation = undefined;
    animation?.cancel();
  }
}

export function prefersNoMotion(): boolean {
  return matchMedia('(prefers-reduced-motion: reduce)').matches;
}
