/** Nine-patch borders, by the rules of CSS's `border-image`. */
import { boxOf, intersect, isEmpty, rectOf, type Box, type Rect } from '../../geometry/box.js';
import { fourOf, mapFour } from '../../geometry/rounded-box.js';
import type { BorderImagePrimitive, PatchRepeat } from '../../display-list/primitives.js';
import type { Brush } from '../../render/raster/brush.js';
import { fillGradient } from './paint-gradient.js';
import { drawBitmap } from './paint-image.js';

type Span = readonly [start: number, end: number];

/**
 * If the copies of a patch would be smaller than this, in device pixels, it is stretched instead.
 */
const MIN_COPY = 1;

/**
 * Returns where the copies of a patch, each `length` long, go along a span. Only those that overlap
 * `seen` are included.
 */
function copies([start, end]: Span, length: number, repeat: PatchRepeat, seen: Span): Span[] {
  const room = end - start;
  const whole = Math.floor(room / length + 1e-6);
  let [first, size, gap] = [start, room, 0];
  if (repeat === 'round') {
    size = room / Math.max(1, Math.round(room / length));
  } else if (repeat === 'repeat') {
    [first, size] = [start + (room - length) / 2, length];
  } else if (repeat === 'space') {
    if (whole === 0) return [];
    [size, gap] = [length, (room - whole * length) / (whole + 1)];
    first += gap;
  }
  const pitch = size + gap;
  const spans: Span[] = [];
  const from = first + Math.floor((Math.max(start, seen[0]) - first) / pitch + 1e-6) * pitch;
  for (let at = from; at < Math.min(end, seen[1]) - 1e-6; at += pitch) spans.push([at, at + size]);
  return spans;
}

export function paintBorderImage(brush: Brush, item: BorderImagePrimitive): void {
  const { scale, density, area } = brush;
  const { gradient, repeat = 'stretch' } = item;
  const picture = item.src === undefined ? undefined : brush.pictures.get(item.src);
  const natural = gradient ? item : picture?.natural;
  if (!natural) return;

  const draw = (from: Rect, to: Box, within: Box): void => {
    if (gradient) {
      const { x, y, width, height } = rectOf(to);
      const [a, d] = [width / from.width, height / from.height];
      const matrix = [a, 0, 0, d, x - from.x * a, y - from.y * d] as const;
      return fillGradient(brush, gradient, natural, matrix, intersect(to, within));
    }
    const { bitmap } = picture!;
    const [a, d] = [bitmap.width / natural.width, bitmap.height / natural.height];
    const part = { x: from.x * a, y: from.y * d, width: from.width * a, height: from.height * d };
    drawBitmap(brush, { ...picture!, from: part }, to, within, item.rendering);
  };

  const outer = brush.place(boxOf(item));
  const given = fourOf(item.thickness);
  const fit = Math.min(1, item.width / (given[1] + given[3]), item.height / (given[0] + given[2]));
  const [top, right, bottom, left] = mapFour(
    given,
    (side, index) => side * fit * (index % 2 ? scale.x : scale.y),
  );
  const slice = mapFour(fourOf(item.slice ?? item.thickness), (side, index) =>
    Math.min(side, index % 2 ? natural.width : natural.height),
  );
  const thirds = (start: number, before: number, after: number, end: number): Span[] => [
    [start, start + before],
    [start + before, end - after],
    [end - after, end],
  ];
  const columns = thirds(outer.minX, left, right, outer.maxX);
  const rows = thirds(outer.minY, top, bottom, outer.maxY);
  const sourceColumns = thirds(0, slice[3], slice[1], natural.width);
  const sourceRows = thirds(0, slice[0], slice[2], natural.height);
  const [repeatX, repeatY] = typeof repeat === 'string' ? [repeat, repeat] : repeat;
  const boxFrom = ([minX, maxX]: Span, [minY, maxY]: Span): Box => ({ minX, minY, maxX, maxY });
  /**
   * Picks the first usable scale. An edge keeps its proportions, and the middle is scaled like the
   * top and left edges, or else like the bottom and right.
   */
  const factor = (...ratios: number[]): number =>
    ratios.find((ratio) => ratio > 0 && ratio < Infinity)!;

  for (let patch = 0; patch < 9; patch++) {
    const [row, column] = [Math.floor(patch / 3), patch % 3];
    const source = boxFrom(sourceColumns[column]!, sourceRows[row]!);
    const target = brush.snap(boxFrom(columns[column]!, rows[row]!));
    if (isEmpty(source) || isEmpty(target) || (patch === 4 && !item.fill)) continue;
    const from = rectOf(source);
    const [byTop, byBottom] = [top / slice[0], bottom / slice[2]];
    const [byLeft, byRight] = [left / slice[3], right / slice[1]];
    const width =
      (from.width * factor(row === 2 ? byBottom : byTop, byBottom, scale.y) * scale.x) / scale.y;
    const height =
      (from.height * factor(column === 2 ? byRight : byLeft, byRight, scale.x) * scale.y) / scale.x;
    const modeX = column === 1 && width * density.x >= MIN_COPY ? repeatX : 'stretch';
    const modeY = row === 1 && height * density.y >= MIN_COPY ? repeatY : 'stretch';
    for (const down of copies([target.minY, target.maxY], height, modeY, [area.minY, area.maxY])) {
      for (const across of copies([target.minX, target.maxX], width, modeX, [
        area.minX,
        area.maxX,
      ])) {
        draw(from, brush.snap(boxFrom(across, down)), target);
      }
    }
  }
}
