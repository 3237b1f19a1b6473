/** Reading and writing the attributes of `<layer-view>`. One that cannot be read counts as absent. */
export function keyword<Word extends string>(
  element: Element,
  name: string,
  words: readonly Word[],
): Word | 'auto' {
  const value = element.getAttribute(name)?.toLowerCase();
  return words.find((word) => word === value) ?? 'auto';
}

/** Frameworks take a property away by setting it to null or undefined. */
export function setText(element: Element, name: string, value: string | null | undefined): void {
  if (value === null || value === undefined) element.removeAttribute(name);
  else element.setAttribute(name, value);
}

export function amount(element: Element, name: string): number | null {
  const value = Number(element.getAttribute(name)?.trim() || NaN);
  return value >= 0 ? value : null;
}

export function setAmount(
  element: Element,
  name: string,
  value: number | null,
  what: string,
): void {
  if (value === null || value === undefined) element.removeAttribute(name);
  else if (Number(value) >= 0) element.setAttribute(name, `${value}`);
  else throw new RangeError(`${what}, 0 or more, not ${value}`);
}
