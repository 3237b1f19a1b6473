import type { ImageBuilder } from './frames/image-builder.js';

/**
 * Creates a container that belongs to no element, to fill from a file's bytes or frame by frame.
 * Its code loads on demand.
 *
 * @example
 * const image = await createImageContainer();
 * image.init(null, 'image/gif');
 * image.addSourceData(await file.arrayBuffer());
 * image.sourceDataComplete();
 * const pixels = await image.copyFrameAt(0);
 * image.close();
 */
export async function createImageContainer(owner: Document = document): Promise<ImageBuilder> {
  if (owner?.nodeType !== Node.DOCUMENT_NODE)
    throw new TypeError('createImageContainer() takes a Document, or nothing');
  return new (await import('./frames/image-builder.js')).ImageBuilder(owner);
}
