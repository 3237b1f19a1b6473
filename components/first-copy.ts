/** In the global registry, so that every copy of the library finds it. */
const EXPORTS = Symbol.for('moz-elements.exports');

/**
 * What a defining entry should export, once `tag` is defined. A page may load the library twice, and an
 * element takes only the objects of the copy that defined it. So that copy leaves its exports on the
 * element's class, and every later copy gives those in place of its own.
 */
export function exportsFor<Exports extends object>(tag: string, own: Exports): Exports {
  const defined = customElements.get(tag) as { [EXPORTS]?: Exports };
  if (Object.values(own).includes(defined)) defined[EXPORTS] ??= own;
  return { ...own, ...defined[EXPORTS] };
}
