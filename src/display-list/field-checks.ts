/**
 * The types with which an `ItemKind` declares its fields. The check functions are passed to the
 * kind, and not imported by it, because they need a DOM and kinds also run in the worker.
 */

/** Returns the value to keep, copied if the caller could change it later, or throws. */
export type Check<Value = unknown> = (value: unknown) => Value;

export type Checks = Readonly<Record<string, Check>>;

export interface Fields {
  readonly required: Checks;
  readonly optional?: Checks;
  /**
   * Checks the rules that involve several fields. It must not depend on the fields that are stored
   * in columns.
   */
  readonly together?: (fields: Record<string, unknown>) => void;
}

type Named =
  | 'boolean'
  | 'string'
  | 'url'
  | 'urlOrBlob'
  | 'color'
  | 'pathData'
  | 'pair'
  | 'radius'
  | 'runs'
  | 'opacity'
  | 'flatTransform';

export type FieldChecks = Readonly<Record<Named, Check>> &
  Readonly<Record<'coordinate' | 'length' | 'positive', Check<number>>> &
  Readonly<Record<'box' | 'shadow' | 'textOptions' | 'shapeStyle', Checks>> & {
    readonly oneOf: (choices: readonly unknown[]) => Check;
    readonly listOf: (check: Check, least: number, most: number) => Check;
    readonly oneOrList: (check: Check, least: number, most: number) => Check;
    /**
     * Makes a check that copies a typed array or a list of finite numbers, whose length must be a
     * multiple of `stride`. With `lengths`, no number may be negative.
     */
    readonly numbers: (stride: number, lengths?: boolean) => Check;
    /** Makes a check that accepts one value, or a list of up to four, clockwise from the top. */
    readonly sides: (check: Check) => Check;
    readonly record: (required: Checks, optional?: Checks) => Check;
    readonly byType: (checks: Checks) => Check;
    readonly checkText: (fields: Record<string, unknown>) => void;
    readonly expected: (what: string, value: unknown) => never;
    readonly problem: (field: string, message: string) => Error;
  };
