/**
 * The entry point of the code for tiled pictures, which loads on demand for the first such picture.
 */
export { tilesOf, tilesOfTemplate } from '../../image/backends/tiled/open-source.js';
export { blobPyramid } from './blob-tiles.js';
export { ElementTiles } from './element-tiles.js';
export { openPyramid } from './open-pyramid.js';
