/** Reads SVG path data for its bounds, which a worker has no other way to learn. A canvas draws it. */
import { Extent, type Box } from './box.js';

/** What each command takes: an `x` or `y` coordinate, another `n`umber, or a `f`lag. */
const ARGUMENTS: Readonly<Record<string, string>> = {
  m: 'xy',
  l: 'xy',
  h: 'x',
  v: 'y',
  c: 'xyxyxy',
  s: 'xyxy',
  q: 'xyxy',
  t: 'xy',
  a: 'nnnffxy',
  z: '',
};

/** The grammar has no comma before a command or at the end, but Chromium and WebKit draw such paths. */
const COMMAND = /\s*(?:,\s*)?([mlhvcsqtaz])/iy;
const NUMBER = /\s*(?:,\s*)?([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)/iy;
const FLAG = /\s*(?:,\s*)?([01])/y;
const END = /(\s*(?:,\s*)?$)/y;

/**
 * A box that holds the path and its control points. It may have no width or no height. Throws a
 * SyntaxError that gives the place of the first fault.
 */
export function pathBounds(data: string): Box {
  const extent = new Extent();
  const add = (x: number, y: number, reach = 0): void =>
    extent.add({ minX: x - reach, minY: y - reach, maxX: x + reach, maxY: y + reach });
  let at = 0;
  const read = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const match = pattern.exec(data);
    if (match) at = pattern.lastIndex;
    return match?.[1];
  };
  const fail = (wanted: string): never => {
    throw new SyntaxError(`${wanted} is missing at character ${at + 1}`);
  };

  let [x, y, startX, startY, controlX, controlY] = [0, 0, 0, 0, 0, 0];
  let command = '';
  while (read(END) === undefined) {
    const previous = command.toLowerCase();
    command = read(COMMAND) ?? (ARGUMENTS[previous] ? command : fail('a command'));
    const kind = command.toLowerCase();
    if (!previous && kind !== 'm') throw new SyntaxError('it does not begin with M');
    const [fromX, fromY] = [x, y];
    const [baseX, baseY] = command === kind ? [x, y] : [0, 0];
    const smooth =
      (kind === 's' && /[cs]/.test(previous)) || (kind === 't' && /[qt]/.test(previous));
    [controlX, controlY] = smooth ? [2 * x - controlX, 2 * y - controlY] : [x, y];
    if (smooth) add(controlX, controlY);

    const numbers: number[] = [];
    [...ARGUMENTS[kind]!].forEach((role, index) => {
      const value = Number(read(role === 'f' ? FLAG : NUMBER));
      if (!Number.isFinite(value)) fail(role === 'f' ? 'a flag' : 'a finite number');
      numbers.push(value);
      if (role === 'x' && index > 0) [controlX, controlY] = [x, y];
      if (role === 'x') x = baseX + value;
      if (role === 'y') y = baseY + value;
      if (role === 'y' || kind === 'h') add(x, y);
    });

    if (kind === 'a') {
      add((fromX + x) / 2, (fromY + y) / 2, arcReach(numbers, x - fromX, y - fromY));
    } else if (kind === 'z') {
      [x, y] = [startX, startY];
    } else if (kind === 'm') {
      [startX, startY] = [x, y];
      // Further pairs are lines.
      command = command === kind ? 'l' : 'L';
    }
  }
  const { minX, minY, maxX, maxY } = extent;
  if (command && !Number.isFinite(maxX - minX + (maxY - minY)))
    throw new SyntaxError('its numbers are too large');
  return extent;
}

/** How far an arc can be from the middle of its chord. */
function arcReach([rx = 0, ry = 0, degrees = 0, large]: number[], dx: number, dy: number): number {
  if (rx === 0 || ry === 0) return 0;
  const angle = (degrees * Math.PI) / 180;
  // Half the chord, where the ellipse is a unit circle. Past 1, the ellipse grows to fit.
  const half =
    Math.hypot(
      (dx * Math.cos(angle) + dy * Math.sin(angle)) / rx,
      (dy * Math.cos(angle) - dx * Math.sin(angle)) / ry,
    ) / 2;
  const unit = large && half < 1 ? 1 + Math.sqrt(1 - half * half) : half;
  return unit * Math.max(Math.abs(rx), Math.abs(ry));
}
