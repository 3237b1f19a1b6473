/** A blur is taken to end at this many standard deviations. */
export const BLUR_REACH = 3;
