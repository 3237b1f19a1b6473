/** Writes a property's value to the attribute that it reflects, as frameworks expect. */

/** Frameworks remove a prop by setting it to null or undefined, so those remove the attribute. */
export function setText(
  element: Element,
  name: string,
  value: string | number | null | undefined,
): void {
  if (value === null || value === undefined) element.removeAttribute(name);
  else element.setAttribute(name, `${value}`);
}

/** Frameworks pass a bare attribute as the empty string, so that counts as true. */
export function setFlag(element: Element, name: string, value: unknown): void {
  element.toggleAttribute(name, value === '' || Boolean(value));
}
