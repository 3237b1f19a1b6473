/**
 * The SVG writer for each type of item. The writers are kept apart from the `ItemKind`s, so that a
 * page which exports nothing does not download them. A type with no writer is rasterized.
 */
import { kindOf } from '../../display-list/item-kind.js';
import type { Leaf } from '../../display-list/primitives.js';
import type { Points } from '../../items/points.js';
import { border, boxShadow, line, rect } from './boxes.js';
import { image } from './images.js';
import type { Markup } from './markup.js';
import { gradient } from './paints.js';
import { ORIGIN, type WriteContext } from './place.js';
import { rasteredLeaf } from './raster.js';
import { ellipse, path, points, polyline, rectShape } from './shapes.js';
import { label, paragraph } from './text.js';

/**
 * Writes an item that is given in scene coordinates. The caller writes its id, transform, clips and
 * opacity.
 */
type ItemWriter<Item = Leaf> = (item: Item, place: WriteContext) => Markup;

/**
 * Wraps a writer so that it can ignore `place.origin`: the item is translated first. The item's
 * kind must have `columns.moved`.
 */
function moved<Item extends Leaf>(write: ItemWriter<Item>): ItemWriter<Item> {
  return (item, place) => {
    const { x, y } = place.origin;
    if (place.origin === ORIGIN) return write(item, place);
    return write(kindOf(item).columns.moved!<Item>(item, -x, -y), { ...place, origin: ORIGIN });
  };
}

const WRITERS: { readonly [Type in Leaf['type']]?: ItemWriter<Extract<Leaf, { type: Type }>> } = {
  rect: moved(rect),
  'rect-shape': rectShape,
  ellipse,
  polyline,
  path,
  points: (item, place) => points(item as Points, place),
  line: moved(line),
  text: moved(label),
  paragraph,
  image: moved(image),
  'linear-gradient': moved(gradient),
  'radial-gradient': moved(gradient),
  'conic-gradient': moved(gradient),
  border: moved(border),
  outline: moved(border),
  'box-shadow': moved(boxShadow),
  // An item that erases is written in black, for use in a mask.
  clear: moved((item, place) => rect({ ...item, type: 'rect', color: '#000' }, place)),
  'hit-area': () => '',
};

export const writeItem: ItemWriter = (item, place) =>
  ((WRITERS[item.type] as ItemWriter | undefined) ?? moved(rasteredLeaf))(item, place);
