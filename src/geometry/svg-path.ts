/** Reads SVG path data as lines and cubic curves, in absolute coordinates and at full precision. */
import { IDENTITY, type Matrix } from './matrix.js';

export interface PathSink {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void;
  /** Closes the subpath. The line back to its start has already been passed to `lineTo`. */
  close(): void;
  /** Called at the end of each command. An arc is one command, but several curves. */
  vertex?(): void;
}

/** A function that sends a path's segments to a sink. */
export type Trace = (sink: PathSink) => void;

/** A sink that passes a path on to another, transformed. */
export function transformedSink(sink: PathSink, matrix: Matrix): PathSink {
  if (matrix === IDENTITY) return sink;
  const [a, b, c, d, e, f] = matrix;
  const at = (x: number, y: number): [number, number] => [a * x + c * y + e, b * x + d * y + f];
  return {
    moveTo: (x, y) => sink.moveTo(...at(x, y)),
    lineTo: (x, y) => sink.lineTo(a * x + c * y + e, b * x + d * y + f),
    curveTo: (x1, y1, x2, y2, x, y) => sink.curveTo(...at(x1, y1), ...at(x2, y2), ...at(x, y)),
    close: () => sink.close(),
  };
}

const COMMANDS = 'mlhvcsqtaz';
const [COMMA, DOT, MINUS, PLUS, ZERO, LOWER_E] = [44, 46, 45, 43, 48, 101];

/** A double holds this many digits exactly, so one division rounds them as `Number` would. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** A cubic curve strays from an arc this long by less than a hundred millionth of the radius. */
const ARC_STEP = Math.PI / 12;

class Scanner {
  readonly #data: string;
  #at = 0;

  constructor(data: string) {
    this.#data = data;
  }

  /** The grammar has no comma before a command or at the end, but Chromium and WebKit draw such paths. */
  atEnd(): boolean {
    return this.#nextToken() >= this.#data.length;
  }

  command(): string | undefined {
    const at = this.#nextToken();
    const code = this.#data.charCodeAt(at);
    if (code < 65 || code > 122 || !COMMANDS.includes(String.fromCharCode(code | 32)))
      return undefined;
    this.#at = at + 1;
    return this.#data[at];
  }

  flag(): boolean {
    const at = this.#nextToken();
    const digit = this.#digitAt(at);
    if (digit !== 0 && digit !== 1) this.fail('a flag');
    this.#at = at + 1;
    return digit === 1;
  }

