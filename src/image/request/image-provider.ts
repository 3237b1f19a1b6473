/** How a `<moz-img>` lends what it shows to those who draw it elsewhere, such as an image layer. */
import type { Size } from '../../geometry/size.js';
import type { ElementLoad } from './element-load.js';

export interface ImageConsumer {
  /** Device pixels to each of the image's CSS pixels, or 0 while it is not seen. */
  scale: number;
  /** The picture, its size, or whether one is on its way, has changed. */
  changed(): void;
}

export interface Shown {
  readonly picture: HTMLCanvasElement | HTMLImageElement | undefined;
  /** The request that the picture is of. */
  readonly load: ElementLoad | undefined;
  /** The image's size, in CSS pixels. */
  readonly size: Size | undefined;
  /** Another picture, or a sharper one, is on its way. */
  readonly loading: boolean;
}

export interface ProviderHost {
  shown(): Shown;
  changeVisibleCount(change: 1 | -1): void;
  /** The scale that is needed has changed. */
  remeasure(): void;
}

/** In the global registry, so that two copies of the library can lend to each other. */
export const PROVIDER = Symbol.for('moz-elements.loans');

export function providerOf(element: unknown): ImageProvider | undefined {
  return (Object(element) as { [PROVIDER]?: ImageProvider })[PROVIDER];
}

export class ImageProvider {
  readonly #host: ProviderHost;
  readonly #consumers = new Set<ImageConsumer>();
  #told: Shown | undefined;

  constructor(host: ProviderHost) {
    this.#host = host;
  }

  get shown(): Shown {
    return this.#host.shown();
  }

  /** The most that any consumer needs, or 0 if none sees it. */
  get scale(): number {
    return Math.max(0, ...Array.from(this.#consumers, ({ scale }) => scale));
  }

  add(consumer: ImageConsumer): void {
    this.#consumers.add(consumer);
  }

  delete(consumer: ImageConsumer): void {
    this.see(consumer, 0);
    this.#consumers.delete(consumer);
  }

  /** Each consumer that sees the image adds one to its visible count. */
  see(consumer: ImageConsumer, scale: number): void {
    const before = consumer.scale;
    if (scale === before) return;
    consumer.scale = scale;
    if (before === 0 || scale === 0) this.#host.changeVisibleCount(scale > 0 ? 1 : -1);
    this.#host.remeasure();
  }

  /** The host calls this whenever anything may have changed. */
  update(): void {
    if (this.#consumers.size === 0) return void (this.#told = undefined);
    const [told, shown] = [this.#told, this.shown];
    this.#told = shown;
    const sameSize =
      told?.size?.width === shown.size?.width && told?.size?.height === shown.size?.height;
    if (sameSize && told?.picture === shown.picture && told?.loading === shown.loading) return;
    for (const consumer of this.#consumers) consumer.changed();
  }
}
