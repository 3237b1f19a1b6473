import { Pyramid, type PyramidHost } from '../../image/backends/tiled/pyramid.js';
import type { TileSource } from '../../image/backends/tiled/tile-source.js';
import type { Outbox } from '../model/pixel-source.js';
import { tellBlurry } from './blurry-event.js';

/**
 * Creates a pyramid that sends its tiles through an outbox, and reports errors and blurriness to
 * the outbox's view.
 */
export function openPyramid(
  source: TileSource,
  outbox: Outbox,
  src: string,
  more: Partial<PyramidHost> = {},
): Pyramid {
  const { host } = outbox;
  return new Pyramid(source, {
    document: host.element.ownerDocument,
    sink: outbox,
    changed: () => host.changed(),
    failed: (error) => host.failed(error),
    blurry: (reason) => tellBlurry(host.element, src, reason),
    ...more,
  });
}
