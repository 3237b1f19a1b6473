/** The things on the board, as items. Their colours follow the theme, so a saved board opens in either. */
import {
  measureText,
  type DisplayItem,
  type GroupItem,
  type ItemId,
  type ItemPatch,
  type Point,
  type Rect,
  type TextItem,
} from '../../components/layer-view/define.js';

export interface Color {
  readonly stroke: string;
  readonly fill: string;
}

const tone = (hue: number, chroma = 1): Color => ({
  stroke: `light-dark(oklch(0.52 ${0.16 * chroma} ${hue}), oklch(0.8 ${0.13 * chroma} ${hue}))`,
  fill: `light-dark(oklch(0.93 ${0.07 * chroma} ${hue}), oklch(0.37 ${0.07 * chroma} ${hue}))`,
});

export const COLORS = {
  Blue: tone(255),
  Green: tone(150),
  Yellow: tone(92),
  Red: tone(15),
  Grey: tone(270, 0.1),
} as const;

const INK = 'light-dark(#191927, #ededf7)';
const NOTE = { width: 180, height: 120, padding: 14 };

/** Unique among the things of other visits too, since a saved board may be added to. */
export const newId = (): string => crypto.getRandomValues(new BigUint64Array(1))[0]!.toString(36);

/** `scale` is the size of a screen pixel when the thing is made, so that it looks the same at any zoom. */
export function shape(type: 'rect' | 'ellipse', box: Rect, color: Color, scale = 1): DisplayItem {
  const common = { id: newId(), ...box, ...color, strokeWidth: 2 * scale };
  return type === 'rect'
    ? { type, label: 'Rectangle', radius: 10 * scale, ...common }
    : { type, label: 'Ellipse', ...common };
}

export function line(
  label: string,
  points: readonly Point[],
  { stroke }: Color,
  scale = 1,
): DisplayItem {
  return {
    ...{ type: 'polyline', id: newId(), label, points: points.flatMap(({ x, y }) => [x, y]) },
    ...{ fill: 'none', stroke, strokeWidth: 3 * scale, hitWidth: 14 * scale },
    ...{ strokeLinecap: 'round', strokeLinejoin: 'round' },
  };
}

export const textIdOf = (note: ItemId): string => `${note} text`;
const paperIdOf = (note: ItemId): string => `${note} paper`;

export function isNote(item: DisplayItem | undefined): item is GroupItem {
  return item?.type === 'group' && item.items.some(({ id }) => id === textIdOf(item.id!));
}

/** The note's own fields for a text and a colour. Its paper is as tall as the text needs. */
function noteFields(id: ItemId, text: string, fill: string): Pick<GroupItem, 'label' | 'items'> {
  const { width, padding } = NOTE;
  const words: TextItem = {
    ...{ type: 'text', id: textIdOf(id), x: padding, y: padding, width: width - 2 * padding },
    ...{ text, font: '16px/22px system-ui, sans-serif', color: INK },
    ...{ overflowWrap: 'anywhere', editable: true },
  };
  const height = Math.max(NOTE.height, measureText(words).height + 2 * padding);
  const paper = { x: 0, y: 0, width, height, radius: 4 };
  return {
    label: `Note: ${text.slice(0, 80)}`,
    items: [
      { type: 'box-shadow', ...paper, offsetY: 3, blur: 10, color: '#0004' },
      { type: 'rect', id: paperIdOf(id), ...paper, color: fill },
      words,
    ],
  };
}

/** A group, whose transform puts its middle at `center`. */
export function note(center: Point, text: string, { fill }: Color, scale = 1): GroupItem {
  const id = newId();
  const transform = placing(center, NOTE, scale);
  return { type: 'group', id, transform, ...noteFields(id, text, fill) };
}

/** The patch that fits a note to its text, and gives it another colour if there is one. */
export function refit({ id, items }: GroupItem, color?: Color): ItemPatch {
  const { text } = items.find((item) => item.id === textIdOf(id!)) as TextItem;
  const paper = items.find((item) => item.id === paperIdOf(id!)) as { color: string } | undefined;
  return noteFields(id!, text, color?.fill ?? paper?.color ?? COLORS.Yellow.fill);
}

export function recolor(item: DisplayItem, color: Color): ItemPatch {
  if (isNote(item)) return refit(item, color);
  if (item.type === 'polyline') return { stroke: color.stroke };
  return item.type === 'rect' || item.type === 'ellipse' ? color : {};
}

/** Scales something of this size, and puts its middle at `center`. */
export function placing(
  center: Point,
  size: { width: number; height: number },
  scale: number,
): DOMMatrix {
  const [x, y] = [center.x - (size.width * scale) / 2, center.y - (size.height * scale) / 2];
  return new DOMMatrix([scale, 0, 0, scale, x, y]);
}
