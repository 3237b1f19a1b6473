/**
 * The fallback for content that items cannot express. Such a part becomes a _picture_: an image
 * item whose source is a small SVG of that part alone, with its ancestors for their styles, the
 * style sheets, and whatever it refers to. A browser runs and loads nothing for an SVG that is an
 * image, and draws it afresh at each size.
 */
import { boxOf, EMPTY, grow, isEmpty, union, type Box, type Rect } from '../../geometry/box.js';
import { transformBox, type Matrix } from '../../geometry/matrix.js';
import type { Size } from '../../geometry/size.js';
import type { DisplayItem } from '../../scene/display-item.js';
import { Layer } from '../../scene/model/layer.js';
import { NOTHING, type Context, type Drawing } from './context.js';
import { HELD_HREF } from './sanitize.js';
import { rectOfElement } from './outline.js';
import { SVG_NS } from './parse.js';
import { force, forceSize, RESOURCE } from './sandbox.js';
import { clipsOverflow, hasArea } from './values.js';

/** The properties that are reset inside a picture, because they are applied to its item instead. */
const PLACING = {
  transform: 'none',
  translate: 'none',
  rotate: 'none',
  scale: 'none',
  opacity: '1',
  'mix-blend-mode': 'normal',
};
const EFFECTS = { filter: 'none', 'clip-path': 'none', mask: 'none' };

/** Returns the bounding box of what the items paint, including strokes and filters. */
export function paintedBox(items: readonly DisplayItem[]): Box {
  const id = Math.PI; // A file's ids are strings, so a number cannot clash with one.
  const bounds = new Layer({ items: [{ type: 'group', id, items }] }).boundsOf(id);
  return bounds ? boxOf(bounds) : EMPTY;
}

/** Puts a copy inside bare copies of its original's ancestors, which then give it only their styles. */
function underAncestors(copy: Element, parent: Element | null, viewport: Size): Element {
  if (!parent?.parentElement) return copy;
  const kept = parent.localName === 'svg' ? 'svg' : 'g';
  const outer = parent.ownerDocument.createElementNS(SVG_NS, kept);
  for (const { name, value, namespaceURI } of parent.attributes)
    if (
      !/^(x|y|viewBox|transform|width|height)$/.test(name) &&
      !name.includes(':') &&
      !namespaceURI &&
      name !== 'style'
    )
      outer.setAttribute(name, value);
  outer.style.cssText = (parent as SVGElement).style?.cssText ?? '';
  force(outer, { ...PLACING, ...EFFECTS, overflow: 'visible', display: 'inline' });
  if (kept === 'svg') {
    forceSize(outer, viewport);
    for (const side of ['width', 'height'] as const) outer.setAttribute(side, `${viewport[side]}`);
  }
  outer.append(copy);
  return underAncestors(outer, parent.parentElement, viewport);
}

function markupOf(element: Element): string {
  for (const each of [element, ...element.querySelectorAll(`[${HELD_HREF}]`)]) {
    const address = each.getAttribute(HELD_HREF);
    if (address && /^(#|data:)/.test(address)) each.setAttribute('href', address);
    each.removeAttribute(HELD_HREF);
  }
  return new XMLSerializer().serializeToString(element);
}

/**
 * Checks an element that a picture refers to against the import's limits, by importing it once. The
 * browser will draw that element, so the same limits must hold.
 */
function checkCost(target: Element, context: Context): void {
  const { importer } = context;
  const draw = (inner: Context): Drawing =>
    RESOURCE.test(target.localName)
      ? importer.drawChildren(target, inner)
      : importer.draw(target, inner);
  if (!importer.isOpen(target)) importer.share(target, context, draw, 'picture');
}

/**
 * Returns the `data:` URL of an SVG that shows `rect` of `part`. `part` must be a copy, since it is
 * modified.
 */
function addressOf(part: Element, parent: Element | null, rect: Rect, context: Context): string {
  const { importer, viewport, scale } = context;
  const sheets = importer.file.sheets.map(({ text, media }) => {
    const style = part.ownerDocument.createElementNS(SVG_NS, 'style');
    style.textContent = media ? `@media ${media} { ${text} }` : text;
    return markupOf(style);
  });
  const shown = markupOf(underAncestors(part, parent, viewport));
  // Each referenced element is added to `defs`, and is then searched for more references.
  const [pieces, named] = [[shown, ...sheets], new Set<Element>()];
  const defs = part.ownerDocument.createElementNS(SVG_NS, 'defs');
  for (const piece of pieces) {
    importer.countText(piece);
    for (const [, address = ''] of piece.matchAll(
      /(?:href="|url\(\s*(?:["']|&quot;)?)(#[^"'&)]+)/g,
    )) {
      const target = importer.find(address);
      if (!target || named.has(target)) continue;
      named.add(target);
      checkCost(target, context);
      pieces.push(markupOf(defs.appendChild(target.cloneNode(true) as Element)));
    }
  }
  const definitions = markupOf(underAncestors(defs, importer.file.root, viewport));
  const { x, y, width, height } = rect;
  const size = `width="${Math.ceil(width * scale)}" height="${Math.ceil(height * scale)}"`;
  const plain = 'all:initial!important;width:100%!important;height:100%!important';
  const markup = `<svg xmlns="${SVG_NS}" ${size} viewBox="${x} ${y} ${width} ${height}" preserveAspectRatio="none" style="${plain}">${sheets.join('')}${definitions}${shown}</svg>`;
  return `data:image/svg+xml,${encodeURIComponent(markup.toWellFormed())}`;
}

