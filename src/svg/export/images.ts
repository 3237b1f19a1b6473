/**
 * Writes images. Each file is embedded once, unchanged, and every item that shows it refers to that
 * copy.
 */
import { isPixelated, type ImagePrimitive, type Tiling } from '../../display-list/primitives.js';
import { boxOf, encloses, grow, intersect, isEmpty, rectOf, type Box } from '../../geometry/box.js';
import { multiply, translation, type Matrix } from '../../geometry/matrix.js';
import { roundedBox, shapeOf, type RoundedRect } from '../../geometry/rounded-box.js';
import type { Size } from '../../geometry/size.js';
import { readViewBox } from '../../image/backends/tiled/view-box.js';
import { placePicture } from '../../items/painters/place-picture.js';
import { dataUrlOf } from '../../scene/model/embed-images.js';
import { element, transformOf, type Markup } from './markup.js';
import { boxElement, clippedTo } from './outlines.js';
import { ORIGIN, type WriteContext } from './place.js';
import { stretchedRaster } from './raster.js';
import type { EmbeddedImage, SvgFile } from './svg-file.js';

/**
 * Reads an image as a `data:` URL. Resolves with `undefined` if `src` is not a single file that the
 * browser can show, such as a stream or a tile source.
 */
async function embed(src: string, file: SvgFile): Promise<EmbeddedImage | undefined> {
  const url = await dataUrlOf(src, { element: file.host.element });
  if (!/^\s*data:/i.test(url)) return undefined;
  const image = new Image();
  await new Promise((resolve) =>
    Object.assign(image, { onload: resolve, onerror: resolve, src: url }),
  );
  const { naturalWidth: width, naturalHeight: height } = image;
  image.removeAttribute('src');
  if (width * height === 0) return undefined;
  const isSvg = /^\s*data:image\/svg/i.test(url);
  const viewBox = isSvg ? await readViewBox(await (await fetch(url)).blob()) : undefined;
  return { url, natural: { width, height }, viewBox };
}

/**
 * Returns the embedded image for `src`, which is cached. It rejects if the file cannot be loaded.
 */
export function embedded(src: string, file: SvgFile): Promise<EmbeddedImage | undefined> {
  if (!file.images.has(src)) file.images.set(src, embed(src, file));
  return file.images.get(src)!;
}

interface PlacedImage {
  readonly image: EmbeddedImage;
  /** `whole` is the box of the entire image, and `shown` is the part of it that is visible. */
  readonly whole: Box;
  readonly shown: Box;
}

/**
 * Embeds an item's image and works out its position. An image that cannot be embedded is
 * rasterized, and one that fails to load is reported to the host.
 */
export async function placeImage(
  item: ImagePrimitive,
  place: WriteContext,
): Promise<PlacedImage | undefined> {
  const box = boxOf(item);
  let image: EmbeddedImage | undefined;
  try {
    image = await embedded(item.src, place.file);
  } catch (error) {
    return void place.file.host.problem(error);
  }
  if (image) {
    const { whole, viewport } = placePicture(box, image, item);
    return { image, whole, shown: intersect(box, viewport) };
  }
  const shown = intersect(box, place.area);
  if (isEmpty(shown)) return undefined;
  return {
    image: await stretchedRaster({ ...item, tile: undefined, radius: undefined }, shown, place),
    whole: shown,
    shown,
  };
}

/** Writes one copy of an image in its box, ignoring `tile`. */
export function picture(item: ImagePrimitive, place: WriteContext): Markup {
  return async () => {
    const placed = await placeImage(item, place);
    if (!placed) return '';
    const { image, whole, shown } = placed;
    image.id ??= place.file.define('image', {
      ...image.natural,
      preserveAspectRatio: 'none',
      'xlink:href': image.url,
    });
    const { x, y, width, height } = rectOf(whole);
    const use = element('use', {
      'xlink:href': `#${image.id}`,
      transform: transformOf([
        width / image.natural.width,
        0,
        0,
        height / image.natural.height,
        x,
        y,
      ]),
      style: isPixelated(item.rendering) && 'image-rendering:pixelated',
    });
    const spills = !encloses(grow(shown, (width + height) * 1e-9), whole);
    const clips = [...(spills ? [roundedBox(shown)] : []), ...(item.radius ? [shapeOf(item)] : [])];
    return clips.reduce(
      (inner, shape) => element('g', clippedTo(boxElement(shape, place), place), inner),
      use,
    );
  };
}

/** Writes the contents of one tile into `box`, whose top left is at 0, 0. */
export type TileWriter = (box: Box, place: WriteContext) => Markup;

/**
 * Defines a pattern that repeats a tile, and returns its `url()`. `matrix` maps the first tile's
 * coordinates to those of `place`.
 */
export function pattern(
  tile: Tiling,
  matrix: Matrix,
  place: WriteContext,
  write: TileWriter,
): string {
  const box = boxOf({ ...tile, ...ORIGIN });
  const inside = { ...place, matrix: multiply(place.matrix, matrix), area: box };
  const pitch: Size = {
    width: tile.width + (tile.gapX ?? 0),
    height: tile.height + (tile.gapY ?? 0),
  };
  const attributes = {
    ...pitch,
    patternUnits: 'userSpaceOnUse',
    patternTransform: transformOf(matrix),
  };
  return place.file.urlOf('pattern', attributes, write(box, inside));
}

/** Writes an item's rectangle, filled with a pattern of its tiles. */
export function tiled(
  item: RoundedRect,
  tile: Tiling,
  place: WriteContext,
  write: TileWriter,
): Markup {
  const fill = pattern(tile, translation(item.x, item.y), place, write);
  return boxElement(shapeOf(item), place, { fill });
}

/** Draws a picture in whatever box it is given. */
export function pictureTile(item: Omit<ImagePrimitive, keyof RoundedRect>): TileWriter {
  return (box, place) => picture({ ...item, ...rectOf(box), radius: undefined }, place);
}

export function image(item: ImagePrimitive, place: WriteContext): Markup {
  return item.tile ? tiled(item, item.tile, place, pictureTile(item)) : picture(item, place);
}
