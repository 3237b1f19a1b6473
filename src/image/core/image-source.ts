/** What an image's pixels are made from: its compressed bytes, its frames, or the browser's own image. */
import { sameSize, type Size } from '../../geometry/size.js';
import { IS_WEBKIT } from '../../platform/engine.js';
import type { ImageFacts, Progress } from './backend.js';
import type { AnimatedSource } from './motion.js';
import type { RegisteredDecoder } from '../decode/registry.js';
import { findDecoder, runDecoder } from '../decode/run-decoder.js';
import type { Header } from '../formats/header.js';
import { loadError, requestFailed, type ImageError } from '../image-error.js';
import { isReadable, type ImageAddress } from '../net/address.js';
import type { BufferPool, PooledBytes } from '../net/buffer-pool.js';
import { ByteSource, type ByteSourceContext } from './byte-source.js';
import { manifestText } from '../net/manifest-text.js';
import { isMultipartStream } from '../net/media-type.js';
import { BorrowedImage, NativeImage } from './native-image.js';
import { networkOf } from '../net/network.js';
import { SVG } from '../net/object-url.js';
import type { ByteSink } from '../net/read-body.js';
import { checkLength, checkPixels, readImage } from '../net/read-image.js';
import { isReadByRegion } from './surface-limits.js';

/** Why a native `<img>` takes over from our own decoding. */
type NativeReason = 'unreadable' | 'unsupported' | 'unrecognized' | 'damaged';

export interface SourceContext extends ByteSourceContext {
  readonly pool: BufferPool;
}

export interface SourceListener {
  progressed(bytes: Uint8Array<ArrayBuffer>, header: Header | undefined): void;
  sized(header: Header): void;
  /** Called when more of the file has gone to the sink. */
  passedOn(): void;
  /** Whether any use could show the picture in tiles. */
  takesTiles(): boolean;
  /** Resolves with a decoder that takes the file as it arrives, if no use needs the whole file. */
  sink(): Promise<ByteSink | undefined>;
  /** Called with the complete file. Resolves with its header, updated from the rest of the file. */
  ended(bytes: Uint8Array<ArrayBuffer>, header: Header): Promise<Header>;
  /**
   * Called if the response is a camera stream. Resolves at its first frame, or with false if the
   * code for streams did not load.
   */
  endless(response: Response): Promise<boolean>;
}

/** Adds a random query parameter to `url`, so that no cache can answer for it. */
function unseenUrl(url: string): string {
  const unseen = new URL(url);
  unseen.search += `${unseen.search && '&'}moz-reload=${Math.random().toString(36).slice(2)}`;
  return unseen.href;
}

export class ImageSource implements ImageFacts {
  readonly address: ImageAddress;
  readonly byteSource: ByteSource;
  size: Size | undefined;
  loaded = false;
  progress: Progress | undefined;
  header: Header | undefined;
  data: PooledBytes | undefined;
  /** The bytes received so far by a download in progress. They are valid until the next task. */
  arriving: { readonly bytes: Uint8Array<ArrayBuffer>; readonly header?: Header } | undefined;
  /** The file's text, if it is a tile source's manifest. */
  manifest: string | undefined;
  /**
   * Set if the picture is over `maxPixels`, so that only regions of it may be decoded. A use that
   * cannot show tiles gets this error.
   */
  tooLarge: ImageError | undefined;
  /** Whether the image is known to be an SVG. */
  vector = false;
  /** The length of the file, once it has been read. */
  length = 0;
  native: NativeImage | undefined;
  motion: AnimatedSource | undefined;
  /** The registered decoder for a file that the browser could not decode. */
  decoder: RegisteredDecoder | undefined;
  /** Whether a native `<img>` cannot show the file, so that the managed engine must. */
  browserRefused = false;

  readonly #context: SourceContext;
  #nativeReason: NativeReason | undefined;

  constructor(address: ImageAddress, context: SourceContext, channel?: Response) {
    this.address = address;
    this.#context = context;
    this.byteSource = new ByteSource(address, context, channel);
    // WebKit's fetch refuses the body of a stream, and on Linux may then leave its socket open.
    if (!isReadable(address) || (address.stream && IS_WEBKIT)) this.#nativeReason = 'unreadable';
  }

  get needsNative(): boolean {
    return this.#nativeReason !== undefined && !this.motion;
  }

  /** Whether a native `<img>` can be given exactly this file, for a use that prefers one. */
  get offersBrowser(): boolean {
    if (this.browserRefused || (this.motion && !this.motion.animation)) return false;
    return (
      this.#isAtUrl || !this.loaded || this.data !== undefined || this.byteSource.keptBytes > 0
    );
  }

