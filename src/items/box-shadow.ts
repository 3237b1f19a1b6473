import { BLUR_REACH } from '../display-list/leaf-geometry.js';
import type { BoxShadowPrimitive } from '../display-list/primitives.js';
import { BOX_COLUMNS } from '../display-list/table/columns.js';
import { boxOf, grow, translate, widen } from '../geometry/box.js';
import type { LeafKind } from '../render/raster/leaf-kind.js';
import { painters } from './painters.js';

export const boxShadow: LeafKind<BoxShadowPrimitive> = {
  type: 'box-shadow',
  fields: ({ box, radius, shadow, coordinate, boolean }) => ({
    required: box,
    optional: { radius, ...shadow, spread: coordinate, inset: boolean },
  }),
  columns: BOX_COLUMNS,
  bounds(item) {
    if (item.inset) return boxOf(item);
    const { offsetX = 0, offsetY = 0, blur = 0, spread = 0 } = item;
    return grow(translate(widen(boxOf(item), spread), offsetX, offsetY), (blur / 2) * BLUR_REACH);
  },
  code: painters,
  paint: (brush, item) => painters.code!.paintBoxShadow(brush, item),
};
