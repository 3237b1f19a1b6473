/** The bits of `imageState`. An image that is showing normally has none. */
export const ImageState = Object.freeze({
  BROKEN: 0x1,
  USERDISABLED: 0x2,
  SUPPRESSED: 0x4,
  LOADING: 0x8,
} as const);
