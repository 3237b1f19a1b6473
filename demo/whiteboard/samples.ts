/** What the board starts with, and a crowd of cards to try it on. */
import type { DisplayItem, Point } from '../../components/layer-view/define.js';
import { connector } from './connectors.js';
import { COLORS, line, newId, note, shape } from './things.js';

const ORIGIN = { x: 0, y: 0 };

export function firstThings(): DisplayItem[] {
  const idea = note({ x: 110, y: 80 }, 'Double-click a note, and write in it.', COLORS.Yellow);
  const plan = shape('rect', { x: 330, y: 30, width: 170, height: 100 }, COLORS.Blue);
  const done = shape('ellipse', { x: 340, y: 250, width: 150, height: 110 }, COLORS.Green);
  const tip = note({ x: 110, y: 300 }, 'Drag a shape, and its arrows follow.', COLORS.Red);
  const join = (from: DisplayItem, to: DisplayItem): DisplayItem =>
    connector(ORIGIN, ORIGIN, { from: from.id, to: to.id }, COLORS.Grey);
  const loops = Array.from({ length: 120 }, (_, at) => ({
    x: 40 + at * 1.2 + 12 * Math.cos(at / 4),
    y: 190 + 12 * Math.sin(at / 4),
  }));
  return [
    idea,
    plan,
    done,
    tip,
    line('Drawing', loops, COLORS.Blue),
    join(idea, plan),
    join(plan, done),
    join(done, tip),
  ];
}

/** 160 across and 125 down, from `corner`. */
export function crowd(corner: Point): DisplayItem[] {
  const [batch, colors] = [newId(), Object.values(COLORS)];
  return Array.from({ length: 20_000 }, (_, at) => {
    const [column, row] = [at % 160, Math.floor(at / 160)];
    const wave = 2 + Math.sin(column / 9) + Math.sin(row / 7 + column / 23);
    return {
      ...{ type: 'rect', id: `${batch} ${at}`, x: corner.x + column * 120, y: corner.y + row * 80 },
      ...{ width: 104, height: 64, radius: 8, color: colors[Math.round(wave)]!.fill },
    };
  });
}
