/**
 * Lets a `<moz-img>` share its picture with consumers that draw it elsewhere, such as an image
 * layer.
 */
import type { Size } from '../../geometry/size.js';
import type { ElementLoad } from './element-load.js';

export interface ImageConsumer {
  /** The device pixels per CSS pixel of the image, or 0 while the consumer does not show it. */
  scale: number;
  /** Called when the picture, its size or its loading state has changed. */
  changed(): void;
}

export interface Shown {
  readonly picture: HTMLCanvasElement | HTMLImageElement | undefined;
  /** The request that loaded the picture. */
  readonly load: ElementLoad | undefined;
  /** The image's size, in CSS pixels. */
  readonly size: Size | undefined;
  /** Whether another picture, or a sharper one, is on its way. */
  readonly loading: boolean;
}

export interface ProviderHost {
  shown(): Shown;
  changeVisibleCount(change: 1 | -1): void;
  /** Called when the scale that the consumers need has changed. */
  remeasure(): void;
}

/** The symbol is in the global registry, so that two copies of the library can share pictures. */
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

  /** The largest scale that any consumer needs, or 0 if none shows the image. */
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

  /** Sets a consumer's scale. Each consumer with a scale above 0 adds one to the visible count. */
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
