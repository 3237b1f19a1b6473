/** Works out the camera's zoom range and bounds from a view's attributes and content. */
import { worldOf } from '../display-list/tree/layer-tree.js';
import { contentBounds } from '../display-list/tree/spatial.js';
import { boxOf, isEmpty, type Box } from '../geometry/box.js';
import { area } from '../geometry/size.js';
import type { SceneState } from '../scene/model/scene-state.js';
import { MIN_ZOOM, type CameraSettings } from './camera-settings.js';
import { zoomToFit } from './pose.js';
import type { ViewFrame } from './view-frame.js';

export interface CameraHost {
  readonly sceneState: SceneState;
  readonly frame: ViewFrame;
  settings(): CameraSettings;
  moved(): void;
}

export class CameraLimits {
  readonly #host: CameraHost;

  constructor(host: CameraHost) {
    this.#host = host;
  }

  /** Whether the view shows something with edges, such as a picture, and not an endless board. */
  get bounded(): boolean {
    const { bounds, minZoom } = this.#host.settings();
    return bounds !== null || minZoom === 'fit';
  }

  /** The bounds if they are a rectangle, and otherwise the box around the content. */
  get world(): Box {
    const { bounds } = this.#host.settings();
    if (bounds && bounds !== 'content') return boxOf(bounds);
    return contentBounds(worldOf(this.#host.sceneState.current()), true);
  }

  /** The box that the view must stay in, if there is one. */
  get bounds(): Box | null {
    const world = this.#host.settings().bounds && area(this.#host.frame.size) ? this.world : null;
    return world && isEmpty(world) ? null : world;
  }

  /** Clamps a zoom to the limits. `leastByDefault` is the minimum if the view has not set one. */
  zoom(wanted: number, rotation: number, leastByDefault = MIN_ZOOM): number {
    const { minZoom, maxZoom } = this.#host.settings();
    const least = minZoom === 'fit' ? this.#fitZoom(rotation) : minZoom;
    return Math.min(maxZoom, Math.max(least ?? leastByDefault, wanted));
  }

  #fitZoom(rotation: number): number | null {
    const [{ world }, { size }] = [this, this.#host.frame];
    return isEmpty(world) || !area(size) ? null : zoomToFit(world, rotation, size);
  }
}
