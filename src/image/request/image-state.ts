/** The bits of `imageState`. An image that is showing normally has none. */
export const ImageState = Object.freeze({
  /** There is no request, or it has failed. */
  BROKEN: 0x1,
  /** A content policy answered `REJECT_TYPE`. */
  USERDISABLED: 0x2,
  /** A content policy answered `REJECT_SERVER`. */
  SUPPRESSED: 0x4,
  /** The size is not known yet. */
  LOADING: 0x8,
} as const);
