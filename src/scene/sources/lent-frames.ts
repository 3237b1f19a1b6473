/**
 * Adapts a `<moz-img>` to `Frames`. The element goes on loading, swapping and playing by its own
 * rules.
 */
import type { Size } from '../../geometry/size.js';
import type { ImageConsumer, ImageProvider } from '../../image/request/image-provider.js';
import {
  copyNative,
  copyOf,
  isTainted,
  listen,
  stepOf,
  type Frames,
  type FrameUse,
  type Original,
} from './frames.js';

const NO_SIZE: Size = { width: 0, height: 0 };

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
      /** The scale at which the element's `<img>` was last copied. */
      let copiedAt = Infinity;
      provider.add(consumer);
      return {
        get loading(): boolean {
          return consumer.scale > 0 && provider.shown.loading;
        },
        get blank(): boolean {
          return !provider.shown.picture;
        },
        get original(): Original | undefined {
          const { picture, load } = provider.shown;
          const { browser, resource } = load?.engines ?? {};
          const vector = browser?.format === 'svg' || !!resource?.source.vector;
          return load && picture && { picture, load, url: load.uri, vector };
        },
        setScale(scale): void {
          provider.see(consumer, stepOf(scale));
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
