/** How a kind of item declares its fields. It is handed the checks, since those need a page. */

/** Returns the value to keep, copied if the caller could change it later, or throws. */
export type Check<Value = unknown> = (value: unknown) => Value;

export type Checks = Readonly<Record<string, Check>>;

export interface Fields {
  readonly required: Checks;
  readonly optional?: Checks;
  /** Checks what no field can tell by itself. It may not depend on the fields in columns. */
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
    /** A copy of a typed array or a list of finite numbers, in whole sets of `stride`. `lengths` are 0 or more. */
    readonly numbers: (stride: number, lengths?: boolean) => Check;
    /** One value, or up to four clockwise from the top. */
    readonly sides: (check: Check) => Check;
    readonly record: (required: Checks, optional?: Checks) => Check;
    readonly byType: (checks: Checks) => Check;
    readonly checkText: (fields: Record<string, unknown>) => void;
    readonly expected: (what: string, value: unknown) => never;
    readonly problem: (field: string, message: string) => Error;
  };
