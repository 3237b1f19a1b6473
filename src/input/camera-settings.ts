/** The camera's settings, which come from a view's attributes, and their defaults. */
import type { Rect } from '../geometry/box.js';

export type WheelMode = 'zoom' | 'pan' | 'cooperative';

export interface CameraSettings {
  /** Whether the user may move the camera. */
  readonly enabled: boolean;
  readonly wheel: WheelMode;
  /** Null means the default of `MIN_ZOOM`, which a fit is allowed to go below. */
  readonly minZoom: number | 'fit' | null;
  readonly maxZoom: number;
  readonly bounds: Rect | 'content' | null;
}

export const [MIN_ZOOM, MAX_ZOOM] = [1 / 1024, 1024];

/** The default padding around fitted content, in CSS pixels. */
export const FIT_PADDING = 16;
