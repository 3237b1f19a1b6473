import type { ImageBuilder } from './frames/image-builder.js';

/** A container of your own, to fill from a file's bytes or frame by frame. Its code loads on demand. */
export async function createImageContainer(owner: Document = document): Promise<ImageBuilder> {
  if (owner?.nodeType !== Node.DOCUMENT_NODE)
    throw new TypeError('createImageContainer() takes a Document, or nothing');
  return new (await import('./frames/image-builder.js')).ImageBuilder(owner);
}
