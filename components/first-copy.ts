/**
 * Lets a page load the library twice. An element accepts only objects from the copy that defined
 * it. So that copy stores its exports on the element's class, and every later copy exports those in
 * place of its own.
 */

/** The symbol is in the global registry, so that every copy of the library finds it. */
const EXPORTS = Symbol.for('moz-elements.exports');

type Defined = { [EXPORTS]?: Record<string, unknown> };

const definedHere = new Set<string>();

/** Call this once `tag` is defined, by this copy or by another. */
export function noteDefinition(tag: string, own: CustomElementConstructor): void {
  if (customElements.get(tag) === own) definedHere.add(tag);
}

/**
 * Returns the value that a `define` entry point should export as `name`. Each export has a call of
 * its own, so that a bundler can drop the unused ones.
 */
export function fromFirstCopy<Value>(tag: string, name: string, own: Value): Value {
  const defined = customElements.get(tag) as Defined;
  if (definedHere.has(tag)) (defined[EXPORTS] ??= {})[name] ??= own;
  return (defined[EXPORTS]?.[name] as Value | undefined) ?? own;
}
