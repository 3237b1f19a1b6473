import type { CaptureHost, SnapshotOptions } from '../../view/capture.js';
import { planPicture } from '../../view/output/picture.js';
import { writeScene } from './write-scene.js';

/**
 * Exports what a view's snapshot would show as an SVG file. As in a snapshot, an image that fails
 * to load is reported and left out.
 */
export async function viewToSVG(host: CaptureHost, options: SnapshotOptions): Promise<Blob> {
  const plan = planPicture(host, options);
  const text = writeScene(host, plan);
  plan.scene.close();
  return new Blob([await text], { type: 'image/svg+xml' });
}
