/** What is on the whiteboard. Each thing is a group that its transform places, so it moves as one. */
import type { DisplayItem, GroupItem, ItemId } from '../components/layer-view/define.js';

const [COLUMNS, ROWS] = [160, 125];
const CARD = { x: 0, y: 0, width: 132, height: 88, radius: 10 };
const PITCH = { x: 152, y: 108 };
const PHOTO_EVERY = 13;
const TASKS = [
  'Sketch',
  'Review',
  'Measure',
  'Draft',
  'Ship',
  'Test',
  'Plan',
  'Polish',
  'Research',
];

const NUMBERS = [...Array(COLUMNS * ROWS).keys()];

function thing(id: ItemId, label: string, x: number, y: number, items: DisplayItem[]): GroupItem {
  return {
    type: 'group',
    id,
    label,
    cursor: 'move',
    transform: new DOMMatrix([1, 0, 0, 1, x, y]),
    items,
  };
}

function placeOf(n: number): [x: number, y: number] {
  return [(n % COLUMNS) * PITCH.x, Math.floor(n / COLUMNS) * PITCH.y];
}

function card(n: number): GroupItem {
  const [x, y] = placeOf(n);
  const hue = 230 + 90 * Math.sin(x / 900) + 70 * Math.sin(y / 700 + x / 2600);
  const title = TASKS[(n + Math.floor(n / COLUMNS) * 4) % TASKS.length]!;
  const font = '600 14px/22px system-ui, sans-serif';
  return thing(n, `${title} ${n + 1}`, x, y, [
    { type: 'rect', ...CARD, color: `hsl(${Math.round(hue)} 75% ${78 + (n % 3) * 3}%)` },
    { type: 'text', x: 12, y: 11, text: `${title}\n#${n + 1}`, font, color: '#1d1d33' },
  ]);
}

export const cards = (): GroupItem[] => NUMBERS.map(card);

/** The cards that show the gallery's photos, with what each then holds. */
export function photoCards(urls: readonly string[]): [id: number, items: DisplayItem[]][] {
  return NUMBERS.filter((n) => n % PHOTO_EVERY === 2).map((n, index) => [
    n,
    [{ type: 'image', ...CARD, fit: 'cover', src: urls[index % urls.length]! }],
  ]);
}

/** A print with a white edge, whose middle is at `center`. */
export function print(id: ItemId, name: string, src: string, center: DOMPoint): GroupItem {
  const paper = { x: 0, y: 0, width: 260, height: 200, radius: 4 };
  return thing(id, name, center.x - paper.width / 2, center.y - paper.height / 2, [
    { type: 'box-shadow', ...paper, offsetY: 6, blur: 18, color: '#0006' },
    { type: 'rect', ...paper, color: '#fff' },
    { type: 'image', x: 10, y: 10, width: 240, height: 180, fit: 'cover', src },
  ]);
}
