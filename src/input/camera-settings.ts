/** What a view's attributes say of its camera. */
import type { Rect } from '../geometry/box.js';

export type WheelMode = 'zoom' | 'pan' | 'cooperative';

export interface CameraSettings {
  /** Whether the user may move it. */
  readonly enabled: boolean;
  readonly wheel: WheelMode;
  /** Null for the default, which does not hold a fit back. */
  readonly minZoom: number | 'fit' | null;
  readonly maxZoom: number;
  readonly bounds: Rect | 'content' | null;
}

export const [MIN_ZOOM, MAX_ZOOM] = [1 / 1024, 1024];

/** What fitting leaves around the content, by default. */
export const FIT_PADDING = 16;
