/** How many photos decode at a time. */
export const decodeSlots = (): number =>
  Math.min(4, Math.max(2, (navigator.hardwareConcurrency || 0) >> 1));
