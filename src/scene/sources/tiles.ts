/** The door to pictures that come in tiles. It loads on demand, for the first of them. */
export { tilesOf, tilesOfTemplate } from '../../image/backends/tiled/open-source.js';
export { blobPyramid } from './blob-tiles.js';
export { ElementTiles } from './element-tiles.js';
export { openPyramid } from './open-pyramid.js';
