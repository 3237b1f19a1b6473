/**
 * Helpers for any browser test runner. They keep no state of the library's own, and reach it only
 * through the elements and the document, so they work with whichever copy has defined the elements.
 */
export { forceState, forceVisible, type ForcedState } from './force.js';
export { manualClock, type ManualClock } from './manual-clock.js';
export { expectAlike, difference, pixelsOf, type Difference, type Tolerance } from './pixels.js';
export { settled } from './settled.js';