  get animated(): boolean | undefined {
    const frameSource = this.motion?.animation?.frameSource;
    if (frameSource && (frameSource.complete || frameSource.frames.length > 1))
      return frameSource.frames.length > 1;
    if (!this.loaded || frameSource || (this.needsNative && !this.header)) return undefined;
    return this.header?.animated ?? false;
  }

  get alpha(): boolean | undefined {
    if (this.header) return this.header.alpha ?? false;
    const type = this.byteSource.keptType ?? this.byteSource.stored?.entry?.type;
    return type ? type !== 'image/jpeg' : undefined;
  }

  /**
   * Reads the file. Unless it throws, it ends in one of these states: `header` and `data` are set,
   * a sink has the whole file, the persistent cache has renditions, `motion` is set, or
   * `needsNative` is true.
   */
  async fetch(signal: AbortSignal, listener: SourceListener): Promise<void> {
    const { pool, settings } = this.#context;
    const { url } = this.address;
    const response = await this.byteSource.open(this.loaded, signal);
    if (response === 'stored') {
      const size = this.byteSource.stored!.entry!.size!;
      checkPixels(url, size, settings);
      this.setSize(size);
      this.loaded = true;
      return;
    }
    if (!response || isMultipartStream(response.headers)) {
      if (response && (await listener.endless(response))) return;
      signal.throwIfAborted();
      this.#nativeReason = 'unreadable';
      return;
    }
    let passedOn = 0;
    const copies: Blob[] | undefined = this.byteSource.mustKeep ? [] : undefined;
    const divert = async (header: Header): Promise<ByteSink | undefined> => {
      const sink = await listener.sink();
      if (!sink) return undefined;
      this.arriving = { bytes: new Uint8Array(), header };
      return (chunk, offset) => {
        checkLength(url, (passedOn = offset + chunk.length), settings);
        copies?.push(new Blob([chunk]));
        listener.passedOn();
        return sink(chunk, offset);
      };
    };
    const { data, type, ...read } = await readImage(response, {
      ...{ url, pool, settings, signal },
      divert: (header) =>
        isReadByRegion(header) && !this.byteSource.stored ? divert(header) : undefined,
      readsPast: (header, error): boolean => {
        if (listener.takesTiles() && isReadByRegion(header)) this.tooLarge ??= error;
        return this.tooLarge !== undefined;
      },
      progressed: (bytes, total, header): void => {
        this.arriving = { bytes, header };
        if (!this.loaded) this.progress = { loaded: bytes.length, total };
        // A native <img> may report another size later, but layout need not wait for that.
        if (header && this.setSize(header)) listener.sized(header);
        listener.progressed(bytes, header);
      },
    }).finally(() => (this.arriving = undefined));
    this.header = read.header;
    if (passedOn > 0) {
      pool.give(data);
      this.byteSource.passedOn(copies && new Blob(copies, { type: read.header!.type }));
      this.length = passedOn;
      this.loaded = true;
      return;
    }
    this.data = data;
    this.vector = !read.header && type === SVG;
    if (!read.header && !this.vector) this.manifest = manifestText(data.bytes, url);
    this.length = data.bytes.length;
    const header = (this.header = read.header && (await listener.ended(data.bytes, read.header)));
    this.byteSource.received(data.bytes, header?.type ?? type);
    if (!header) this.useNative(type === SVG ? 'unsupported' : 'unrecognized', type);
    else if (header.native) this.useNative('unsupported');
    // Its first frame may have failed while the rest was on its way.
    else if (this.needsNative) this.useNative('damaged');
    else this.loaded = true;
  }

  /** Returns whether the size is new. */
  setSize({ width, height }: Size): boolean {
    if (this.size && sameSize(this.size, { width, height })) return false;
    this.size = { width, height };
    return true;
  }

  /** Leaves the decoding of this image to the browser from now on. */
  useNative(reason: NativeReason, type = this.header?.type ?? ''): void {
    this.#nativeReason = reason;
    if (this.data?.bytes.length) this.byteSource.keep(this.data.bytes, type);
    this.dropData();
  }

