/**
 * Merges runs of specks, which are items smaller than a pixel. A canvas blends each over the last
 * as if they all covered the same spot of the pixel, and drops the faintest, so an overview would
 * come out pale. A long run becomes one leaf instead, whose painter adds up their coverage. None of
 * the specks needs a node.
 */
import { areaOf, Extent, isEmpty, type Box, type Point } from '../../geometry/box.js';
import {
  IDENTITY,
  isAxisAligned,
  multiply,
  scalesOf,
  transformBox,
  type Matrix,
} from '../../geometry/matrix.js';
import { kindOf } from '../item-kind.js';
import type { Speck } from '../primitives.js';
import type { LeafPrimitive } from '../updates.js';
import type { ItemIndex, ItemNode } from './item-index.js';

/**
 * The shortest run that is merged. Fewer specks share few pixels, and are quicker to draw one by
 * one.
 */
const MIN_SPECKS = 32;

/** The greatest length, in pixels, of a rotated speck, which is spread over its bounding box. */
const MAX_TURNED = 2;

const turnedLimit = ({ x, y }: Point): number => MAX_TURNED / Math.max(x, y);

const fits = ({ minX, minY, maxX, maxY }: Box, longest: number): boolean =>
  maxX - minX <= longest && maxY - minY <= longest;

/** The speck of an item with a transform or an opacity of its own, in its parent's space. */
function placedSpeck(item: LeafPrimitive, outer: Matrix): Speck | undefined {
  const { matrix = IDENTITY, opacity = 1 } = item;
  const scale = scalesOf(multiply(outer, matrix));
  const speck = kindOf(item).speck?.(item, scale);
  if (!speck || !(isAxisAligned(matrix) || fits(speck, turnedLimit(scale)))) return undefined;
  const [box, [a, b, c, d], [red, green, blue, alpha]] = [
    transformBox(matrix, speck),
    matrix,
    speck.color,
  ];
  const share = (speck.share * areaOf(speck) * Math.abs(a * d - b * c)) / areaOf(box);
  return isEmpty(box) ? undefined : { ...box, share, color: [red, green, blue, alpha * opacity] };
}

/** The nodes for `keys`, which are in painting order and will be drawn under `matrix`. */
export function poolSpecks(index: ItemIndex, keys: Int32Array, matrix: Matrix): ItemNode[] {
  const nodes: ItemNode[] = [];
  const scale = scalesOf(matrix);
  const longest = isAxisAligned(matrix) ? Infinity : turnedLimit(scale);
  let count = 0;
  let extent = new Extent();
  const speckOf = (key: number): Speck | undefined => {
    const item = index.table.peek(key);
    if (item.type === 'group' || item.clips) return undefined;
    const plain = item.matrix === undefined && item.opacity === undefined;
    return plain ? kindOf(item).speck?.(item, scale) : placedSpeck(item, matrix);
  };

  /** Ends the current run, which is the `count` keys just before the index `end`. */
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
    if (!speck || !fits(speck, longest)) {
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
