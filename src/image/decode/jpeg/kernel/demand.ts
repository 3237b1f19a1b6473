/** Traps for a damaged scan. */
export function demand(condition: bool): void {
  if (!condition) unreachable();
}
