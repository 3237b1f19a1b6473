/** `Frames` is the common interface to every kind of source that an image layer can show. */
import { planeSizes, YUV_MATRICES, type YuvPlanes } from '../../compositor/textures/yuv.js';
import { area, scaleSize, type Size } from '../../geometry/size.js';
import { largestFitting, MAX_SURFACE_PIXELS } from '../../image/core/surface-limits.js';
import type { ElementLoad } from '../../image/request/element-load.js';
import { MAX_CANVAS_SIDE } from '../validate/canvas-limits.js';
import * as is from '../validate/field-checks.js';
import type { Pixels } from '../model/pixel-source.js';

/**
 * Called when the picture changes. `awaited` is false if `rendered()` should not wait for the
 * change, as for a video's frames, which never end.
 */
export type FrameListener = (awaited: boolean) => void;

/** The source of an element's picture, for a layer that shows it too large to copy whole. */
export interface Original {
  readonly picture: HTMLImageElement | HTMLCanvasElement;
  readonly url: string;
  /** Whether the picture is known to be an SVG. */
  readonly vector: boolean;
  /** The request that loaded the picture, if the element is a `<moz-img>`. */
  readonly load?: ElementLoad | undefined;
}

/** One compositor's use of some frames. */
export interface FrameUse {
  /** Whether a picture is loading that `rendered()` should wait for. */
  readonly loading: boolean;
  /** Whether there is no picture at present. */
  readonly blank: boolean;
  readonly original?: Original | undefined;
  /** Reports the scale in device pixels per pixel of the picture, or 0 while it is out of view. */
  setScale(scale: number): void;
  /** Returns a copy of the picture that the caller owns, or `undefined` if there is no picture. */
  grab(): Promise<Pixels | undefined>;
  release(): void;
}

export interface Frames {
  /** The size, in CSS pixels. */
  readonly size: Size;
  readonly tainted: boolean;
  use(changed: FrameListener): FrameUse;
  /** Releases any pixels that this object owns. */
  close(): void;
}

