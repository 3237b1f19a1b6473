/**
 * Reads back where the browser put the characters of a `text`, and groups them into the longest
 * runs that a canvas can draw with the same spacing.
 */
import type { Point } from '../../geometry/box.js';
import { IS_GECKO, IS_WEBKIT } from '../../platform/engine.js';
import { Inexpressible } from './report.js';
import type { Sandbox } from './sandbox.js';
import { textNodesIn } from './text-spaces.js';
import { rotation } from './values.js';

/**
 * The limit on a text's length times the number of pieces measured in it. The browser takes time in
 * proportion to the length to give the position of any one character.
 */
const MAX_WORK = 5_000_000;

const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u202b\u202e\u2067]|[\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

export const UNPLACED = 'the browser does not say where its characters are';

/** Matches two letters of a cursive script, whose shapes depend on each other. */
const CURSIVE_PAIR = /^(?=\p{L}{2})[\p{sc=Arabic}\p{sc=Syriac}]{2}/u;

/** Characters of one element that follow one another along a straight line. */
export interface Run {
  readonly element: Element;
  text: string;
  /** The index of the run's first character in the whole text. */
  readonly index: number;
  /**
   * Where the run's first character begins, and where its last ends. For right-to-left text, `end`
   * is on the left.
   */
  readonly start: Point;
  end: Point;
  /** The run's angle, in degrees. */
  readonly angle: number;
}

export const isVertical = ({ writingMode }: CSSStyleDeclaration): boolean =>
  /^(vertical|sideways|tb)/.test(writingMode);

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

function anyUpTo(text: Element, element: Element, test: (each: Element) => boolean): boolean {
  return test(element) || (element !== text && anyUpTo(text, element.parentElement!, test));
}

/** Whether the element spaces its characters differently from a canvas. */
function spacesLetters(element: Element): boolean {
  const spreads =
    element.hasAttribute('textLength') &&
    element.getAttribute('lengthAdjust') !== 'spacingAndGlyphs';
  return spreads || element.localName === 'textPath';
}

function placesLetters(element: Element): boolean {
  const listed = (name: string): boolean => /\S[\s,]+\S/.test(element.getAttribute(name) ?? '');
  return element.hasAttribute('rotate') || ['x', 'y', 'dx', 'dy'].some(listed);
}

const graphemes = new Intl.Segmenter();

/**
 * Splits a text node into pieces that must each be measured, and says whether pieces that touch may
 * be merged.
 */
function piecesOf(node: Text, text: Element, style: CSSStyleDeclaration): [string[], boolean] {
  const { data, parentElement } = node;
  const letters = (): string[] => Array.from(graphemes.segment(data), ({ segment }) => segment);
  const joined = RIGHT_TO_LEFT.test(data);
  if (anyUpTo(text, parentElement!, spacesLetters) || style.fontKerning === 'none')
    return [letters(), joined];
  if (
    joined ||
    style.direction === 'rtl' ||
    isVertical(style) ||
    anyUpTo(text, parentElement!, placesLetters)
  )
    return [letters(), true];
  return [parseFloat(style.wordSpacing) ? data.split(/(?<= )/) : [data], false];
}

/**
 * Returns how far a run advances along its baseline. The result is negative for right-to-left text,
 * and 0 for upright letters in vertical text.
 */
export function advanceOf({ start, end, angle }: Run): number {
  const [cos, sin] = rotation(angle);
  const advance = (end.x - start.x) * cos + (end.y - start.y) * sin;
  return Math.abs(advance) < distance(start, end) / 2 ? 0 : advance;
}

/** Whether `next` starts at the end of `run`, and goes in the same direction. */
function continues(run: Run, next: Run): boolean {
  const onward = advanceOf(run) * advanceOf(next) > 0 || distance(next.start, next.end) === 0;
  return onward && run.angle === next.angle && distance(run.end, next.start) < 0.02;
}

/**
 * Whether a run falls off the end of its text path. Such characters still report a position, but a
 * hit test there does not find them. Firefox puts them over the last character that fits. WebKit
 * does not count them at all.
 */
function fallsOff(text: SVGTextElement, { element, index }: Run): boolean {
  if (IS_WEBKIT || !element.closest('textPath')) return false;
  const { x, y, width, height } = text.getExtentOfChar(index);
  const middle = { x: x + width / 2, y: y + height / 2 };
  const found = text.getCharNumAtPosition(
    Object.assign(text.ownerSVGElement!.createSVGPoint(), middle),
  );
  return width + height === 0 || found < (IS_GECKO ? index : 0);
}

export function runsOf(text: SVGTextElement, sandbox: Sandbox): Run[] {
  const nodes = textNodesIn(text, sandbox).filter(({ length }) => length > 0);
  const count = text.getNumberOfChars();
  if (count === 0) return [];
  if (nodes.reduce((sum, { length }) => sum + length, 0) !== count)
    throw new Inexpressible(UNPLACED);

  const runs: Run[] = [];
  let [index, work] = [0, 0];
  for (const node of nodes) {
    const element = node.parentElement!;
    const [pieces, mayJoin] = piecesOf(node, text, sandbox.styleOf(element));
    if ((work += pieces.length * count) > MAX_WORK)
      throw new Inexpressible('it places too many characters one by one');
    let last: Run | undefined;
    for (const piece of pieces) {
      const [start, end] = [
        text.getStartPositionOfChar(index),
        text.getEndPositionOfChar(index + piece.length - 1),
      ];
      const run = { element, text: piece, index, start, end, angle: text.getRotationOfChar(index) };
      index += piece.length;
      if (fallsOff(text, run)) continue;
      // The characters of a ligature all report the ligature's position.
      const ligated = last && distance(last.end, end) < 1e-3 && distance(start, end) > 0;
      if (last && (ligated || (mayJoin && continues(last, run))))
        Object.assign(last, { text: last.text + piece, end });
      else if (last && CURSIVE_PAIR.test(last.text.at(-1) + piece))
        throw new Inexpressible('its joined letters are placed one by one');
      else runs.push((last = run));
    }
  }
  return runs;
}
