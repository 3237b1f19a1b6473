/** Browsers cap a blur, so that a huge one spreads its shape wide but does not thin it to nothing. */

/** A filter's standard deviation, as in WebKit. Chromium stops at about the same, and Firefox at 100. */
export const MAX_FILTER_DEVIATION = 500;

/** A box shadow's or a text shadow's `blur`, as in Firefox. Chromium stops a little sooner. */
export const MAX_SHADOW_BLUR = 300;

/**
 * A blur is capped only where it passes the limit both in its own units and in device pixels, of which
 * `scale` make a unit. So zooming in never sharpens a blur, and a scene may be built in very small units.
 */
export function cappedBlur(blur: number, limit: number, scale: number): number {
  return Math.min(blur, limit / Math.min(1, Math.abs(scale)));
}
