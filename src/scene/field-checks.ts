/**
 * Checks on single values. Each returns the value to keep, copied if the caller could change it
 * later, or throws a FieldProblem for whoever knows the item's name to report.
 */
import { IDENTITY, type Matrix } from '../geometry/matrix.js';
import { fontSizes } from '../render/font-shorthand.js';
import type { Clip, Transform } from './display-item.js';

export type Check<Value = unknown> = (value: unknown) => Value;

export type Checks = Readonly<Record<string, Check>>;

export interface Schema {
  readonly required: readonly string[];
  readonly checks: ReadonlyMap<string, { readonly check: Check; readonly required: boolean }>;
}

export function schema(required: Checks, optional: Checks): Schema {
  const rules = Object.entries({ ...required, ...optional }).map(
    ([name, check]) => [name, { check, required: name in required }] as const,
  );
  return { required: Object.keys(required), checks: new Map(rules) };
}

export class FieldProblem extends Error {
  /** Empty when the value itself is at fault, such as `clip.width` when a part is. */
  field = '';
}

const MAX_SHOWN_LENGTH = 60;

export function show(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(
      value.length > MAX_SHOWN_LENGTH ? `${value.slice(0, MAX_SHOWN_LENGTH)}…` : value,
    );
  }
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function expected(what: string, value: unknown): never {
  throw new FieldProblem(`must be ${what}, not ${show(value)}`);
}

/** Gives a FieldProblem the name of what was being checked. Any other error passes as it is. */
export function named(error: unknown, name: string): unknown {
  if (!(error instanceof FieldProblem)) return error;
  return new TypeError(`${name}${error.field && `: ${error.field}`} ${error.message}`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Copies an object's fields through their checks. A field that is `undefined` counts as absent.
 * This runs for every item of a scene, so it copies in one step and writes only what a check changes.
 */
export function checkFields(value: unknown, { required, checks }: Schema): Record<string, unknown> {
  if (!isRecord(value)) expected('an object', value);
  const copy = { ...value };
  let field = '';
  let missing = required.length;
  try {
    for (field in copy) {
      const given = copy[field];
      if (given === undefined) {
        delete copy[field];
        continue;
      }
      const rule = checks.get(field);
      if (!rule) throw new FieldProblem(`is not a known field (${[...checks.keys()].join(', ')})`);
      const kept = rule.check(given);
      if (kept !== given) copy[field] = kept;
      if (rule.required) missing--;
    }
    // A class may keep a field in a getter, which is not copied.
    if (missing > 0) for (field of required) copy[field] ??= checks.get(field)!.check(value[field]);
  } catch (error) {
    if (error instanceof FieldProblem)
      error.field = error.field ? `${field}.${error.field}` : field;
    throw error;
  }
  return copy;
}

export const coordinate: Check<number> = (value) =>
  Number.isFinite(value) ? (value as number) : expected('a finite number', value);

export const length: Check<number> = (value) =>
  coordinate(value) >= 0 ? (value as number) : expected('0 or more', value);

export const opacity: Check<number> = (value) =>
  typeof value === 'number' && value >= 0 && value <= 1
    ? value
    : expected('a number from 0 to 1', value);

export const string: Check<string> = (value) =>
  typeof value === 'string' ? value : expected('a string', value);

export const url: Check<string> = (value) =>
  string(value).trim() ? (value as string) : expected('a URL', value);

export const array: Check<unknown[]> = (value) =>
  Array.isArray(value) ? (value as unknown[]) : expected('an array', value);

export const id: Check = (value) =>
  typeof value === 'string' || Number.isFinite(value)
    ? value
    : expected('a string or a number', value);

const MAX_REMEMBERED = 10_000;

/** These take their meaning from an element, and a canvas in a worker has none. */
const NEEDS_ELEMENT =
  /\b(?:var|env|attr|light-dark)\(|currentcolor|^\s*(?:inherit|initial|unset|revert(?:-layer)?)\s*$/i;

/** A scene repeats a few values many times, and parsing CSS is slow. */
function cssValue(property: string, what: string, alsoValid?: (value: string) => unknown): Check {
  const valid = new Set<unknown>();
  return (value) => {
    if (valid.has(value)) return value;
    const parses = typeof value === 'string' && CSS.supports(property, value);
    if (!parses || NEEDS_ELEMENT.test(value) || (alsoValid && !alsoValid(value))) {
      expected(what, value);
    }
    if (valid.size >= MAX_REMEMBERED) valid.clear();
    valid.add(value);
    return value;
  };
}

export const color = cssValue('color', 'a CSS colour with no var() or currentcolor');
export const font = cssValue('font', 'a CSS font sized in px or pt, like "12px serif"', fontSizes);

export const RECT_CHECKS = { x: coordinate, y: coordinate, width: length, height: length };
const CLIP = schema(RECT_CHECKS, { radius: length });

export const clip: Check<Clip | null> = (value) => {
  if (value === null) return null;
  const { x, y, width, height } = value as DOMRectReadOnly;
  const fields = value instanceof DOMRectReadOnly ? { x, y, width, height } : value;
  return Object.freeze(checkFields(fields, CLIP)) as unknown as Clip;
};

function parseTransform(value: unknown): DOMMatrixReadOnly {
  try {
    if (typeof value === 'string') return new DOMMatrixReadOnly(value);
    if (isRecord(value) && 'm44' in value) return DOMMatrixReadOnly.fromMatrix(value);
  } catch {
    // Reported below.
  }
  return expected('a CSS transform in absolute units, or a DOMMatrix', value);
}

export const transform: Check<Transform> = (value) => {
  const matrix = parseTransform(value);
  if (!matrix.toFloat64Array().every(Number.isFinite)) expected('made of finite numbers', value);
  // `translate3d(x, y, 0)` is common, and flat.
  const { m13, m14, m23, m24, m31, m32, m34, m43, m33, m44 } = matrix;
  if (m13 || m14 || m23 || m24 || m31 || m32 || m34 || m43 || m33 !== 1 || m44 !== 1) {
    expected('a 2D transform', value);
  }
  return typeof value === 'string' ? value : matrix;
};

export function matrixOf(checked: Transform | undefined): Matrix {
  if (checked === undefined) return IDENTITY;
  const { a, b, c, d, e, f } = typeof checked === 'string' ? parseTransform(checked) : checked;
  return [a, b, c, d, e, f];
}
