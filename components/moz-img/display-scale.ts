import { sameSize, scaleSize, type Size } from '../../src/geometry/size.js';
import {
  contentBox,
  devicePixelsPerPixel,
  snapToDevicePixels,
} from '../../src/platform/measure.js';
import { pixelAttribute } from '../dimensions.js';

/** For an element with no box yet: its attributes, or else as much as the window could show. */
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
 * The scale of the natural size that gives one image pixel to each device pixel of the host. It must
 * be exact: a canvas one pixel too large is scaled a second time, and looks soft.
 */
export function displayScale(
  host: HTMLElement,
  natural: Size,
  observed: ResizeObserverSize | undefined,
  inline: boolean,
): number {
  const density = devicePixelsPerPixel(host);
  const style = getComputedStyle(host);
  // Reducing it ourselves would average the pixels that the page wants picked.
  if (/pixelated|crisp-edges/.test(style.imageRendering)) return 1;
  const box = contentBox(
    inline ? host.shadowRoot!.querySelector('canvas, img:not(.original), .sizer')! : host,
  );
  if (!box?.width || !box.height) return likelyScale(host, natural) * density;
  const { width, height } = snapToDevicePixels(box, density, observed);
  const scales = [Math.max(1, width) / natural.width, Math.max(1, height) / natural.height];
  switch (style.objectFit) {
    // These two read the canvas's own size, so it must be the natural size or fill the box.
    case 'none':
      return 1;
    case 'scale-down':
      return Math.min(...scales) / Math.min(1, density);
    case 'contain':
      return Math.min(...scales);
    case 'cover':
      return Math.max(...scales);
    default:
      // A box of the picture's own shape differs from it only by rounding.
      return (
        scales.find((scale) => sameSize(scaleSize(natural, scale), { width, height })) ??
        Math.max(...scales)
      );
  }
}
