/** `image` becomes an image item, which loads through the tracker and its policies once it is in view. */
import { boxOf } from '../../geometry/box.js';
import type { Size } from '../../geometry/size.js';
import { NOTHING, type Context, type Drawing } from './context.js';
import { hrefOf } from './sanitize.js';
import { rectOfElement } from './outline.js';
import { SVG_NS } from './parse.js';
import { fitOf, hasArea, transformField } from './values.js';

const givesSide = (image: Element, side: keyof Size): boolean =>
  /\d/.test(image.getAttribute(side) ?? '') || /\d/.test((image as SVGElement).style?.[side] ?? '');

/**
 * Whether this is an embedded SVG that must be stretched. An SVG image keeps its own aspect ratio
 * in any box, so only a transform can stretch it.
 */
const isStretchedSVG = (image: SVGImageElement): boolean =>
  fitOf(image.preserveAspectRatio).fit === 'fill' && hrefOf(image).startsWith('data:image/svg');

/** Decodes the embedded images whose natural size is needed. None of them makes a request. */
export async function naturalSizesIn(root: Element): Promise<Map<string, Size>> {
  const images = [...root.getElementsByTagNameNS(SVG_NS, 'image')] as SVGImageElement[];
  const unsized = images.filter(
    (image) => !givesSide(image, 'width') || !givesSide(image, 'height') || isStretchedSVG(image),
  );
  const sizes = new Map<string, Size>();
  for (const src of new Set(unsized.map(hrefOf))) {
    if (!src.startsWith('data:')) continue;
    const image = Object.assign(new Image(), { src });
    await new Promise((resolve) => (image.onload = image.onerror = resolve));
    if (image.naturalWidth > 0)
      sizes.set(src, { width: image.naturalWidth, height: image.naturalHeight });
  }
  return sizes;
}

/** The address of an `image` or an `feImage`, if it is one that may be loaded. */
export function sourceOf(element: Element, { importer }: Context): string | undefined {
  const [address, { baseURL, report }] = [hrefOf(element), importer];
  importer.countText(address);
  if (!address) return undefined;
  const url = URL.canParse(address, baseURL) ? new URL(address, baseURL) : undefined;
  if (url && /^(https?|data):$/.test(url.protocol) && !address.startsWith('#')) return url.href;
  report.add(element, 'omitted', 'its address is not an http:, https: or data: URL');
  return undefined;
}

export function renderingOf({ imageRendering }: CSSStyleDeclaration): { rendering?: 'pixelated' } {
  return /pixelated|crisp|speed/i.test(imageRendering) ? { rendering: 'pixelated' } : {};
}

export function drawImage(image: SVGImageElement, context: Context): Drawing {
  const { importer, viewport } = context;
  const style = importer.styleOf(image);
  const src = sourceOf(image, context);
  if (!src) return NOTHING;
  const { x, y, ...size } = rectOfElement(image, style, viewport);
  let { width, height } = size;
  const [hasWidth, hasHeight] = [
    width > 0 || givesSide(image, 'width'),
    height > 0 || givesSide(image, 'height'),
  ];
  if (!hasWidth || !hasHeight) {
    const natural = importer.imageSizes.get(hrefOf(image));
    if (!natural) {
      importer.report.add(
        image,
        'omitted',
        'it gives no width and height, and embeds no image that has them',
      );
      return NOTHING;
    }
    const scale = hasWidth ? width / natural.width : hasHeight ? height / natural.height : 1;
    [width, height] = [natural.width * scale, natural.height * scale];
  }
  const rect = { x, y, width, height };
  if (!hasArea(rect)) return NOTHING;
  const fitting = fitOf(image.preserveAspectRatio);
  const natural = isStretchedSVG(image) && importer.imageSizes.get(hrefOf(image));
  const placed = natural
    ? {
        x: 0,
        y: 0,
        ...natural,
        ...transformField([width / natural.width, 0, 0, height / natural.height, x, y]),
      }
    : rect;
  const item = { type: 'image', ...placed, src, ...fitting, ...renderingOf(style) } as const;
  return { items: style.visibility === 'visible' ? [item] : [], box: () => boxOf(rect) };
}
