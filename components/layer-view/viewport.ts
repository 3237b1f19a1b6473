import type { Viewport } from '../../src/compositor/protocol.js';
import { area } from '../../src/geometry/size.js';
import { contentBox, snapToDevicePixels } from '../../src/platform/measure.js';
import { MAX_CANVAS_PIXELS, MAX_CANVAS_SIDE } from '../../src/scene/validate/canvas-limits.js';

/** The product of CSS `zoom` on the element and its ancestors. WebKit 2.50 has no `currentCSSZoom`. */
function cssZoom(element: Element | null | undefined): number {
  if (!element) return 1;
  const parent =
    element.assignedSlot ??
    element.parentElement ??
    (element.parentNode as ShadowRoot | null)?.host;
  return element.currentCSSZoom ?? (Number(getComputedStyle(element).zoom) || 1) * cssZoom(parent);
}

/**
 * Returns the canvas size that maps one to one onto the device pixels of the host's content box.
 * The pixel ratio is reduced if a canvas cannot be that large.
 */
export function measureViewport(host: Element, observed: ResizeObserverSize | undefined): Viewport {
  const box = contentBox(host) ?? { width: 0, height: 0 };
  const pixelRatio = Math.min(
    (host.ownerDocument.defaultView?.devicePixelRatio ?? 1) * cssZoom(host),
    MAX_CANVAS_SIDE / Math.max(box.width, box.height),
    Math.sqrt(MAX_CANVAS_PIXELS / area(box)),
  );
  return { ...snapToDevicePixels(box, pixelRatio, observed), pixelRatio };
}
