/** Measures an element's box when an observer would be too late. Each call may force a layout. */
import type { Size } from '../geometry/size.js';
import { IS_SIMULATED_DOM } from './simulated-dom.js';

/** The content box in CSS pixels, before transforms, or `undefined` when there is no box. */
export function contentBox(element: Element): Size | undefined {
  if (IS_SIMULATED_DOM || element.getClientRects().length === 0) return undefined;
  const style = getComputedStyle(element);
  const pixels = (property: string): number => parseFloat(style.getPropertyValue(property)) || 0;
  const inset = (side: string): number =>
    style.boxSizing === 'border-box'
      ? pixels(`padding-${side}`) + pixels(`border-${side}-width`)
      : 0;
  return {
    width: Math.max(0, pixels('width') - inset('left') - inset('right')),
    height: Math.max(0, pixels('height') - inset('top') - inset('bottom')),
  };
}

/**
 * Returns the whole device pixels that a content box covers. `observed` is the size that a
 * ResizeObserver last reported for it.
 */
export function snapToDevicePixels(
  box: Size,
  pixelRatio: number,
  observed: ResizeObserverSize | undefined,
): Size {
  // Only the observer knows how the box was snapped. But its report may be out of date, and under
  // device emulation it is in CSS pixels, so it counts only when it is close.
  const pixels = (length: number, snapped = Infinity): number =>
    Math.abs(snapped - length * pixelRatio) < 1 ? snapped : Math.round(length * pixelRatio);
  return {
    width: pixels(box.width, observed?.inlineSize),
    height: pixels(box.height, observed?.blockSize),
  };
}

/** How far the element is from the viewport, in viewport sizes: 0 inside, Infinity with no box. */
export function viewportDistance(element: Element): number {
  const view = element.ownerDocument.defaultView;
  const box = element.getClientRects()[0];
  if (!view || !box) return Infinity;
  const gap = (start: number, end: number, extent: number): number =>
    Math.max(0, -end, start - extent) / Math.max(1, extent);
  return Math.max(
    gap(box.left, box.right, view.innerWidth),
    gap(box.top, box.bottom, view.innerHeight),
  );
}

/** Device pixels per CSS pixel of the element, with any enlargement by transform or pinch zoom. */
export function devicePixelsPerPixel(element: HTMLElement): number {
  const view = element.ownerDocument.defaultView;
  if (!view) return 1;
  const box = element.getBoundingClientRect();
  // Offset sizes are rounded, so a box within a pixel of them is not transformed.
  const stretch = (drawn: number, laidOut: number): number =>
    laidOut > 0 && drawn > laidOut + 1 ? drawn / laidOut : 1;
  const transform = Math.min(
    stretch(box.width, element.offsetWidth),
    stretch(box.height, element.offsetHeight),
  );
  const lens = view.visualViewport;
  const underLens =
    lens &&
    box.right > lens.offsetLeft &&
    box.left < lens.offsetLeft + lens.width &&
    box.bottom > lens.offsetTop &&
    box.top < lens.offsetTop + lens.height;
  return view.devicePixelRatio * transform * (underLens ? Math.max(1, lens.scale) : 1);
}
