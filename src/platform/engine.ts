/**
 * Detects the browser engine, for the few bugs that cannot be feature-tested. Each engine is
 * recognized by a feature that also exists in workers, since a user agent string can be anything,
 * as it is in DevTools' device mode.
 */

/** SpiderMonkey has an error class of its own. */
export const IS_GECKO = 'InternalError' in globalThis;

/** JavaScriptCore's errors have a `line`. */
export const IS_WEBKIT = 'line' in new Error();

export const IS_WEBKIT_LINUX = IS_WEBKIT && /Linux/.test(globalThis.navigator?.platform);

export const IS_BLINK = !IS_WEBKIT && !IS_GECKO;
