/** Chooses the `TileSource` for a picture. */
import type { ImageResource } from '../../core/image-resource.js';
import { drawnTiles } from './drawn-tiles.js';
import { fileTiles } from './file-tiles.js';
import { readManifest } from './manifests/read-manifest.js';
import { readTemplate } from './manifests/template.js';
import { RemoteTiles, type Requester } from './remote-tiles.js';
import type { TileSource } from './tile-source.js';

/**
 * Returns the tile source for a resource whose manifest, header or native image has arrived. Throws
 * an `ImageError` for an invalid manifest.
 */
export function tilesOf(resource: ImageResource, requester: Requester): TileSource {
  const { source } = resource;
  const { manifest, native, address, byteSource } = source;
  if (manifest !== undefined)
    return new RemoteTiles(
      readManifest(manifest, byteSource.redirectedTo ?? address.url),
      requester,
    );
  if (native && source.needsNative) return drawnTiles(native.element, source.size!, source.vector);
  return fileTiles(resource, (source.header ?? source.arriving?.header)!);
}

/** The tiles of a `{z}/{x}/{y}` template. Throws an `ImageError` for a bad option. */
export function tilesOfTemplate(url: string, requester: Requester): TileSource {
  return new RemoteTiles(readTemplate(url), requester);
}
