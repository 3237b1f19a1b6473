/** Elements that choose, place or repeat others: `svg`, `symbol`, `use` and `switch`. */
import type { Rect } from '../../geometry/box.js';
import { IDENTITY, multiply, translation, type Matrix } from '../../geometry/matrix.js';
import type { Size } from '../../geometry/size.js';
import { rgbaOf } from '../../display-list/color.js';
import { grouped, NOTHING, scaledBy, transformed, type Context, type Drawing } from './context.js';
import { childrenOf, hrefOf } from './sanitize.js';
import { drawElement } from './element.js';
import { paintsOf } from './paint.js';
import { SVG_NS } from './parse.js';
import {
  clipsOverflow,
  hasArea,
  rectPath,
  svgLength,
  svgRect,
  viewBoxOf,
  viewMatrix,
} from './values.js';

/**
 * The `requiredExtensions` that browsers support. Illustrator puts its private data behind a
 * different one.
 */
const EXTENSIONS = ['http://www.w3.org/1999/xhtml', 'http://www.w3.org/1998/Math/MathML'];

const SWITCH_CHOICES =
  /^(a|circle|ellipse|foreignObject|g|image|line|path|polygon|polyline|rect|svg|switch|text|use)$/;

export function passesConditions(element: Element): boolean {
  const extensions = element.getAttribute('requiredExtensions')?.trim().split(/\s+/);
  const languages = element.getAttribute('systemLanguage')?.split(',');
  const primary = (tag: string): string => tag.trim().split('-')[0]!.toLowerCase();
  const spoken = (tag: string): boolean => navigator.languages.map(primary).includes(primary(tag));
  return (
    (extensions?.every((name) => EXTENSIONS.includes(name)) ?? true) &&
    (languages?.some(spoken) ?? true)
  );
}

export function drawSwitch(element: Element, context: Context): Drawing {
  const chosen = childrenOf(element).find(
    (child) =>
      child.namespaceURI === SVG_NS &&
      SWITCH_CHOICES.test(child.localName) &&
      passesConditions(child),
  );
  return chosen ? context.importer.draw(chosen, context) : NOTHING;
}

type Viewport = Element & SVGFitToViewBox;

/** Draws the children of an `svg` or a `symbol`, with its view box fitted into `rect`. */
function drawInto(
  element: Viewport,
  rect: Rect,
  outer: Context,
  viewBox = viewBoxOf(element),
): Drawing {
  if (!hasArea(rect)) return NOTHING;
  const fit = viewMatrix(viewBox, element.preserveAspectRatio, rect);
  const matrix = multiply(translation(rect.x, rect.y), fit);
  const { width, height } = viewBox ?? rect;
  const context = scaledBy({ ...outer, viewport: { width, height } }, matrix);
  return transformed(outer.importer.drawChildren(element, context), matrix);
}

/**
 * Draws the file's root, which fills the context's viewport and is clipped to it as an image is.
 */
function drawRoot(root: SVGSVGElement, context: Context): Drawing {
  const rect = { x: 0, y: 0, ...context.viewport };
  const { items, box } = drawInto(root, rect, context);
  const color = context.importer.styleOf(root).backgroundColor;
  const background = rgbaOf(color)[3] > 0 ? [{ type: 'rect', ...rect, color } as const] : [];
  return { items: grouped([...background, ...items], { clip: rect }), box };
}

/** Draws an `svg` or a `symbol`. `size` has any width or height that a `use` overrides. */
export function drawViewport(element: Viewport, context: Context, size?: Partial<Size>): Drawing {
  const { importer, viewport } = context;
  if (element === importer.file.root) return drawRoot(importer.file.root, context);
  // A `symbol` has these attributes but no DOM properties for them, so a temporary `svg` parses
  // them.
  const reader = element.ownerDocument.createElementNS(SVG_NS, 'svg');
  for (const name of ['x', 'y', 'width', 'height'])
    if (element.hasAttribute(name)) reader.setAttribute(name, element.getAttribute(name)!);
  const own = svgRect(element.localName === 'svg' ? (element as SVGSVGElement) : reader, viewport);
  const rect = { ...own, ...size };
  const { items, box } = drawInto(element, rect, context);
  const clips = clipsOverflow(importer.styleOf(element));
  return { items: grouped(items, clips ? { clip: { path: rectPath(rect) } } : {}), box };
}

/** How far a `use` moves its copy. */
export function offsetOf(element: Element, { width, height }: Size): Matrix {
  if (element.localName !== 'use') return IDENTITY;
  const { x, y } = element as SVGUseElement;
  return translation(svgLength(x, width), svgLength(y, height));
}

export function drawUse(use: SVGUseElement, outer: Context): Drawing {
  const { importer, viewport } = outer;
  const [{ sandbox, report }, address] = [importer, hrefOf(use)];
  const target = importer.find(address);
  if (!target) {
    const where = address.startsWith('#') ? 'is not in the file' : 'is in another file';
    if (address) report.add(use, 'omitted', `the element that it names ${where}`);
    return NOTHING;
  }
  const isViewport = /^(svg|symbol)$/.test(target.localName);
  const size: { width?: number; height?: number } = {};
  for (const side of isViewport ? (['width', 'height'] as const) : [])
    if (/\d/.test(use.getAttribute(side) ?? '')) size[side] = svgLength(use[side], viewport[side]);

  const inherited = sandbox.inheritedFrom(use);
  const variant = [size.width, size.height, inherited].join();
  importer.countText(variant);
  const drawCopy = (context: Context): Drawing =>
    sandbox.withCopy(target, inherited, viewport, (copy) =>
      isViewport
        ? drawElement(copy, context, (_, inner) => drawViewport(copy as Viewport, inner, size))
        : importer.draw(copy, context),
    );
  const context = { ...outer, paints: paintsOf(importer.styleOf(use), outer) };
  return importer.share(target, context, drawCopy, variant);
}
