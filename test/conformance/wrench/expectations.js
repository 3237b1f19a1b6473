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
  'gradient/linear-adjust-tile-size':
    'its tile is a ten-thousandth of a pixel larger than its box, which rounds a few pixels the other way',
  'filters/backdrop-filter-half-opacity': 'its grey is exactly 127.5, which Canvas 2D rounds down',
  'filters/svg-filter-composite':
    'its arithmetic gives a colour and an alpha of exactly 127.5, which WebGL2 rounds apart',
  'clip/clip-corner-overlap': 'Firefox antialiases its two ways of making one curve differently',
  'transforms/raster_root_A_8192':
    'Firefox scales its two sizes of one picture down to colours that differ by up to 3',
  'backface/backface-flatten':
    'WebRender judges an item’s back face in the nearest 3D context, and CSS by its own transform',
};
