/**
 * Where an image's pixels come from: its compressed bytes, or the browser's own image.
 *
 * The bytes may be dropped whenever they are not being read. They are then fetched again, from the
 * HTTP cache if it has them. Bytes that might not come again are kept as a Blob.
 */
import { sameSize, type Size } from '../../geometry/size.js';
import type { Header } from '../formats/header.js';
import { loadError, type ImageError } from '../image-error.js';
import type { ImageAddress } from './address.js';
import type { BufferPool, PooledBytes } from './buffer-pool.js';
import { readImage, requestImage } from './download.js';
import { NativeImage, SVG } from './native-image.js';

/** Why the browser's own image takes over. */
type NativeReason = 'unreadable' | 'unsupported' | 'unrecognized' | 'damaged';

export interface SourceListener {
  progressed(): void;
  sized(): void;
}

export class ImageSource {
  readonly address: ImageAddress;
  /** The natural size. It is the same object for as long as it is the same size. */
  size: Size | undefined;
  /** The whole file has arrived once. */
  loaded = false;
  header: Header | undefined;
  data: PooledBytes | undefined;
  /** The length of the file, once it has arrived. */
  length = 0;
  /** The server forbade storing the reply, so a later load of the URL must ask again. */
  noStore = false;
  native: NativeImage | undefined;

  readonly #pool: BufferPool;
  #nativeReason: NativeReason | undefined;
  #file: Blob | undefined;
  /** A blob: URL is opened at once, since it may be revoked as soon as it has been assigned. */
  readonly #opening: Promise<Blob | undefined> | undefined;

  constructor(address: ImageAddress, pool: BufferPool) {
    this.address = address;
    this.#pool = pool;
    if (!address.readable) this.#nativeReason = 'unreadable';
    else if (address.url.startsWith('blob:')) {
      this.#opening = fetch(address.url)
        .then((response) => response.blob())
        .catch(() => undefined);
    }
  }

  get needsNative(): boolean {
    return this.#nativeReason !== undefined;
  }

  /** The Blob that we made to keep the file, if any. */
  get keptBytes(): number {
    return this.#file?.size ?? 0;
  }

  /** Ends with `data` and `header`, with `needsNative`, or by throwing an ImageError. */
  async fetch(signal: AbortSignal, listener: SourceListener): Promise<void> {
    const file = this.#file ?? (await this.#opening);
    const response = file
      ? new Response(file, { headers: { 'content-length': `${file.size}` } })
      : await requestImage(this.address, this.loaded, signal);
    signal.throwIfAborted();
    if (!response) {
      this.#nativeReason = 'unreadable';
      return;
    }
    const { data, header, type } = await readImage(this.address.url, response, this.#pool, {
      progressed: (): void => {
        signal.throwIfAborted();
        listener.progressed();
      },
      headerRead: (header): void => {
        // The browser has the last word on the size of what it shows, but layout need not wait.
        if (this.#setSize(header)) listener.sized();
      },
    });
    this.data = data;
    this.header = header;
    this.length = data.bytes.length;
    this.noStore ||= /no-store/i.test(response.headers.get('cache-control') ?? '');
    if (!header) this.useNative(type === SVG ? 'unsupported' : 'unrecognized', type);
    else if (header.native) this.useNative('unsupported');
    else {
      this.loaded = true;
      if (this.noStore) this.#keep(header.type);
    }
  }

  /** Gives up on the fast path, for good. */
  useNative(reason: NativeReason, type = this.header?.type): void {
    this.#nativeReason = reason;
    this.#keep(type);
    this.dropData();
  }

  /** Ends with `native`, or by throwing an ImageError. */
  async loadNative(document: Document, signal: AbortSignal): Promise<void> {
    const attempt = async (file?: Blob): Promise<NativeImage | undefined> => {
      const image = new NativeImage(document);
      const loaded = await image.load(this.address, file, signal);
      if (loaded && (this.#nativeReason !== 'damaged' || image.paintsAnything())) return image;
      image.dispose();
      signal.throwIfAborted();
      return undefined;
    };
    let image = await attempt(this.#file);
    // The page's policy may allow the image's own URL, but not blob: and data: URLs.
    if (!image && this.#file && this.#nativeReason === 'unsupported') image = await attempt();
    if (!image) throw this.#nativeError();
    this.native = image;
    this.#setSize(image.size);
    this.loaded = true;
  }

  dropData(): void {
    if (this.data) this.#pool.give(this.data);
    this.data = undefined;
  }

  dropNative(): void {
    this.native?.dispose();
    this.native = undefined;
  }

  #keep(type: string | undefined): void {
    if (this.data?.bytes.length) this.#file ??= new Blob([this.data.bytes], { type });
  }

  #setSize({ width, height }: Size): boolean {
    if (this.size && sameSize(this.size, { width, height })) return false;
    this.size = { width, height };
    return true;
  }

  #nativeError(): ImageError {
    const { url, cors } = this.address;
    const type = this.#file?.type || 'unknown';
    switch (this.#nativeReason) {
      case 'unreadable': {
        const causes = cors ? 'the request failed, CORS refused it' : 'the request failed';
        return loadError('NS_ERROR_NOT_AVAILABLE', url, `${causes}, or the reply is not an image`);
      }
      case 'unrecognized':
        return loadError(
          'NS_IMAGELIB_ERROR_NO_DECODER',
          url,
          `the file is corrupt, or not in an image format that this browser knows (its type is ${type})`,
        );
      default:
        return loadError('NS_IMAGELIB_ERROR_FAILURE', url, `the ${type} data is corrupt`);
    }
  }
}
