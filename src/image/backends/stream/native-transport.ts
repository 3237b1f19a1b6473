/**
 * Reads a stream through a native `<img>`, which reports very little. Firefox fires `load` for each
 * frame, but other browsers must be polled. Their `<img>` also turns into a broken image when its
 * connection is cut, so a copy of the picture is kept to show instead.
 */
import { rgbaBytes, sameSize, type Size } from '../../../geometry/size.js';
import { IS_GECKO, IS_WEBKIT } from '../../../platform/engine.js';
import { repaint } from '../../../platform/paint-canvas.js';
import { clockOf } from '../../core/clock.js';
import type { ImageResource } from '../../core/image-resource.js';
import { loadError, transient } from '../../image-error.js';
import { NativeImage } from '../../core/native-image.js';
import { checkPixels } from '../../net/read-image.js';
import type { StreamTransport, TransportListener } from './transport.js';

/**
 * The polling intervals. `GLANCE_MS` keeps a recent frame in case of an outage, and `FRAME_MS`
 * applies when the stream is shown from the copies.
 */
const GLANCE_MS = 250;
const FRAME_MS = 40;
/** How often to check whether the pixels have changed, if they are readable. */
const COMPARE_MS = 1000;

function fingerprint(context: CanvasRenderingContext2D): number | undefined {
  const { width, height } = context.canvas;
  try {
    const pixels = new Int32Array(context.getImageData(0, 0, width, height).data.buffer);
    return pixels.reduce((hash, pixel) => (Math.imul(hash, 31) + pixel) | 0, 0);
  } catch {
    return undefined; // The canvas is tainted by a cross-origin image.
  }
}

/**
 * Returns the document in which to load the stream. WebKit closes a stream only when its document
 * is destroyed, so there we use a hidden iframe.
 */
function ownerOfConnection(document: Document, signal: AbortSignal): Document {
  if (!IS_WEBKIT) return document;
  const frame = document.createElement('iframe');
  frame.style.setProperty('display', 'none', 'important');
  document.documentElement.append(frame);
  signal.addEventListener('abort', () => frame.remove());
  return frame.contentDocument ?? document;
}

export class NativeTransport implements StreamTransport {
  readonly exact = false;
  serial: number | undefined;
  live: NativeImage | undefined;
  readonly #resource: ImageResource;
  readonly #copy: CanvasRenderingContext2D;
  #first: NativeImage | undefined;
  #compared: { readonly at: number; readonly print: number | undefined } | undefined;

  /** `first` is an `<img>` that is already connected to the stream. */
  constructor(resource: ImageResource, first?: NativeImage) {
    this.#resource = resource;
    this.#first = first;
    this.#copy = resource.document.createElement('canvas').getContext('2d')!;
  }

  get bytes(): number {
    return rgbaBytes(this.#copy.canvas);
  }

  async run(signal: AbortSignal, listener: TransportListener): Promise<void> {
    const { document, source } = this.#resource;
    const { url } = source.address;
    const open = this.#first;
    this.#first = this.#compared = undefined;
    const image = open ?? new NativeImage(ownerOfConnection(document, signal));
    const loading = open ? true : image.load(source.address, url, signal);
    signal.addEventListener('abort', () => {
      image.dispose();
      this.live = undefined;
    });
    if (!(await loading) || signal.aborted) {
      const reason = 'the request failed, or the reply is not an image';
      throw transient(loadError('NS_ERROR_NOT_AVAILABLE', url, reason));
    }
    // In WebKit, an `<img>` in the page's document would open a second connection, which nothing
    // could close.
    if (!IS_WEBKIT) this.live = image;
    while (!signal.aborted && image.element.naturalWidth > 0) {
      checkPixels(url, image.size, this.#resource.settings);
      const next = this.#nextLook(image, signal, listener);
      await this.#look(image, signal, listener);
      await next;
    }
  }

  paint(_size: Size, draw: (frame: CanvasImageSource) => void): Promise<void> {
    draw(this.#copy.canvas);
    return Promise.resolve();
  }

  #nextLook(
    { element }: NativeImage,
    signal: AbortSignal,
    listener: TransportListener,
  ): Promise<void> {
    const clock = clockOf(this.#resource.document);
    return new Promise((resolve) => {
      const wake = (): void => {
        clock.clear(wake);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      signal.addEventListener('abort', wake);
      if (IS_GECKO) element.onload = wake;
      else clock.set(wake, this.live && !listener.wantsPixels() ? GLANCE_MS : FRAME_MS);
    });
  }

  async #look(image: NativeImage, signal: AbortSignal, listener: TransportListener): Promise<void> {
    const { element, size } = image;
    // Firefox's drawImage() keeps drawing the first frame that it drew of a stream's `<img>`. A
    // bitmap made from the element has the current frame.
    const frame = IS_GECKO ? await createImageBitmap(element).catch(() => undefined) : element;
    const { canvas } = this.#copy;
    if (frame && !signal.aborted) {
      if (!sameSize(canvas, size)) Object.assign(canvas, size);
      repaint(this.#copy, frame);
      this.serial = (this.serial ?? -1) + 1;
      listener.frame(size, IS_GECKO || this.#mayHaveChanged());
    }
    if (frame && 'close' in frame) frame.close();
  }

  #mayHaveChanged(): boolean {
    const last = this.#compared;
    if (last && last.print === undefined) return true;
    const now = clockOf(this.#resource.document).time.now();
    if (last && now - last.at < COMPARE_MS) return false;
    this.#compared = { at: now, print: fingerprint(this.#copy) };
    return this.#compared.print !== last?.print || !last;
  }
}