  /** Keeps a copy of the downloaded bytes, if a native `<img>` could not get them from the URL. */
  keepForBrowser(): void {
    if (this.data && !this.#isAtUrl) this.byteSource.keep(this.data.bytes, this.header!.type);
  }

  /**
   * Loads the image into `native`. If the browser cannot, it resolves with the whole picture from a
   * registered decoder, or throws an `ImageError`. `endless` is called if the image turns out to be
   * a stream.
   */
  async loadNative(
    signal: AbortSignal,
    endless: (native: NativeImage) => void,
  ): Promise<ImageBitmap | void> {
    if (!this.#nativeReason) this.keepForBrowser();
    for (const from of this.#nativeCandidates()) {
      const isStream =
        typeof from === 'string' &&
        from.startsWith('http') &&
        networkOf(this.#context.document).watchForStream(from);
      const image = new NativeImage(this.#context.document);
      const loaded = await image.load(this.address, from, signal);
      if (loaded && (await this.#isSound(image))) {
        this.native = image;
        checkPixels(this.address.url, image.size, this.#context.settings);
        this.setSize(image.size);
        this.loaded = true;
        if (!isStream) return;
        if (isStream()) return endless(image);
        // Firefox fires `load` for each frame.
        image.element.addEventListener('load', () => endless(image), { once: true });
        return;
      }
      image.dispose();
      signal.throwIfAborted();
    }
    const picture = this.#nativeReason && (await this.decodeByRegistered(signal));
    if (picture) return picture;
    if (this.#nativeReason && this.#nativeReason !== 'unreadable')
      this.byteSource.stored?.discard();
    throw this.#nativeError();
  }

  /** Decodes the whole picture, if a registered decoder recognizes the kept file. */
  async decodeByRegistered(signal: AbortSignal): Promise<ImageBitmap | undefined> {
    const { file } = this.byteSource;
    const { document, settings } = this.#context;
    const failed = ({ message, cause }: Error): never => {
      throw loadError('NS_IMAGELIB_ERROR_FAILURE', this.address.url, message, cause);
    };
    const decoder = this.decoder ?? (file && (await findDecoder(document, file).catch(failed)));
    const picture = decoder && (await runDecoder(decoder, file!, signal).catch(failed));
    if (!picture) return undefined;
    try {
      checkPixels(this.address.url, picture, settings);
    } catch (error) {
      picture.close();
      throw error;
    }
    this.setSize(picture);
    this.decoder = decoder;
    this.header = this.#nativeReason = undefined;
    this.loaded = this.browserRefused = true;
    return picture;
  }

  dropData(): void {
    if (this.data) this.#context.pool.give(this.data);
    this.data = undefined;
  }

  /** Called when the image's last use has gone. */
  release(): void {
    if (this.native instanceof BorrowedImage) return;
    this.native?.dispose();
    this.native = undefined;
    this.motion?.release();
    this.byteSource.release();
  }

  /**
   * Whether a plain request for the URL would get this same file, and would bypass no fetch hook,
   * content policy or persistent cache.
   */
  get #isAtUrl(): boolean {
    const { url, persistAs, reload, credentialless } = this.address;
    const { fetchHook, policies } = this.#context.settings;
    const guarded = fetchHook !== null || policies.length > 0 || persistAs !== undefined;
    return (
      /^(https?|data):/.test(url) &&
      !guarded &&
      !credentialless &&
      !reload &&
      !this.byteSource.pumped
    );
  }

  /**
   * Yields the sources for a native `<img>` to try, in order. The kept file comes first, since it
   * saves a second request, but the page's Content Security Policy may forbid blob: and data: URLs.
   */
  *#nativeCandidates(): Generator<Blob | string> {
    const { url, reload, credentialless } = this.address;
    const { file } = this.byteSource;
    // The browser's own image would send cookies.
    if (credentialless && url.startsWith('http')) return yield* file ? [file] : [];
    if (file) yield* this.#nativeReason === 'unsupported' && url ? [file, url] : [file];
    // The plain URL comes second, since a signed URL fails with the extra parameter.
    else yield* reload && !this.loaded && /^https?:/.test(url) ? [unseenUrl(url), url] : [url];
  }

  /**
   * Checks that a file which we could not read really decodes. Browsers fire `load` as soon as they
   * have a valid header.
   */
  async #isSound(image: NativeImage): Promise<boolean> {
    if (this.#nativeReason === 'damaged') return image.paintsAnything();
    return this.#nativeReason !== 'unrecognized' || image.survivesDecoding();
  }

  #nativeError(): ImageError {
    const { url, cors } = this.address;
    const type = this.byteSource.keptType || 'unknown';
    switch (this.#nativeReason) {
      case 'unreadable':
        return requestFailed(url, Boolean(cors));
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
