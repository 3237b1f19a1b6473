/**
 * A property set before the element was defined sits on the instance and hides the class's accessor.
 * This sends each such value through the accessor.
 */
export function restoreEarlyProperties<T extends HTMLElement>(
  element: T,
  names: readonly (keyof T)[],
): void {
  for (const name of names) {
    if (!Object.hasOwn(element, name)) continue;
    const value = element[name];
    delete element[name];
    element[name] = value;
  }
}
