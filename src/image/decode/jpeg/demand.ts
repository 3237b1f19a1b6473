/**
 * Throws for a JPEG that is damaged or of an unsupported kind, which is then left to the browser.
 */
export function demand(condition: unknown): asserts condition {
  if (!condition) throw new Error('not a plain, whole JPEG');
}
