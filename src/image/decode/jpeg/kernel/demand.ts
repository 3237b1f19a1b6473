/** Traps if `condition` is false, which means that the scan is damaged. */
export function demand(condition: bool): void {
  if (!condition) unreachable();
}
