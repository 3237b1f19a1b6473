/**
 * Checks on values that are written in CSS's or SVG's syntax. A simulated DOM cannot parse CSS, so
 * there any CSS syntax is accepted.
 */
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import { lift, lower, type Matrix3d } from '../../geometry/matrix3d.js';
import { IS_SIMULATED_DOM } from '../../platform/simulated-dom.js';
import { fontSizes } from '../../display-list/font-shorthand.js';
import { boundsOfPath } from '../../display-list/paths.js';
import type { ResolvedPaint } from '../../display-list/shapes.js';
import type { Paint, Transform } from '../display-item.js';
import { exactTransform } from './exact-transform.js';
import { expected, FieldProblem, isRecord, string, type Check } from './field-checks.js';

const MAX_REMEMBERED = 10_000;

/** Matches values that depend on an element. A view resolves them in colours, and nowhere else. */
const THEMED = /\b(?:var|light-dark)\(|currentcolor/i;
const NEEDS_CASCADE = /\b(?:env|attr)\(|^\s*(?:inherit|initial|unset|revert(?:-layer)?)\s*$/i;

export const isThemed = (value: string): boolean => THEMED.test(value);

/** Whether any colour so far has been themed. Until one is, no view looks for them. */
export let anyThemed = false;

/**
 * Makes a check for a CSS property. It caches valid values, since a scene repeats a few values many
 * times and parsing CSS is slow.
 */
function cssValue(
  property: string,
  what: string,
  alsoValid?: (value: string) => unknown,
): Check<string> {
  const valid = new Set<unknown>();
  return (value) => {
    if (valid.has(value)) return value as string;
    const parses = typeof value === 'string' && (IS_SIMULATED_DOM || CSS.supports(property, value));
    if (!parses || NEEDS_CASCADE.test(value) || (alsoValid && !alsoValid(value))) {
      expected(what, value);
    }
    if (isThemed(value)) anyThemed = property === 'color' || expected(what, value);
    if (valid.size >= MAX_REMEMBERED) valid.clear();
    valid.add(value);
    return value;
  };
}

export const color = cssValue('color', 'a CSS colour');
export const font = cssValue('font', 'a CSS font sized in px or pt, like "12px serif"', fontSizes);
export const cursor = cssValue('cursor', 'a CSS cursor');

export const pathData: Check = (value) => {
  try {
    boundsOfPath(string(value));
  } catch (error) {
    if (error instanceof SyntaxError)
      throw new FieldProblem(`must be SVG path data, but ${error.message}`);
    throw error;
  }
  return value;
};

/**
 * Replaces `perspective(none)`, on which DOMMatrix crashes Chromium's process. The text is first
 * normalized through a style, so that every spelling is caught.
 */
function withoutNoPerspective(text: string): string {
  if (!/none|\\/i.test(text) || text === 'none') return text;
  const { style } = document.createElement('div');
  style.transform = text;
  return (style.transform || text).replaceAll('perspective(none)', 'scale(1)');
}

function parseTransform(value: unknown): DOMMatrixReadOnly {
  try {
    if (typeof value === 'string') return new DOMMatrixReadOnly(withoutNoPerspective(value));
    if (isRecord(value) && 'm44' in value) return DOMMatrixReadOnly.fromMatrix(value);
  } catch {
    // Reported below.
  }
  return expected('a CSS transform in absolute units, or a DOMMatrix', value);
}

/**
 * Returns a matrix's 16 numbers. A 2D matrix avoids `toFloat64Array()`, which is slow when a scene
 * has very many transforms.
 */
function valuesOf(matrix: DOMMatrixReadOnly): Matrix3d {
  const { a, b, c, d, e, f } = matrix;
  return matrix.is2D ? lift([a, b, c, d, e, f]) : [...matrix.toFloat64Array()];
}

export const transform: Check<Transform> = (value) => {
  if (IS_SIMULATED_DOM) return value as Transform;
  const matrix = parseTransform(value);
  const kept = typeof value === 'string' ? value : matrix;
  return matrix3dOf(kept).every(Number.isFinite) ? kept : expected('made of finite numbers', value);
};

export const flatTransform: Check<Transform> = (value) => {
  const kept = transform(value);
  return lower(matrix3dOf(kept)) ? kept : expected('a 2D transform', value);
};

/**
 * Caches the last transform, which is read several times in a row as it is checked and resolved.
 */
let last: { readonly checked: Transform; readonly matrix: Matrix3d } | undefined;

/**
 * Returns a checked transform as 16 numbers. Tiny values become 0, since a quarter or a half turn
 * leaves rounding errors where zeros should be.
 */
export function matrix3dOf(checked: Transform): Matrix3d {
  if (IS_SIMULATED_DOM) return lift(IDENTITY);
  if (last?.checked === checked) return last.matrix;
  const values =
    typeof checked === 'string'
      ? exactTransform(checked, (text) => valuesOf(parseTransform(text)))
      : valuesOf(checked);
  last = { checked, matrix: values.map((value) => (Math.abs(value) < 1e-15 ? 0 : value)) };
  return last.matrix;
}

export function matrixOf(checked: Transform | undefined): Matrix {
  return (checked !== undefined && lower(matrix3dOf(checked))) || IDENTITY;
}

/** A checked paint, with its transform as numbers. */
export function paintOf(paint: Paint): ResolvedPaint {
  if (typeof paint === 'string' || paint.transform === undefined) return paint;
  const { transform, ...rest } = paint;
  return { ...rest, matrix: matrixOf(transform) };
}
