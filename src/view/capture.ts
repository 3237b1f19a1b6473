/** The options for snapshots and exports, and wrappers that load their code on demand. */
import type { Rect } from '../geometry/box.js';
import { OnDemand } from '../platform/on-demand.js';
import type { Layer } from '../scene/model/layer.js';
import type { PresenterHost } from './presenter.js';

export interface SnapshotOptions {
  /**
   * With `world`, the camera is ignored: `region` is in world coordinates, and fixed layers are
   * left out. The default is `view`.
   */
  readonly space?: 'view' | 'world';
  /**
   * The area to draw, which may reach outside the view. The default is the whole view, or all of
   * the content if `space` is `world`.
   */
  readonly region?: Rect;
  /** Output pixels per CSS pixel, or per world unit. The default is the screen's pixel ratio. */
  readonly scale?: number;
  /** The layers to draw, with their descendants, each in its usual place. The default is all. */
  readonly layers?: readonly Layer[];
  /** A CSS colour to draw behind the picture. The default is none, or white for a JPEG. */
  readonly background?: string;
}

export interface ExportOptions extends SnapshotOptions {
  /** The file's MIME type. The default is `image/png`, and `image/svg+xml` gives vectors. */
  readonly type?: string;
  /** The encoder's options, such as `quality=80`. */
  readonly options?: string;
}

export type CaptureHost = Pick<
  PresenterHost,
  'element' | 'sceneState' | 'preferences' | 'measure' | 'problem'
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
