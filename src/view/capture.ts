/** The options of a view's pictures, and the door to the code that makes them, which loads on demand. */
import type { Rect } from '../geometry/box.js';
import { OnDemand } from '../platform/on-demand.js';
import type { Layer } from '../scene/model/layer.js';
import type { PresenterHost } from './presenter.js';

export interface SnapshotOptions {
  /**
   * With `world`, the camera plays no part: `region` is in the world, and fixed layers are left out.
   * The default is `view`.
   */
  readonly space?: 'view' | 'world';
  /** It may reach outside the view. The default is all of the view, or in the world all of the content. */
  readonly region?: Rect;
  /** Pixels to a CSS pixel, or to a unit of the world. The default is the screen's pixel ratio. */
  readonly scale?: number;
  /** Only these are drawn, with all that is in them, each in its usual place. The default is all. */
  readonly layers?: readonly Layer[];
  /** A CSS colour to lie under the picture. The default is none, and white for a JPEG. */
  readonly background?: string;
}

export interface ExportOptions extends SnapshotOptions {
  /** The default is `image/png`. `image/svg+xml` gives vectors. */
  readonly type?: string;
  /** The encoder's options, such as `quality=80`. */
  readonly options?: string;
}

export type CaptureHost = Pick<
  PresenterHost,
  'element' | 'changes' | 'preferences' | 'measure' | 'problem'
>;

const pictures = new OnDemand('pictures of a view', () => import('./output/picture.js'));

export async function capture(
  host: CaptureHost,
  options: SnapshotOptions,
): Promise<ImageData | undefined> {
  return (await pictures.load(true)).drawPicture(host, options);
}

export async function encode(
  pixels: () => Promise<ImageData>,
  type = 'image/png',
  options = '',
): Promise<Blob> {
  const [{ encodePicture }, picture] = await Promise.all([
    import('./output/encode-picture.js'),
    pixels(),
  ]);
  return encodePicture(picture, type, options);
}
