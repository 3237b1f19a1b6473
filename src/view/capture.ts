/** Draws any part of a scene at any scale, on a canvas of its own, and encodes it. */
import type { Rect } from '../geometry/box.js';
import { checkCanvasSize } from '../scene/validate/canvas-limits.js';
import * as is from '../scene/validate/field-checks.js';
import { Presenter, type PresenterHost } from './presenter.js';

export interface SnapshotOptions {
  /** In the view's CSS pixels. It may reach outside the view. The default is all of the view. */
  readonly region?: Rect;
  /** Pixels to a CSS pixel. The default is the screen's. */
  readonly scale?: number;
}

export interface ExportOptions extends SnapshotOptions {
  /** The default is `image/png`. */
  readonly type?: string;
  /** The encoder's options, such as `quality=80`. */
  readonly options?: string;
}

type CaptureHost = Pick<
  PresenterHost,
  'element' | 'changes' | 'preferences' | 'measure' | 'problem'
>;

const snapshotOptions = is.record({}, { region: is.rect, scale: is.positive });

export async function capture(
  host: CaptureHost,
  options: SnapshotOptions,
): Promise<ImageData | undefined> {
  const view = host.measure();
  const {
    scale = view.pixelRatio,
    region = {
      x: 0,
      y: 0,
      width: view.width / view.pixelRatio,
      height: view.height / view.pixelRatio,
    },
  } = is.argument('The options', (): SnapshotOptions => snapshotOptions(options));
  const [width, height] = [
    Math.ceil(region.width * scale - 1e-6),
    Math.ceil(region.height * scale - 1e-6),
  ];
  checkCanvasSize('A picture', { width, height });
  const { thread, renderer } = host.preferences();
  const presenter = new Presenter({
    element: host.element,
    changes: host.changes,
    problem: (error) => host.problem(error),
    preferences: () => ({ thread, renderer, tileBudget: Infinity }),
    mayShrink: false,
    newCanvas: () => host.element.ownerDocument.createElement('canvas'),
    measure: () => ({ width, height, pixelRatio: scale, origin: { x: region.x, y: region.y } }),
    recovered: () => undefined,
  });
  presenter.start();
  return presenter.whenRendered(true).finally(() => presenter.stop());
}

export async function encode(
  pixels: () => Promise<ImageData>,
  type = 'image/png',
  options = '',
): Promise<Blob> {
  const [{ createEncoder }, { data, width, height }] = await Promise.all([
    import('../encode/api.js'),
    pixels(),
  ]);
  const encoder = createEncoder(type);
  encoder.initFromData(
    data,
    data.length,
    width,
    height,
    width * 4,
    encoder.INPUT_FORMAT_RGBA,
    options,
  );
  return encoder.blob();
}
