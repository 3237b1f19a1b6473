/** `==` pairs of two blank pictures whose scenes draw something, and why nothing should show. */
export const MEANT_BLANK = {};

const BLUR_LIMIT = 'it relies on WebRender’s limit on the size of a blur, which CSS does not have';
const NOT_FINITE = 'it is made of NaN, which the API refuses by name';

/** Pairs that fail in some engine, on some renderer. They are still run, shown and counted as failed. */
export const KNOWN_FAILURES = {
  'boxshadow/box-shadow-large-blur-radius': BLUR_LIMIT,
  'filters/filter-blur-clamping': BLUR_LIMIT,
  'filters/filter-drop-shadow-blur-clamping': BLUR_LIMIT,
  'gradient/radial-nan': NOT_FINITE,
  'gradient/conic-nan': NOT_FINITE,
  'image/very-big-tile-size': 'its image is 100,000 pixels wide, past the limit of 16,384',
  'backface/backface-flatten':
    'WebRender judges an item’s back face in the nearest 3D context, and CSS by its own transform',
};
