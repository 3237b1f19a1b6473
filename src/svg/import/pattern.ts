/**
 * Imports a `pattern` by repeating its items for each tile. If the tiles are too many or are
 * rotated, it becomes an image of one tile instead.
 */
import { isEmpty, rectOf, type Box } from '../../geometry/box.js';
import {
  IDENTITY,
  invert,
  isAxisAligned,
  multiply,
  scaling,
  translation,
  type Matrix,
} from '../../geometry/matrix.js';
import { grouped, moveBox, scaledBy, type Context } from './context.js';
import type { Ink } from './paint.js';
import { pictureOfTile } from './picture.js';
import { hasArea, listMatrix, regionOf, transformField, viewBoxOf, viewMatrix } from './values.js';

/** The most elements that the tiles of one fill or stroke may come to. */
const MAX_TILED = 1000;

/**
 * The fraction of a tile by which it may overlap the area and still be left out as a rounding
 * error.
 */
const SLACK = 1e-4;

/**
 * Converts a pattern so that it covers `area`. Returns `undefined` if it cannot apply, so the
 * fallback colour is used.
 */
export function patternPaint(
  pattern: SVGPatternElement,
  box: Box,
  area: Box,
  opacity: number,
  outer: Context,
): Ink | undefined {
  const { importer } = outer;
  const chain = importer.templatesOf(pattern, /^pattern$/);
  const having = (name: string): SVGPatternElement =>
    chain.find((each) => each.hasAttribute(name)) ?? pattern;
  const attribute = (name: string): string | null => having(name).getAttribute(name);
  const source = chain.find((each) => each.firstElementChild);
  const inUserSpace = attribute('patternUnits') === 'userSpaceOnUse';
  // A pattern's own shapes often inherit it as their paint. Browsers ignore such a recursive
  // reference.
  if (!source || importer.isOpen(source) || (!inUserSpace && isEmpty(box))) return undefined;

  const lengths = {
    x: having('x').x,
    y: having('y').y,
    width: having('width').width,
    height: having('height').height,
  };
  const { x, y, ...size } = regionOf(lengths, inUserSpace ? undefined : box, outer.viewport);
  const matrix = multiply(
    listMatrix(having('patternTransform').patternTransform),
    translation(x, y),
  );
  const inverse = invert(matrix);
  if (!hasArea(size) || !inverse) return undefined;

  const viewBox = viewBoxOf(having('viewBox'));
  let fit: Matrix = IDENTITY;
  if (viewBox) fit = viewMatrix(viewBox, having('preserveAspectRatio').preserveAspectRatio, size);
  else if (attribute('patternContentUnits') === 'objectBoundingBox')
    fit = scaling(rectOf(box).width, rectOf(box).height);
  const context = scaledBy(outer, multiply(matrix, fit));
  const content = importer.share(source, context, (inner) => importer.drawChildren(source, inner));
  if (content.items.length === 0 || !invert(fit)) return 'none';

  const { minX, minY, maxX, maxY } = moveBox(inverse, area);
  const [left, top] = [
    Math.floor(minX / size.width + SLACK),
    Math.floor(minY / size.height + SLACK),
  ];
  const columns = Math.ceil(maxX / size.width - SLACK) - left;
  const count = columns * (Math.ceil(maxY / size.height - SLACK) - top);
  if (!(count > 0)) return 'none';
  // The edges of rotated tiles are antialiased, and would show as seams.
  const turned = !isAxisAligned(matrix);
  if (count > 1 && (turned || count * content.weight > MAX_TILED)) {
    const reason = turned ? 'its tiles are turned' : 'its tiles would be more than 1,000 items';
    const src = pictureOfTile(source, size, fit, scaledBy(outer, matrix));
    importer.report.add(pattern, 'picture', reason);
    const paint = { type: 'image', src, tile: size, units: 'userSpaceOnUse' } as const;
    return { paint: { ...paint, ...(opacity < 1 && { opacity }) }, matrix };
  }

  importer.repeat((count - 1) * content.weight);
  const [items, clip] = [grouped(content.items, transformField(fit)), { x: 0, y: 0, ...size }];
  const tiles = Array.from({ length: count }, (_, index) => {
    const [column, row] = [left + (index % columns), top + Math.floor(index / columns)];
    return grouped(items, {
      clip,
      ...transformField(translation(column * size.width, row * size.height)),
    });
  });
  return {
    tiles: grouped(tiles.flat(), { ...transformField(matrix), ...(opacity < 1 && { opacity }) }),
  };
}
