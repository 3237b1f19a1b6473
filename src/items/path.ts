import { PathData, pathDataOf } from '../display-list/paths.js';
import type { PathPrimitive } from '../display-list/shapes.js';
import { NO_COLUMNS } from '../display-list/table/columns.js';
import type { PathMeasure } from '../geometry/path-measure.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { markerFields } from './markers.js';
import { shapeKind } from './shape.js';

interface Path extends PathPrimitive {
  /**
   * The path's measurements. The page computes them once, so the compositor need not parse the path
   * until it is in view.
   */
  readonly measure?: PathMeasure;
  memo?: object;
}

function dataOf(item: Path): PathData {
  const { memo, d } = item;
  if (!(memo instanceof PathData && memo.text === d)) return (item.memo = pathDataOf(d));
  // Keep this copy of the string, so that later comparisons are by reference and not in full.
  memo.text = d;
  return memo;
}

const measureOf = (item: Path): PathMeasure => item.measure ?? pathDataOf(item.d).measure();

export const path: LeafKind<Path> = {
  ...shapeKind({ path: dataOf, measure: measureOf }),
  type: 'path',
  columns: NO_COLUMNS,
  fields: (is) => ({
    required: { d: is.pathData },
    optional: { ...is.shapeStyle, ...markerFields(is) },
  }),
  resolve: (item, previous) => ({
    ...item,
    measure: measureOf(previous?.d === item.d ? previous : item),
  }),
};
