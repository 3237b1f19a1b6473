/**
 * A page may load the library twice, and an element takes only the objects of the copy that defined it. So
 * that copy leaves its exports on the element's class, and every later copy gives those in place of its own.
 */

/** In the global registry, so that every copy of the library finds it. */
const EXPORTS = Symbol.for('moz-elements.exports');

type Defined = { [EXPORTS]?: Record<string, unknown> };

const definedHere = new Set<string>();

/** Call this once `tag` is defined, by this copy or by another. */
export function noteDefinition(tag: string, own: CustomElementConstructor): void {
  if (customElements.get(tag) === own) definedHere.add(tag);
}

/** What a defining entry should export under a name. Each is asked for alone, so that a bundler can drop it. */
export function fromFirstCopy<Value>(tag: string, name: string, own: Value): Value {
  const defined = customElements.get(tag) as Defined;
  if (definedHere.has(tag)) (defined[EXPORTS] ??= {})[name] ??= own;
  return (defined[EXPORTS]?.[name] as Value | undefined) ?? own;
}
