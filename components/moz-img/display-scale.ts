import { sameSize, scaleSize, type Size } from '../../src/geometry/size.js';
import {
  contentBox,
  devicePixelsPerPixel,
  snapToDevicePixels,
} from '../../src/platform/measure.js';
import { pixelAttribute } from '../dimensions.js';

/**
 * Estimates the scale for an element that has no box yet. It uses the `width` and `height`
 * attributes, or else the largest size that fits the window.
 */
function likelyScale(host: HTMLElement, natural: Size): number {
  const view = host.ownerDocument.defaultView;
  const stated = Math.max(
    (pixelAttribute(host, 'width') ?? 0) / natural.width,
    (pixelAttribute(host, 'height') ?? 0) / natural.height,
  );
  const fitted = view
    ? Math.min(view.innerWidth / natural.width, view.innerHeight / natural.height)
    : 0;
  return stated || fitted || 1;
}

/**
 * Returns the factor of the natural size that gives one image pixel to each device pixel of the
 * host. It must be exact: a canvas one pixel too large is scaled a second time, and looks soft.
 */
export function displayScale(
  host: HTMLElement,
  natural: Size,
  observed: ResizeObserverSize | undefined,
  inline: boolean,
): number {
  const density = devicePixelsPerPixel(host);
  const style = getComputedStyle(host);
  // Downscaling the image ourselves would average pixels, and the page wants nearest-neighbour.
  if (/pixelated|crisp-edges/.test(style.imageRendering)) return 1;
  const box = contentBox(
    inline ? host.shadowRoot!.querySelector('canvas, img:not(.original), .sizer')! : host,
  );
  if (!box?.width || !box.height) return likelyScale(host, natural) * density;
  const { width, height } = snapToDevicePixels(box, density, observed);
  const scales = [Math.max(1, width) / natural.width, Math.max(1, height) / natural.height];
  switch (style.objectFit) {
    // `none` and `scale-down` depend on the canvas's own size, so the canvas must have the natural
    // size or fill the box.
    case 'none':
      return 1;
    case 'scale-down':
      return Math.min(...scales) / Math.min(1, density);
    case 'contain':
      return Math.min(...scales);
    case 'cover':
      return Math.max(...scales);
    default:
      // If the box has the picture's aspect ratio, the two scales differ only by rounding. Prefer
      // the one that gives exactly the box's size.
      return (
        scales.find((scale) => sameSize(scaleSize(natural, scale), { width, height })) ??
        Math.max(...scales)
      );
  }
}