  number(): number {
    const data = this.#data;
    const start = this.#nextToken();
    const sign = data.charCodeAt(start);
    let at = sign === MINUS || sign === PLUS ? start + 1 : start;
    let [value, digits, decimals] = [0, 0, 0];
    for (; this.#digitAt(at) >= 0; digits++) value = value * 10 + this.#digitAt(at++);
    if (this.#codeAt(at) === DOT && this.#digitAt(at + 1) >= 0)
      for (at++; this.#digitAt(at) >= 0; decimals++) value = value * 10 + this.#digitAt(at++);
    if (digits + decimals === 0) this.fail('a finite number');
    const end = (this.#at = this.#afterExponent(at));
    if (end === at && digits + decimals <= EXACT_DIGITS)
      return (sign === MINUS ? -value : value) / POWERS_OF_TEN[decimals]!;
    value = Number(data.slice(start, end));
    return Number.isFinite(value) ? value : this.fail('a finite number');
  }

  fail(wanted: string): never {
    throw new SyntaxError(`${wanted} is missing at character ${this.#at + 1}`);
  }

  #codeAt(at: number): number {
    return at < this.#data.length ? this.#data.charCodeAt(at) : 0;
  }

  /** Returns the value of the digit at `at`, or a negative number if that is not a digit. */
  #digitAt(at: number): number {
    const digit = this.#codeAt(at) - ZERO;
    return digit <= 9 ? digit : -1;
  }

  #afterExponent(from: number): number {
    if ((this.#codeAt(from) | 32) !== LOWER_E) return from;
    const sign = this.#codeAt(from + 1);
    let at = sign === MINUS || sign === PLUS ? from + 2 : from + 1;
    if (this.#digitAt(at) < 0) return from;
    while (this.#digitAt(at) >= 0) at++;
    return at;
  }

  #nextToken(): number {
    const at = this.#afterSpace(this.#at);
    return this.#codeAt(at) === COMMA ? this.#afterSpace(at + 1) : at;
  }

  #afterSpace(from: number): number {
    for (let at = from; ; at++) {
      const code = this.#codeAt(at);
      if (code !== 32 && ((code > 32 && code < 128) || !/\s/.test(this.#data[at] ?? ''))) return at;
    }
  }
}

/** Sends path data to `sink`. Throws a SyntaxError that gives the position of the first error. */
export function parsePath(data: string, sink: PathSink): void {
  const scan = new Scanner(data);
  let [x, y, startX, startY, controlX, controlY] = [0, 0, 0, 0, 0, 0];
  let [command, kind] = ['', ''];
  while (!scan.atEnd()) {
    const previous = kind;
    command = scan.command() ?? (previous && previous !== 'z' ? command : scan.fail('a command'));
    kind = String.fromCharCode(command.charCodeAt(0) | 32);
    if (!previous && kind !== 'm') throw new SyntaxError('it does not begin with M');
    if (previous === 'z' && kind !== 'm') sink.moveTo(x, y);
    const baseX = command === kind ? x : 0;
    const baseY = command === kind ? y : 0;
    if (kind === 'l' || kind === 'h' || kind === 'v') {
      if (kind !== 'v') x = baseX + scan.number();
      if (kind !== 'h') y = baseY + scan.number();
      sink.lineTo(x, y);
    } else if (kind === 'm') {
      sink.moveTo((startX = x = baseX + scan.number()), (startY = y = baseY + scan.number()));
      // Further pairs are lines.
      command = command === kind ? 'l' : 'L';
    } else if (kind === 'z') {
      sink.lineTo((x = startX), (y = startY));
      sink.close();
    } else if (kind === 'a') {
      const arc: Arc = [scan.number(), scan.number(), scan.number(), scan.flag(), scan.flag()];
      traceArc(sink, arc, x, y, (x = baseX + scan.number()), (y = baseY + scan.number()));
    } else {
      const cubic = kind === 'c' || kind === 's';
      const given = kind === 'c' || kind === 'q';
      const mirrors = (cubic ? 'cs' : 'qt').includes(previous);
      const firstX = given ? baseX + scan.number() : mirrors ? 2 * x - controlX : x;
      const firstY = given ? baseY + scan.number() : mirrors ? 2 * y - controlY : y;
      controlX = cubic ? baseX + scan.number() : firstX;
      controlY = cubic ? baseY + scan.number() : firstY;
      const toX = baseX + scan.number();
      const toY = baseY + scan.number();
      // A quadratic curve is a cubic whose control points are two thirds of the way from each end
      // to the quadratic's control point.
      const back = cubic ? 0 : 1 / 3;
      sink.curveTo(
        firstX + (x - firstX) * back,
        firstY + (y - firstY) * back,
        controlX + (toX - controlX) * back,
        controlY + (toY - controlY) * back,
        (x = toX),
        (y = toY),
      );
    }
    sink.vertex?.();
  }
}

type Arc = readonly [rx: number, ry: number, degrees: number, large: boolean, sweep: boolean];

/**
 * Sends an arc to `sink` as cubic curves. It is computed in a space where the ellipse is a unit
 * circle, and the chord's midpoint is the origin.
 */
function traceArc(sink: PathSink, arc: Arc, x0: number, y0: number, x: number, y: number): void {
  const [radiusX, radiusY, degrees, large, sweep] = arc;
  if (x === x0 && y === y0) return;
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const u = ((x0 - x) * cos + (y0 - y) * sin) / 2 / Math.abs(radiusX);
  const v = ((y0 - y) * cos - (x0 - x) * sin) / 2 / Math.abs(radiusY);
  const half = Math.hypot(u, v);
  if (!(half > 0 && half < Infinity)) return sink.lineTo(x, y);
  // An ellipse that is too small for the chord grows to fit.
  const grown = Math.max(1, half);
  const [rx, ry, reach] = [Math.abs(radiusX) * grown, Math.abs(radiusY) * grown, half / grown];
  const aside = ((large === sweep ? -1 : 1) * Math.sqrt(1 - reach * reach)) / half;
  const [centerU, centerV] = [aside * v, -aside * u];
  const start = Math.atan2(v / grown - centerV, u / grown - centerU);
  const short = 2 * Math.asin(reach);
  const turn = (sweep ? 1 : -1) * (large ? 2 * Math.PI - short : short);
  const steps = Math.ceil(Math.abs(turn) / ARC_STEP);
  const handle = (4 / 3) * Math.tan(turn / steps / 4);
  /** A point of the circle, moved along its tangent. */
  const at = (step: number, along: number): [number, number] => {
    const angle = start + (turn * step) / steps;
    const across = (centerU + Math.cos(angle) - along * Math.sin(angle)) * rx;
    const down = (centerV + Math.sin(angle) + along * Math.cos(angle)) * ry;
    return [(x0 + x) / 2 + across * cos - down * sin, (y0 + y) / 2 + across * sin + down * cos];
  };
  for (let step = 1; step <= steps; step++) {
    const end: [number, number] = step < steps ? at(step, 0) : [x, y];
    sink.curveTo(...at(step - 1, handle), ...at(step, -handle), ...end);
  }
}
