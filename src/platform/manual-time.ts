/** Lets any copy of the library find the manual clock of `moz-elements/testing`. */

export interface ManualTime {
  now(): number;
  /** Takes over a layer's animation that ends at `endTime`, and returns the handle to give out. */
  adopt<Handle>(animation: Handle, endTime: number): Handle;
}

export const MANUAL_TIME = Symbol.for('moz-elements.manual-time');

export function manualTime(document: Document): ManualTime | undefined {
  return (document as { [MANUAL_TIME]?: ManualTime })[MANUAL_TIME];
}
