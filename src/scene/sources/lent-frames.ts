/** The frames of a `<moz-img>`, which goes on loading, swapping and playing by its own rules. */
import { area, scaleSize, type Size } from '../../geometry/size.js';
import { MAX_SURFACE_PIXELS } from '../../image/core/surface-limits.js';
import type { ImageConsumer, ImageProvider } from '../../image/request/image-provider.js';
import { copyOf, isTainted, listen, type Frames, type FrameUse } from './frames.js';

const NO_SIZE: Size = { width: 0, height: 0 };

/** The browser's own image has no size of decoding, so it is copied at the size that is needed. */
function copyNative(img: HTMLImageElement, size: Size, scale: number): ImageBitmap {
  const { width, height } = scaleSize(
    size,
    Math.min(scale, Math.sqrt(MAX_SURFACE_PIXELS / area(size))),
  );
  const canvas = new OffscreenCanvas(width, height);
  Object.assign(canvas.getContext('2d')!, { imageSmoothingQuality: 'high' as const }).drawImage(
    img,
    0,
    0,
    width,
    height,
  );
  return canvas.transferToImageBitmap();
}

export function lentFrames(element: Element, provider: ImageProvider): Frames {
  const tainted = new WeakMap<Element, boolean>();
  return {
    get size(): Size {
      return provider.shown.size ?? NO_SIZE;
    },
    get tainted(): boolean {
      const { picture } = provider.shown;
      if (picture && !tainted.has(picture)) tainted.set(picture, isTainted(picture));
      return picture !== undefined && tainted.get(picture)!;
    },
    use(changed): FrameUse {
      const consumer: ImageConsumer = { scale: 0, changed: () => changed(true) };
      const unlisten = listen(element, ['frame'], () =>
        changed(Reflect.get(element, 'paused') === true),
      );
      /** The scale of the last copy of the browser's own image. */
      let copiedAt = Infinity;
      provider.add(consumer);
      return {
        get loading(): boolean {
          return consumer.scale > 0 && provider.shown.loading;
        },
        get blank(): boolean {
          return !provider.shown.picture;
        },
        see(scale): void {
          // Rounded up, so that a zoom asks for few sizes.
          provider.see(consumer, scale && 2 ** Math.ceil(Math.log2(scale) - 1e-6));
          if (consumer.scale <= copiedAt) return;
          copiedAt = Infinity;
          changed(true);
        },
        async grab(): Promise<ImageBitmap | undefined> {
          const { picture, size } = provider.shown;
          copiedAt = Infinity;
          if (!picture || !size) return undefined;
          return 'src' in picture
            ? copyNative(picture, size, (copiedAt = consumer.scale || 1))
            : copyOf(picture);
        },
        release: () => (unlisten(), provider.delete(consumer)),
      };
    },
    close: () => undefined,
  };
}
