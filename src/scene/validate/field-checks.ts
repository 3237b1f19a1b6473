/**
 * Checks on single values. Each returns the value to keep, copied if the caller could change it
 * later, or throws a FieldProblem. The code that knows the item's name turns that into a TypeError.
 */
import type { Check, Checks } from '../../display-list/field-checks.js';
import { IS_SIMULATED_DOM } from '../../platform/simulated-dom.js';
import { sameValue } from './same-value.js';

export type { Check, Checks };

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
  /**
   * The path to the invalid part, such as `clip.width`. It is empty if the value itself is invalid.
   */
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

/**
 * Turns a FieldProblem into a TypeError that begins with `name`. Other errors are returned as they
 * are.
 */
export function named(error: unknown, name: string): unknown {
  if (!(error instanceof FieldProblem)) return error;
  return new TypeError(`${name}${error.field && `: ${error.field}`} ${error.message}`);
}

function inField(error: unknown, field: string): unknown {
  if (error instanceof FieldProblem) error.field = field + error.field.replace(/^(?!\[|$)/, '.');
  return error;
}

/** Runs a check on a part of a value, and adds the part's name to any problem that it throws. */
export function at<Value>(field: string, check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    throw inField(error, field);
  }
}

export function problem(field: string, message: string): FieldProblem {
  return Object.assign(new FieldProblem(message), { field });
}

/** Checks an argument, and throws a TypeError that begins with `name` if it is wrong. */
export function argument<Value>(name: string, check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    throw named(error, name);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Copies an object's fields through their checks. A field that is `undefined` counts as absent.
 * This runs for every item of a scene, so it copies in one step and writes only what a check
 * changes. `known` has passed the same checks, so a field that is equal there is reused unchecked.
 */
export function checkFields(
  value: unknown,
  { required, checks }: Schema,
  known?: object,
): Record<string, unknown> {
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
      const old = (known as Record<string, unknown> | undefined)?.[field];
      const kept = sameValue(old, given) ? old : rule.check(given);
      // Keep the old copy of an equal string, so that later comparisons are by reference and not in
      // full.
      if (kept !== given || kept === old) copy[field] = kept;
      if (rule.required) missing--;
    }
    // A class may keep a field in a getter, which is not copied.
    if (missing > 0) for (field of required) copy[field] ??= checks.get(field)!.check(value[field]);
  } catch (error) {
    throw inField(error, field);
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

export const boolean: Check<boolean> = (value) =>
  typeof value === 'boolean' ? value : expected('true or false', value);

export const positive: Check<number> = (value) =>
  coordinate(value) > 0 ? (value as number) : expected('more than 0', value);

export function oneOf(choices: readonly unknown[]): Check {
  return (value) =>
    choices.includes(value) ? value : expected(`one of ${choices.map(show).join(', ')}`, value);
}

export function orNull(check: Check): Check {
  return (value) => (value === null ? null : check(value));
}

/** Makes a check that returns a frozen copy of an array of `least` to `most` values. */
export function listOf(check: Check, least = 0, most = Infinity): Check<readonly unknown[]> {
  return (value) => {
    const values = array(ArrayBuffer.isView(value) ? Array.from(value as Float32Array) : value);
    if (values.length < least || values.length > most) {
      const range =
        least === most ? least : most === Infinity ? `${least} or more` : `${least} to ${most}`;
      throw new FieldProblem(`must have ${range} values, not ${values.length}`);
    }
    const copy: unknown[] = [];
    try {
      while (copy.length < values.length) copy.push(check(values[copy.length]));
    } catch (error) {
      throw inField(error, `[${copy.length}]`);
    }
    return Object.freeze(copy);
  };
}

/**
 * Makes a check that copies a list of numbers. A Float32Array or a Float64Array keeps its type, and
 * any other typed array becomes a Float64Array.
 */
export function numbers(stride: number, lengths = false): Check {
  return (value) => {
    const isTyped = ArrayBuffer.isView(value) && 'length' in value;
    if (!isTyped && !Array.isArray(value)) expected('a Float32Array or a list of numbers', value);
    const list = value as Float64Array;
    if (list.length % stride > 0)
      throw new FieldProblem(`must have a multiple of ${stride} values, not ${list.length}`);
    for (let index = 0; index < list.length; index++) {
      const each = list[index]!;
      if (!Number.isFinite(each) || (lengths && each < 0)) at(`[${index}]`, () => length(each));
    }
    if (!isTyped) return Object.freeze([...list]);
    return value instanceof Float32Array ? value.slice() : new Float64Array(list);
  };
}

/** Makes a check that accepts one value, or a list of values. */
export function oneOrList(check: Check, least: number, most: number): Check {
  const list = listOf(check, least, most);
  return (value) => (Array.isArray(value) ? list(value) : check(value));
}

/**
 * Makes a check that returns a frozen copy of an object with these fields. A DOMRect counts as its
 * `x`, `y`, `width` and `height`.
 */
export function record(required: Checks, optional: Checks = {}): Check<Record<string, unknown>> {
  const rules = schema(required, optional);
  return (value) => {
    const { x, y, width, height } = Object(value) as DOMRectReadOnly;
    return Object.freeze(
      checkFields(
        !IS_SIMULATED_DOM && value instanceof DOMRectReadOnly ? { x, y, width, height } : value,
        rules,
      ),
    );
  };
}

/** Makes a check that picks one of `checks` by the object's `type`. */
export function byType(checks: Checks): Check {
  const type = oneOf(Object.keys(checks));
  return (value) => {
    if (!isRecord(value)) expected('an object', value);
    return checks[at('type', () => type(value.type)) as string]!(value);
  };
}

export const RECT_CHECKS = { x: coordinate, y: coordinate, width: length, height: length };

export const rect = record(RECT_CHECKS);
export const pair = listOf(coordinate, 2, 2);
