/** Detects a manifest's format from its content, whatever its name, and parses it. */
import { xmlAttributes } from '../../../net/xml-attributes.js';
import { readDzi } from './dzi.js';
import { readIiif } from './iiif.js';
import { BadManifest, fields, refusing, type TileLayout } from './layout.js';
import { readZoomify } from './zoomify.js';

function layoutOf(text: string, url: string): TileLayout {
  if (text.startsWith('{')) {
    const json = fields('The file', JSON.parse(text));
    return 'Image' in json ? readDzi(fields('Image', json.Image), url) : readIiif(json, url);
  }
  const zoomify = xmlAttributes(text, 'IMAGE_PROPERTIES');
  if (zoomify) return readZoomify(zoomify, url);
  if (xmlAttributes(text, 'Collection'))
    throw new BadManifest('Collection holds many pictures, so name the DZI file of one');
  const image = xmlAttributes(text, 'Image');
  if (image) return readDzi({ ...image, Size: xmlAttributes(text, 'Size') }, url);
  throw new BadManifest('it is not JSON, and has no well-formed Image or IMAGE_PROPERTIES element');
}

/** Parses a manifest that came from `url`. Throws an `ImageError` that names any invalid field. */
export function readManifest(text: string, url: string): TileLayout {
  return refusing(url, 'the manifest', () => layoutOf(text, url));
}
