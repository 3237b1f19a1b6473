/** For the few faults that cannot be probed for. Chromium's user agent names WebKit too. */
export const IS_WEBKIT = /^(?!.*Chrom).*AppleWebKit/.test(globalThis.navigator?.userAgent);

export const IS_GECKO = /Gecko\//.test(globalThis.navigator?.userAgent);

export const IS_WEBKIT_LINUX = IS_WEBKIT && navigator.userAgent.includes('Linux');

export const IS_BLINK = !IS_WEBKIT && !IS_GECKO;
