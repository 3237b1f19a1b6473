/** Browsers cap a blur, so that a huge one spreads its shape wide but does not thin it to nothing. */

/**
 * The limit of a filter's standard deviation, as in WebKit. Chromium's is similar, and Firefox's
 * 100.
 */
export const MAX_FILTER_DEVIATION = 500;

/**
 * The limit of a box shadow's or text shadow's `blur`, as in Firefox. Chromium's is a little lower.
 */
export const MAX_SHADOW_BLUR = 300;

/**
 * A blur is capped only where it passes the limit both in its own units and in device pixels, of which
 * `scale` make a unit. So zooming in never sharpens a blur, and a scene may be built in very small units.
 */
export function cappedBlur(blur: number, limit: number, scale: number): number {
  return Math.min(blur, limit / Math.min(1, Math.abs(scale)));
}
