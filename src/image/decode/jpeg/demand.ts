/** What fails this is left to the browser: another kind of JPEG, or a damaged one. */
export function demand(condition: unknown): asserts condition {
  if (!condition) throw new Error('not a plain, whole JPEG');
}
