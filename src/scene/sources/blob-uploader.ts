export type { BlobTile } from './blob-layer.js';
