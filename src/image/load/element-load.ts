import type { Size } from '../../geometry/size.js';
import type { ImageResource } from '../container/image-resource.js';
import { ImageUse, type ImageClient } from '../container/image-use.js';
import { imageCache } from '../image-cache.js';
import { ImageError } from '../image-error.js';
import { resolveAddress, type CorsMode } from './address.js';
import { RequestStatus, type ImageRequest } from './image-request.js';

/**
 * An element's side of one request. It remembers its resource for as long as the element lives, but
 * has a use of it only while the element needs one, so the tracker never keeps an element alive.
 */
export class ElementLoad {
  /** What users see of this load. */
  readonly request: ImageRequest;
  readonly resource: ImageResource | undefined;
  use: ImageUse | undefined;
  size: Size | undefined;
  status = 0;
  error: ImageError | undefined;
  /** Its `load` or `error` event is decided. */
  done = false;
  /** The size that the element needs must be measured again. */
  stale = true;

  constructor(src: string, cors: CorsMode | null, document: Document) {
    const address = resolveAddress(src, cors, document);
    if (address instanceof ImageError) this.error = address;
    else this.resource = imageCache(document).resourceFor(address);
    this.request = requestFor(this, address instanceof ImageError ? src : address.url);
  }

  acquire(client: ImageClient): void {
    if (this.use || !this.resource) return;
    this.use = new ImageUse(this.resource, client);
    this.stale = true;
  }

  release(): void {
    this.use?.release();
    this.use = undefined;
  }
}

function requestFor(load: ElementLoad, URI: string): ImageRequest {
  return Object.freeze({
    URI,
    get imageStatus(): number {
      return load.status | (load.error ? RequestStatus.ERROR : 0);
    },
    get error(): ImageError | null {
      return load.error ?? null;
    },
  });
}
