/** Reads the size, the line height and the families from a CSS `font` shorthand. */
const SIZE =
  /(?:^|\s)((?:\d*\.)?\d+)(px|pt)(?:\s*\/\s*(?:normal|((?:\d*\.)?\d+)(px|pt|em|%)?))?(?=[\s"'])/i;

export interface FontSizes {
  readonly size: number;
  /** The line height in pixels, or `undefined` for `normal`. */
  readonly lineHeight: number | undefined;
}

/**
 * Returns the size and line height of a `font` shorthand in pixels, since a canvas ignores the line
 * height. Returns `undefined` for a relative size, which a canvas has nothing to resolve against.
 */
export function fontSizes(font: string): FontSizes | undefined {
  const [, sizeValue, sizeUnit, lineValue, lineUnit = 'em'] = SIZE.exec(font.toLowerCase()) ?? [];
  if (sizeUnit === undefined) return undefined;
  const absolute: Record<string, number> = { px: 1, pt: 4 / 3 };
  const size = Number(sizeValue) * absolute[sizeUnit]!;
  const unit = absolute[lineUnit] ?? (lineUnit === '%' ? size / 100 : size);
  const lineHeight = lineValue === undefined ? undefined : Number(lineValue) * unit;
  return Number.isFinite(size + (lineHeight ?? 0)) ? { size, lineHeight } : undefined;
}

/** Returns the font with a fixed size, so that fonts which need the same faces are equal. */
export function withoutSize(font: string): string {
  return font.replace(SIZE, ' 16px').trim();
}

/** The families of a shorthand, as they are written. */
export function familiesOf(font: string): string[] {
  const size = SIZE.exec(font)!;
  return font.slice(size.index + size[0].length).match(/\s*(?:"[^"]*"|'[^']*'|[^,]+)/g) ?? [];
}
