/**
 * Stores a path so that just its part in a given box can be extracted. A canvas strokes, dashes and
 * hit-tests a whole path for any one pixel, and rounds it to 32-bit floats. An outline avoids both.
 */
import { encloses, Extent, misses, widen, type Box } from './box.js';
import { bulgeOf, halves, hullOf, lengthOf, type Cubic } from './cubic.js';
import type { PathSink } from './svg-path.js';

/** This many segments share a bounding box, so that they can be skipped together. */
const BLOCK_SEGMENTS = 32;

/** After this many halvings, a piece is shorter than the precision of a double. */
const MAX_HALVINGS = 60;

/** Bit flags for which ends of its segment a piece includes. */
const [START, END] = [1, 2];

/** A run of consecutive segments. */
interface Block {
  /**
   * The start point, and then six numbers for each segment. A line has NaN for its control points.
   */
  readonly numbers: number[];
  readonly box: Extent;
  length: number | undefined;
}

interface Subpath {
  readonly blocks: Block[];
  closed: boolean;
}

/** A stretch of a path, as straight pieces. */
export interface Polyline {
  /** The x and y of each point. */
  readonly points: number[];
  readonly closed: boolean;
}

/**
 * Called with the end point of each of a subpath's pieces, in order. If `seen` is false, the piece
 * lies wholly to one side of the box.
 */
type Visitor = (x: number, y: number, seen: boolean, length: number) => void;

function eachSegment({ numbers }: Block, visit: (curve: Cubic, straight: boolean) => void): void {
  for (let at = 0; at + 2 < numbers.length; at += 6) {
    const [x0, y0, x, y] = [numbers[at]!, numbers[at + 1]!, numbers[at + 6]!, numbers[at + 7]!];
    const straight = Number.isNaN(numbers[at + 2]);
    const curve = straight ? [x0, y0, x0, y0, x, y, x, y] : numbers.slice(at, at + 8);
    visit(curve as unknown as Cubic, straight);
  }
}

function spanOf(curve: Cubic, straight: boolean): number {
  const chord = Math.hypot(curve[6] - curve[0], curve[7] - curve[1]);
  return straight ? chord : lengthOf(curve, (chord + bulgeOf(curve)) * 1e-9);
}

function blockLength(block: Block): number {
  let length = 0;
  eachSegment(block, (curve, straight) => (length += spanOf(curve, straight)));
  return length;
}

/** An outline is built through its `PathSink` methods, and can be added to at any time. */
export class Outline implements PathSink {
  readonly #subpaths: Subpath[] = [];
  #block!: Block;

  moveTo(x: number, y: number): void {
    this.#subpaths.push({ blocks: [], closed: false });
    this.#begin(x, y);
  }

  lineTo(x: number, y: number): void {
    this.curveTo(NaN, NaN, NaN, NaN, x, y);
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    const { numbers } = this.#block;
    if (numbers.length > BLOCK_SEGMENTS * 6) this.#begin(numbers.at(-2)!, numbers.at(-1)!);
    this.#block.length = undefined;
    this.#hold(x1, y1);
    this.#hold(x2, y2);
    this.#hold(x, y);
  }

  close(): void {
    this.#subpaths.at(-1)!.closed = true;
  }

