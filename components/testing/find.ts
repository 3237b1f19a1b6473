export type Root = Document | DocumentFragment | Element;

/**
 * Returns the elements that match `selector`, from `root` itself down through open shadow roots.
 */
export function findAll<Found extends Element>(root: Root, selector: string): Found[] {
  if (typeof root?.querySelectorAll !== 'function')
    throw new TypeError(`Expected an element, a shadow root or a document, not ${typeof root}`);
  const elements = [...('matches' in root ? [root] : []), ...root.querySelectorAll('*')];
  return elements.flatMap((element) => [
    ...(element.matches(selector) ? [element as Found] : []),
    ...(element.shadowRoot ? findAll<Found>(element.shadowRoot, selector) : []),
  ]);
}
