/**
 * State that all copies of one release share, so that a page which takes each element from another copy
 * still has one tracker for a document. Other releases have other insides, and keep their own.
 */

/** The package's version. It must go up in any release that changes what is shared. */
export const RELEASE = '0.3.0';

/** Gives the value that the first copy had for `name`. */
export function shared<Value>(name: string, own: Value): Value {
  const key = Symbol.for(`moz-elements@${RELEASE}.${name}`);
  return ((globalThis as Record<symbol, Value | undefined>)[key] ??= own);
}
