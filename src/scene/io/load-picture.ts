/** Makes the layer for a view whose `src` is a picture or a tile source: one image item, at its natural size. */
import type { Size } from '../../geometry/size.js';
import { ImageUse, resourceFor } from '../../image/backends/managed.js';
import { isTemplate } from '../../image/backends/tiled/is-template.js';
import { imageCache } from '../../image/core/image-cache.js';
import type { ImageResource } from '../../image/core/image-resource.js';
import { ImageError } from '../../image/image-error.js';
import { Layer } from '../model/layer.js';
import { addressOf, handovers, refusalOf } from './picture-loads.js';

/**
 * How long a download is held for the image item to take over. A view that is out of sight never
 * takes it over.
 */
const HANDOVER_MS = 10_000;

/**
 * Starts the download, and resolves once the size or the manifest has arrived. The download
 * continues until the item takes it over, or `signal` aborts.
 */
function begin(resource: ImageResource, signal: AbortSignal): Promise<void> {
  const { source } = resource;
  return new Promise((resolve, reject) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const release = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', release);
      handovers.delete(resource);
      use.release();
      reject((use.error ?? signal.reason) as Error);
    };
    const changed = (): void => {
      const isManifest = source.manifest !== undefined;
      if (use.error && !isManifest) return release();
      // If only the browser can show the image, wait for the size that it reports.
      const sized = source.loaded || (source.size && !source.needsNative);
      if (source.loaded || isManifest) timer ??= setTimeout(release, HANDOVER_MS);
      if (!sized && !isManifest) return;
      handovers.set(resource, release);
      resolve();
    };
    const use = new ImageUse(resource, {
      ...{ takes: 'nothing', takesTiles: true, changed },
      distance: () => 0,
      wantsFile: () => (source.data ?? source.arriving) !== undefined,
    });
    signal.addEventListener('abort', release);
    changed();
  });
}

/** Returns a layer that shows the picture. Rejects with an `ImageError` if it cannot be loaded. */
export async function loadPicture(
  src: string,
  view: Element,
  credentialless: boolean,
  signal: AbortSignal,
): Promise<Layer> {
  signal.throwIfAborted();
  const address = addressOf(src, view, credentialless);
  if (address instanceof ImageError) throw address;
  const tiles = (): Promise<typeof import('../sources/tiles.js')> => import('../sources/tiles.js');
  const requester = { element: view, credentialless };
  let size: Size;
  if (isTemplate(address.url)) {
    ({ size } = (await tiles()).tilesOfTemplate(address.url, requester));
  } else {
    const resource = resourceFor(imageCache(view.ownerDocument), address);
    await begin(resource, signal);
    const { source } = resource;
    const { redirectedTo } = source.byteSource;
    const refusal = redirectedTo && refusalOf(redirectedTo, view);
    if (refusal) throw refusal;
    size =
      source.manifest === undefined
        ? source.size!
        : (await tiles()).tilesOf(resource, requester).size;
  }
  return new Layer({ items: [{ type: 'image', x: 0, y: 0, ...size, src: address.url }] });
}
