/**
 * State that all copies of one release share. A page that loads its elements from different copies
 * then still has one tracker for each document. Other releases have different internals, and keep
 * their own state.
 */

/** The package's version. It must go up in any release that changes what is shared. */
export const RELEASE = '0.3.0';

/** Returns the value that the first copy registered as `name`. The first copy registers `own`. */
export function shared<Value>(name: string, own: Value): Value {
  const key = Symbol.for(`moz-elements@${RELEASE}.${name}`);
  return ((globalThis as Record<symbol, Value | undefined>)[key] ??= own);
}
