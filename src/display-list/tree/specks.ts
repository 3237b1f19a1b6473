/**
 * Items that are smaller than a pixel. A canvas lays each over the last, as if they all lay on one spot of the
 * pixel, and drops the faintest. So an overview would come out pale. Many in a row become one leaf instead,
 * whose painter adds up their coverage, and none of them needs an object.
 */
import { Extent, type Box } from '../../geometry/box.js';
import { isAxisAligned, scalesOf, type Matrix } from '../../geometry/matrix.js';
import { kindOf } from '../item-kind.js';
import type { Speck } from '../primitives.js';
import type { ItemIndex, ItemNode } from './item-index.js';

/** Fewer in a row share few pixels, and are quicker to draw one by one. */
const MIN_SPECKS = 32;

/** Turned, a speck is spread over the box around it, so it may be no longer than this many pixels. */
const MAX_TURNED = 2;

/** The nodes for `keys`, which are in painting order and will be drawn under `matrix`. */
export function poolSpecks(index: ItemIndex, keys: Int32Array, matrix: Matrix): ItemNode[] {
  const nodes: ItemNode[] = [];
  const scale = scalesOf(matrix);
  const longest = isAxisAligned(matrix) ? Infinity : MAX_TURNED / Math.max(scale.x, scale.y);
  let count = 0;
  let extent = new Extent();
  const speckOf = (key: number): Speck | undefined => {
    const item = index.table.peek(key);
    return item.type === 'group' || item.clips ? undefined : kindOf(item).speck?.(item, scale);
  };
  const fits = ({ minX, minY, maxX, maxY }: Box): boolean =>
    maxX - minX <= longest && maxY - minY <= longest;

  /** The specks so far are those of the keys just before `end`. */
  const endRun = (end: number): void => {
    const start = end - count;
    if (count < MIN_SPECKS) {
      for (let at = start; at < end; at++) nodes.push(index.nodeAt(keys[at]!));
    } else {
      const speckAt = (at: number): Speck => speckOf(keys[start + at]!)!;
      nodes.push(index.nodeFor({ type: 'specks', box: extent, count, speckAt }));
    }
    count = 0;
    extent = new Extent();
  };

  for (let at = 0; at < keys.length; at++) {
    const speck = speckOf(keys[at]!);
    if (!speck || !fits(speck)) {
      if (count > 0) endRun(at);
      nodes.push(index.nodeAt(keys[at]!));
      continue;
    }
    count++;
    extent.add(speck);
  }
  endRun(keys.length);
  return nodes;
}