function pictureOf(
  element: Element,
  area: Box,
  reset: Record<string, string>,
  reason: string,
  context: Context,
): DisplayItem[] {
  if (isEmpty(area)) return [];
  const copy = element.cloneNode(true) as Element;
  force(copy, reset);
  for (const name of element.localName === 'use' ? ['transform', 'x', 'y'] : ['transform'])
    copy.removeAttribute(name);
  context.importer.report.add(element, 'picture', reason);
  // Images are snapped to pixels, so the box is rounded out to whole pixels to avoid stretching.
  const { scale } = context;
  const [x, y] = [Math.floor(area.minX * scale) / scale, Math.floor(area.minY * scale) / scale];
  const rect = {
    x,
    y,
    width: Math.ceil((area.maxX - x) * scale) / scale,
    height: Math.ceil((area.maxY - y) * scale) / scale,
  };
  return [{ type: 'image', ...rect, src: addressOf(copy, element.parentElement, rect, context) }];
}

/** Makes a picture of an element's content, without its filter, clip and mask. */
export function pictureOfContent(
  element: Element,
  area: Box,
  reason: string,
  context: Context,
): DisplayItem[] {
  return pictureOf(element, area, { ...PLACING, ...EFFECTS }, reason, context);
}

/**
 * Makes a picture of an element with its filter, clip and mask. `region` is the filter region, if
 * there is one.
 */
export function pictureOfElement(
  element: Element,
  { items }: Drawing,
  region: Box,
  reason: string,
  context: Context,
): DisplayItem[] {
  return pictureOf(
    element,
    union(grow(paintedBox(items), 1 / context.scale), region),
    PLACING,
    reason,
    context,
  );
}

/**
 * Returns the URL of a picture of one pattern tile. `fit` maps the space of the pattern's children
 * to the tile's.
 */
export function pictureOfTile(pattern: Element, size: Size, fit: Matrix, context: Context): string {
  const group = pattern.ownerDocument.createElementNS(SVG_NS, 'g');
  force(group, { transform: `matrix(${fit.join()})` });
  group.append(...pattern.cloneNode(true).childNodes);
  return addressOf(group, pattern, { x: 0, y: 0, ...size }, context);
}

/** Returns the URL of a picture of an element as `use` would show it, for `feImage`. */
export function pictureOfReference(target: Element, rect: Rect, context: Context): string {
  const use = target.ownerDocument.createElementNS(SVG_NS, 'use');
  use.setAttribute(HELD_HREF, `#${target.id}`);
  return addressOf(use, context.importer.file.root, rect, context);
}

/**
 * Returns the bounding box of the text and painted boxes in a `foreignObject`, in its own space.
 */
function paintedHTML(holder: SVGForeignObjectElement, { importer }: Context): Box {
  const range = holder.ownerDocument.createRange();
  let box = EMPTY;
  const add = (rect: Rect, margin: number): void => {
    if (hasArea(rect)) box = union(box, grow(boxOf(rect), margin));
  };
  for (const element of [holder, ...holder.querySelectorAll('*')]) {
    const style = importer.styleOf(element);
    const shadows =
      `${style.boxShadow} ${style.textShadow} ${style.filter}`.match(/[\d.]+(?=px)/g) ?? [];
    const margin = shadows.reduce(
      (sum, length) => sum + Number(length),
      parseFloat(style.fontSize),
    );
    const bare =
      /^(div|span|p|b|i|u|a|font|br|body|html|foreignObject)$/.test(element.localName) &&
      `${style.backgroundColor} ${style.backgroundImage} ${style.borderWidth} ${style.boxShadow}` ===
        'rgba(0, 0, 0, 0) none 0px none';
    if (!bare) add(element.getBoundingClientRect(), margin);
    for (const node of element.childNodes) {
      if (node.nodeType !== Node.TEXT_NODE) continue;
      range.selectNode(node);
      add(range.getBoundingClientRect(), margin);
    }
  }
  const { a, b, c, d, e, f } = holder.getScreenCTM()?.inverse() ?? new DOMMatrix();
  return transformBox([a, b, c, d, e, f], box);
}

export function drawForeignObject(holder: SVGForeignObjectElement, context: Context): Drawing {
  const style = context.importer.styleOf(holder);
  const rect = rectOfElement(holder, style, context.viewport);
  if (!hasArea(rect)) return NOTHING;
  // Diagram editors give each label a box as large as the drawing, and let it overflow.
  const area = clipsOverflow(style) ? boxOf(rect) : paintedHTML(holder, context);
  return {
    items: pictureOfContent(holder, area, 'it holds HTML', context),
    box: () => boxOf(rect),
  };
}