  /** Polygons that wind around each point of `area` as the path does, to within `tolerance`. */
  fillIn(area: Box, tolerance: number): Polyline[] {
    const near = around(area);
    return this.#subpaths.flatMap((subpath) => {
      const [x, y] = subpath.blocks[0]!.numbers as [number, number];
      const points: number[] = [];
      let anySeen = false;
      const visit: Visitor = (x, y, seen) => {
        anySeen ||= seen;
        points.push(
          Math.min(near.maxX, Math.max(near.minX, x)),
          Math.min(near.maxY, Math.max(near.minY, y)),
        );
      };
      visit(x, y, false, 0);
      walk(subpath.blocks, area, tolerance, false, visit);
      const [endX, endY] = subpath.blocks.at(-1)!.numbers.slice(-2) as [number, number];
      follow([endX, endY, endX, endY, x, y, x, y], true, area, near, tolerance, false, visit);
      // Three points outside the area, of which the last repeats the first, enclose nothing.
      return anySeen || points.length > 6 ? [{ points, closed: true }] : [];
    });
  }

  /**
   * Returns the stretches of the path that pass through `area`. Each ends outside the area, or
   * where its subpath does. Given the `period` of a dash pattern, each starts with an extra segment
   * outside the area, whose length gives the pattern the right phase.
   */
  strokeIn(area: Box, tolerance: number, period: number): Polyline[] {
    return this.#subpaths.flatMap(({ blocks, closed }): Polyline[] => {
      let [lastX, lastY] = blocks[0]!.numbers as [number, number];
      const lines: number[][] = [];
      let points: number[] | undefined;
      let [phase, pieces, fromStart] = [0, 0, false];
      walk(blocks, area, tolerance, period > 0, (x, y, seen, length) => {
        if (pieces++ === 0) fromStart = seen;
        if (!seen) points = undefined;
        else if (points) points.push(x, y);
        else lines.push((points = [...leadIn(area, lastX, lastY, phase), lastX, lastY, x, y]));
        lastX = x;
        lastY = y;
        if (period > 0) phase = (phase + length) % period;
      });
      if (closed && fromStart && points) {
        // A closed subpath has a join at its start. The dash pattern restarts there, so a dashed
        // line is continued only just past the join.
        if (lines.length === 1) return [{ points, closed }];
        const [x, y, nextX, nextY] = lines[0] as [number, number, number, number];
        if (period > 0) points.push(x + (nextX - x) / 1000, y + (nextY - y) / 1000);
        else for (const value of lines.shift()!.slice(2)) points.push(value);
      }
      return lines.map((each) => ({ points: each, closed: false }));
    });
  }

  #begin(x: number, y: number): void {
    this.#block = { numbers: [], box: new Extent(), length: undefined };
    this.#subpaths.at(-1)!.blocks.push(this.#block);
    this.#hold(x, y);
  }

  #hold(x: number, y: number): void {
    this.#block.numbers.push(x, y);
    if (!Number.isNaN(x)) this.#block.box.add({ minX: x, minY: y, maxX: x, maxY: y });
  }
}

/**
 * Given a point outside `area`, returns the point that lies `length` further away from the area.
 */
function leadIn(area: Box, x: number, y: number, length: number): number[] {
  if (length === 0) return [];
  if (x < area.minX || x > area.maxX) return [x < area.minX ? x - length : x + length, y];
  return [x, y < area.minY ? y - length : y + length];
}

/** Returns a box around `area`. Visible pieces are subdivided until they fit inside it. */
function around(area: Box): Box {
  return widen(area, Math.max(area.maxX - area.minX, area.maxY - area.minY));
}

function walk(
  blocks: readonly Block[],
  area: Box,
  tolerance: number,
  measures: boolean,
  visit: Visitor,
): void {
  const near = around(area);
  for (const block of blocks) {
    const { numbers, box } = block;
    if (misses(box, area)) {
      const length = measures ? (block.length ??= blockLength(block)) : 0;
      visit(numbers[numbers.length - 2]!, numbers[numbers.length - 1]!, false, length);
    } else {
      eachSegment(block, (curve, straight) =>
        follow(curve, straight, area, near, tolerance, measures, visit),
      );
    }
  }
}

/** Halves a segment until each piece is outside `area`, or is flat and inside `near`. */
function follow(
  curve: Cubic,
  straight: boolean,
  area: Box,
  near: Box,
  tolerance: number,
  measures: boolean,
  visit: Visitor,
  depth = 0,
  ends = START | END,
): void {
  const hull = hullOf(curve);
  const seen = !misses(hull, area);
  // A cap or a join takes its direction from the piece at the end.
  const flat = straight || bulgeOf(curve) <= tolerance / (ends ? 1000 : 1);
  const done = !seen || (flat && encloses(near, hull));
  if (done || depth === MAX_HALVINGS)
    return visit(curve[6], curve[7], seen, measures ? spanOf(curve, straight) : 0);
  const [first, second] = halves(curve);
  follow(first, straight, area, near, tolerance, measures, visit, depth + 1, ends & START);
  follow(second, straight, area, near, tolerance, measures, visit, depth + 1, ends & END);
}