export const SVG_NAME = /^data:image\/svg|\.svg($|[?#])/i;

const PREMULTIPLIED: ImageBitmapOptions = { premultiplyAlpha: 'premultiply' };

export const copyOf = (source: ImageBitmapSource): Promise<ImageBitmap> =>
  createImageBitmap(source, PREMULTIPLIED);

/** Whether drawing the source would taint a canvas. */
export function isTainted(source: CanvasImageSource): boolean {
  const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;
  try {
    // The canvas is only one pixel, so that little is drawn or read back.
    context.drawImage(source, 0, 0, 1, 1, 0, 0, 1, 1);
    context.getImageData(0, 0, 1, 1);
    return false;
  } catch (error) {
    return (error as Error).name === 'SecurityError';
  }
}

/** Rounds a scale up to a power of two, so that a zoom requests few different sizes. */
export const stepOf = (scale: number): number => scale && 2 ** Math.ceil(Math.log2(scale) - 1e-6);

/** Copies an `<img>` at the size that is needed, since it has no fixed decoded size. */
export function copyNative(img: HTMLImageElement, size: Size, scale: number): ImageBitmap {
  const { width, height } = largestFitting(scaleSize(size, scale));
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d')!;
  context.imageSmoothingQuality = 'high';
  context.drawImage(img, 0, 0, width, height);
  return canvas.transferToImageBitmap();
}

function unchanging(grab: FrameUse['grab']): FrameUse {
  return {
    loading: false,
    blank: false,
    setScale: () => undefined,
    grab,
    release: () => undefined,
  };
}

/** Takes a snapshot of a picture, so that the caller may change or close the source at once. */
export function stillFrames(source: ImageBitmapSource, size: Size): Frames {
  const master = size.width * size.height > 0 ? copyOf(source) : undefined;
  // A failure is reported when a view asks for the picture.
  master?.catch(() => undefined);
  return {
    size,
    tainted:
      master !== undefined &&
      /Canvas|Bitmap/.test(source.constructor.name) &&
      isTainted(source as CanvasImageSource),
    use: () => unchanging(async () => master && copyOf(await master)),
    close: () => void master?.then((bitmap) => bitmap.close()).catch(() => undefined),
  };
}

const side: is.Check = (value) =>
  Number.isInteger(value) && (value as number) > 0 && (value as number) <= MAX_CANVAS_SIDE
    ? value
    : is.expected(`a whole number from 1 to ${MAX_CANVAS_SIDE}`, value);

const yuvFields = is.record(
  { format: is.oneOf(['I420', 'NV12']), width: side, height: side, planes: is.array },
  {
    strides: is.listOf(is.length, 2, 3),
    matrix: is.oneOf(Object.keys(YUV_MATRICES)),
    range: is.oneOf(['limited', 'full']),
    depth: is.oneOf([8, 10]),
  },
);

export function yuvFrames(given: unknown): Frames {
  const fields = yuvFields(given) as unknown as YuvPlanes;
  const sizes = planeSizes(fields);
  const type = fields.depth === 10 ? Uint16Array : Uint8Array;
  for (const field of ['planes', 'strides'] as const) {
    const count = fields[field]?.length ?? sizes.length;
    if (count !== sizes.length)
      throw is.problem(
        field,
        `must have ${sizes.length} values for ${fields.format}, not ${count}`,
      );
  }
  const planes = sizes.map(({ width, height }, index) => {
    const [plane, stride] = [fields.planes[index], fields.strides?.[index] ?? width];
    if (!Number.isInteger(stride) || stride < width)
      throw is.problem(
        `strides[${index}]`,
        `must be a whole number, ${width} or more, not ${stride}`,
      );
    if (!ArrayBuffer.isView(plane) || plane.BYTES_PER_ELEMENT !== type.BYTES_PER_ELEMENT)
      throw is.problem(`planes[${index}]`, `must be a ${type.name}`);
    const needed = stride * (height - 1) + width;
    if (plane.length < needed)
      throw is.problem(`planes[${index}]`, `must have ${needed} samples, not ${plane.length}`);
    return plane.slice(0, needed);
  });
  const { width, height } = fields;
  return {
    size: { width, height },
    tainted: false,
    use: () => unchanging(() => Promise.resolve({ ...fields, planes })),
    close: () => undefined,
  };
}

export function listen(
  element: Element,
  types: readonly string[],
  listener: () => void,
): () => void {
  for (const type of types) element.addEventListener(type, listener);
  return () => types.forEach((type) => element.removeEventListener(type, listener));
}

/**
 * Returns a check for whether an element's picture is tainted. That costs a draw, so the result is
 * cached for the current URL.
 */
function taintedCheck(
  element: HTMLImageElement | HTMLVideoElement,
  ready: () => boolean,
): () => boolean {
  let known: { readonly src: string; readonly tainted: boolean } | undefined;
  return () => {
    if (ready() && known?.src !== element.currentSrc)
      known = { src: element.currentSrc, tainted: isTainted(element) };
    return known?.tainted ?? false;
  };
}

export function imgFrames(img: HTMLImageElement): Frames {
  const ready = (): boolean => img.complete && img.naturalWidth > 0;
  const tainted = taintedCheck(img, ready);
  const size = (): Size => ({ width: img.naturalWidth, height: img.naturalHeight });
  /**
   * Whether the image is copied at the scale in view. One copy at its natural size would be blurry
   * for an SVG, and too large for a huge picture.
   */
  const scalable = (): boolean =>
    ready() && (SVG_NAME.test(img.currentSrc) || area(size()) > MAX_SURFACE_PIXELS);
  return {
    get size(): Size {
      return size();
    },
    get tainted(): boolean {
      return tainted();
    },
    use(changed): FrameUse {
      const state = (): string => `${img.currentSrc} ${ready()}`;
      let told = state();
      let [step, copiedAt] = [0, Infinity];
      const tell = (): void => {
        told = state();
        changed(true);
      };
      return {
        // An image is complete a moment before its event, and one that loses its source has no event.
        get loading(): boolean {
          if (!img.complete) return img.loading !== 'lazy';
          if (state() !== told) queueMicrotask(tell);
          return state() !== told;
        },
        get blank(): boolean {
          return !ready();
        },
        get original(): Original | undefined {
          const url = img.currentSrc;
          return scalable() ? { picture: img, url, vector: SVG_NAME.test(url) } : undefined;
        },
        setScale(scale): void {
          if ((step = stepOf(scale)) <= copiedAt) return;
          copiedAt = Infinity;
          changed(true);
        },
        async grab(): Promise<ImageBitmap | undefined> {
          if (scalable()) return copyNative(img, size(), (copiedAt = step || 1));
          return ready() ? copyOf(img) : undefined;
        },
        release: listen(img, ['load', 'error'], tell),
      };
    },
    close: () => undefined,
  };
}

export function videoFrames(video: HTMLVideoElement): Frames {
  const ready = (): boolean => video.readyState >= video.HAVE_CURRENT_DATA && video.videoWidth > 0;
  const tainted = taintedCheck(video, ready);
  return {
    get size(): Size {
      return { width: video.videoWidth, height: video.videoHeight };
    },
    get tainted(): boolean {
      return tainted();
    },
    use(changed): FrameUse {
      let request: number | undefined;
      const follow = (): void => {
        request = video.requestVideoFrameCallback(() => (follow(), changed(false)));
      };
      const setScale = (scale: number): void => {
        if (scale > 0 === (request !== undefined)) return;
        if (request === undefined) return (follow(), changed(true));
        video.cancelVideoFrameCallback(request);
        request = undefined;
      };
      const unlisten = listen(video, ['loadeddata', 'seeked', 'resize', 'emptied'], () =>
        changed(true),
      );
      return {
        loading: false,
        get blank(): boolean {
          return video.videoWidth === 0;
        },
        setScale,
        grab: async () => (ready() ? copyOf(video) : undefined),
        release: () => (setScale(0), unlisten()),
      };
    },
    close: () => undefined,
  };
}
