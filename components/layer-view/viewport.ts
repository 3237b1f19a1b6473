import type { Viewport } from '../../src/compositor/protocol.js';
import { area } from '../../src/geometry/size.js';
import { contentBox, snapToDevicePixels } from '../../src/platform/measure.js';

/** Past these a canvas cannot be made, so a larger view is drawn at a lower resolution. */
const MAX_SIDE = 16384;
const MAX_PIXELS = 8192 * 8192;

/** The canvas size that maps one to one onto the device pixels of the host's content box. */
export function measureViewport(host: Element, observed: ResizeObserverSize | undefined): Viewport {
  const box = contentBox(host) ?? { width: 0, height: 0 };
  const pixelRatio = Math.min(
    host.ownerDocument.defaultView?.devicePixelRatio ?? 1,
    MAX_SIDE / Math.max(box.width, box.height),
    Math.sqrt(MAX_PIXELS / area(box)),
  );
  return { ...snapToDevicePixels(box, pixelRatio, observed), pixelRatio };
}
