// What fails, where, and why. These are still run, shown and counted as failed, and the run fails
// when one of them passes. A place is an engine, and for the wrench set an engine and a renderer.
import { SVG_FAILURES } from './svg-failures.js';

const CANVAS = ['chromium/canvas2d', 'firefox/canvas2d', 'webkit/canvas2d'];
const WEBGL = ['chromium/webgl2', 'firefox/webgl2', 'webkit/webgl2'];
const EVERYWHERE = [...CANVAS, ...WEBGL];

export const KNOWN_FAILURES = [
  {
    names: [
      'wrench/filters/filter-blur-clamping',
      'wrench/filters/filter-drop-shadow-blur-clamping',
    ],
    places: EVERYWHERE,
    reason: 'it relies on WebRender’s limit of 100 on a filter’s blur, where ours is 500',
  },
  {
    names: ['wrench/gradient/radial-nan', 'wrench/gradient/conic-nan'],
    places: EVERYWHERE,
    reason: 'it is made of NaN, which the API refuses by name',
  },
  {
    names: ['wrench/image/very-big-tile-size'],
    places: EVERYWHERE,
    reason: 'its image is 100,000 pixels wide, past the limit of 16,384',
  },
  {
    names: ['wrench/transforms/nested-local-scale'],
    places: EVERYWHERE,
    reason: 'it sets the scale that a group is rasterized at, which the compositor chooses itself',
  },
  {
    names: ['wrench/backface/backface-flatten'],
    places: EVERYWHERE,
    reason:
      'WebRender judges an item’s back face in the nearest 3D context, and CSS by its own transform',
  },
  {
    names: ['wrench/gradient/linear-adjust-tile-size'],
    places: EVERYWHERE,
    reason:
      'its tile is a ten-thousandth of a pixel larger than its box, which rounds a few pixels the other way',
  },
  {
    names: ['wrench/filters/backdrop-filter-half-opacity'],
    places: CANVAS,
    reason: 'its grey is exactly 127.5, which Canvas 2D rounds down',
  },
  {
    names: ['wrench/filters/svg-filter-composite'],
    places: WEBGL,
    reason:
      'its arithmetic gives a colour and an alpha of exactly 127.5, which WebGL2 rounds apart',
  },
  {
    names: ['wrench/clip/clip-corner-overlap'],
    places: ['firefox/canvas2d'],
    reason: 'Firefox antialiases its two ways of making one curve differently',
  },
  {
    names: ['wrench/transforms/raster_root_A_8192'],
    places: ['firefox/canvas2d'],
    reason: 'Firefox scales its two sizes of one picture down to colours that differ by up to 3',
  },
  {
    names: ['gif/invalid-code.gif', 'apng/059.png'],
    places: ['webkit'],
    reason: 'WebKit draws its corrupt pixel data one way in a bitmap and another in <img>',
  },
  ...SVG_FAILURES,
];
