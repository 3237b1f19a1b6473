/**
 * One image, shared by all that use its address: its source, its surfaces, and the next step that
 * its uses need. It takes one step at a time, when the scheduler lets it.
 */
import { area, covers, rgbaBytes, type Size } from '../../geometry/size.js';
import { bitmapCanvas } from '../../platform/bitmap-canvas.js';
import { freeCanvas, screenColorSpace } from '../../platform/paint-canvas.js';
import { decodeOffThread, prepareDecoder } from '../decode/decode-thread.js';
import { workerKind } from '../decode/worker-kind.js';
import type { Header } from '../formats/header.js';
import { ImageError, loadError } from '../image-error.js';
import type { ImageAddress } from '../net/address.js';
import type { ByteSink } from '../net/read-body.js';
import { ImageSource, type SourceContext } from './image-source.js';
import { Preview } from './preview.js';
import type { ImageSettings } from '../settings.js';
import type { ImageClient, ImageUse } from './image-use.js';
import type { CompressedHolder, Decoded, MemoryBudget } from './memory-budget.js';
import type { AnimatedSource } from './motion.js';
import type { NativeImage } from './native-image.js';
import { fitsSurface, isReadByRegion, largestFitting } from './surface-limits.js';
import { Surface } from './surface.js';

/**
 * The interval between progress reports, as for an XMLHttpRequest. A photo can arrive in hundreds
 * of chunks, and each report updates its elements.
 */
const PROGRESS_MS = 50;

/**
 * The longest that a download waits for a sink. A view takes a few frames to learn that it needs a
 * file in tiles.
 */
const SINK_WAIT_MS = 1000;

export type Step = 'lookUp' | 'download' | 'decode' | 'native';

export interface ResourceOwner extends SourceContext {
  readonly memory: MemoryBudget;
  /** Called when the resource's uses, needs or memory have changed. */
  invalidate(resource: ImageResource): void;
  count(work: 'downloads' | 'decodes'): void;
}

/** Watches a download, and sets the resource's `motion` if the file is an animation. */
export interface DownloadWatch {
  grew(bytes: Uint8Array<ArrayBuffer>, header: Header | undefined): void;
  ended(bytes: Uint8Array<ArrayBuffer>, header: Header): Promise<Header>;
  stop(): void;
}

/**
 * A stream's first connection: a response or a native `<img>`. With neither, the browser opens a
 * connection.
 */
export interface StreamStart {
  readonly reply?: { readonly response: Response; readonly request: AbortController };
  readonly native?: NativeImage;
}

/** How a resource reaches the backends for images that move. */
export interface MotionLoader {
  watch(resource: ImageResource): DownloadWatch;
  /** Resolves at the stream's first frame, with false if the code for streams did not load. */
  startStream(resource: ImageResource, start: StreamStart, signal?: AbortSignal): Promise<boolean>;
}

export class ImageResource implements CompressedHolder {
  readonly source: ImageSource;
  readonly uses = new Set<ImageUse>();
  readonly preview = new Preview(
    () => [...this.uses].some(({ client, picture }) => !picture && client.wantsPreview?.()),
    () => this.#notify(),
  );
  error: ImageError | undefined;

  readonly #owner: ResourceOwner;
  readonly #motion: MotionLoader;
  /**
   * `#decoded` is everything of this resource that counts against the budget. `#surfaces` is the
   * subset that any use may share.
   */
  readonly #decoded = new Set<Decoded>();
  readonly #surfaces = new Set<Surface>();
  #running: AbortController | undefined;
  /** The callback that wakes the download while it waits for a sink. */
  #awaitingSink: (() => void) | undefined;
  /**
   * The full-size bitmap that a registered decoder made to learn the image's size. It is held until
   * the first decode takes it.
   */
  #whole: (Decoded & { readonly bitmap: ImageBitmap }) | undefined;

  constructor(
    address: ImageAddress,
    owner: ResourceOwner,
    motion: MotionLoader,
    channel?: Response,
  ) {
    this.#motion = motion;
    this.#owner = owner;
    this.source = new ImageSource(address, owner, channel);
  }

  get settings(): ImageSettings {
    return this.#owner.settings;
  }

  get document(): Document {
    return this.#owner.document;
  }

  get memory(): MemoryBudget {
    return this.#owner.memory;
  }

  get decodedBytes(): number {
    return [...this.#decoded].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** Whether the resource has no use, no memory and no work under way. */
  get empty(): boolean {
    return !this.#running && this.uses.size + this.#decoded.size === 0 && !this.source.data;
  }

  /**
   * Whether a new load of the same address may share this resource. A failed one is never shared.
   */
  get shareable(): boolean {
    const { byteSource, tooLarge } = this.source;
    return !this.error && (this.uses.size > 0 || !(byteSource.oneOff || tooLarge));
  }

  get distance(): number {
    let nearest = Infinity;
    for (const use of this.uses) {
      nearest = Math.min(nearest, use.client.distance());
      if (nearest === 0) break;
    }
    return nearest;
  }

  /** The step that the uses are waiting for, or undefined if there is none or one is running. */
  get nextStep(): Step | undefined {
    const { source } = this;
    if (this.#running || this.error || this.uses.size === 0) return undefined;
    const takesTiles = ({ client }: ImageUse): boolean | undefined => client.takesTiles;
    if (source.manifest !== undefined && [...this.uses].every(takesTiles)) return undefined;
    if (source.needsNative && !source.native) return 'native';
    if (!source.loaded) return source.byteSource.needsLookUp ? 'lookUp' : 'download';
    const readable = !source.needsNative && !source.motion && !source.decoder;
    if (readable && !source.data && this.#fileWanted) return 'download';
    if (!source.native && [...this.uses].some((use) => use.leftToBrowser)) return 'native';
    const target = this.#largestTarget();
    if (!target || source.motion) return undefined;
    const native = source.needsNative ? source.native : undefined;
    const atHand =
      native ?? source.data ?? source.decoder ?? this.#surfaceCovering(target) ?? this.rendition;
    return atHand ? 'decode' : 'download';
  }

  /**
   * The size of the cached rendition that the next decode would start from, in place of the file.
   */
  get rendition(): Size | undefined {
    const target = this.#largestTarget();
    return target && this.source.byteSource.stored?.renditionFor(target);
  }

  addUse(use: ImageUse): void {
    this.uses.add(use);
    this.invalidate();
  }

  removeUse(use: ImageUse): void {
    this.uses.delete(use);
    this.invalidate();
  }

  invalidate(): void {
    this.#owner.invalidate(this);
    this.#awaitingSink?.();
  }

  touch(surface: Surface): void {
    if (this.#decoded.has(surface)) this.memory.touch(surface);
    this.invalidate();
  }

  /** Counts `decoded` against the budget, at the size that it has now. */
  track(decoded: Decoded): void {
    this.#decoded.add(decoded);
    this.memory.touch(decoded);
    this.invalidate();
  }

  untrack(decoded: Decoded): void {
    this.#decoded.delete(decoded);
    this.memory.forget(decoded);
    this.invalidate();
  }

  /** Makes a surface that counts against the budget until it is discarded. */
  makeSurface(canvas: HTMLCanvasElement, discarded: () => void): Surface {
    const surface = new Surface(canvas, (): void => {
      this.untrack(surface);
      discarded();
    });
    this.track(surface);
    return surface;
  }

  /**
   * Sets the animation or stream whose players supply the uses' pictures. `undefined` removes it.
   */
  setMotion(motion: AnimatedSource | undefined): void {
    const old = this.source.motion;
    this.source.motion = motion;
    for (const use of this.uses) {
      use.stale = true;
      use.takeWhatFits();
    }
    old?.release();
    old?.animation?.cache.discard();
    this.changed();
  }

  /**
   * Called when not even the first frame can be decoded. Hands the file to a native `<img>`, which
   * may still be able to show it.
   */
  abandonMotion(): void {
    this.source.useNative('damaged');
    this.setMotion(undefined);
  }

  /** Notifies the clients and the scheduler that the source has changed. */
  changed(): void {
    this.#notify();
    this.invalidate();
  }

  /** The smallest surface that covers `target`, or failing that the largest. */
  nearestSurface(target: Size): Surface | undefined {
    const sorted = [...this.#surfaces].sort((a, b) => area(a) - area(b));
    return sorted.find((surface) => covers(surface, target)) ?? sorted.at(-1);
  }

  discardUnlocked(): void {
    for (const decoded of this.#decoded) if (!decoded.locked) this.memory.discard(decoded);
  }

  /** Releases the resource's bytes and surfaces, for a caller that no longer needs them. */
  forget(): void {
    this.dropBytesIfIdle();
    for (const decoded of this.#decoded) decoded.discard();
  }

  dropBytesIfIdle(): void {
    if (this.#idle) this.#dropBytes();
  }

  /**
   * Called when the last use has gone. If the resource can be shared, its surfaces and bytes stay
   * for the next use until they are discarded.
   */
  retire(): void {
    this.#running?.abort();
    this.source.release();
    if (this.#running || this.shareable) return;
    this.#dropBytes();
    for (const decoded of this.#decoded) decoded.discard();
  }

  /** Takes the step that `nextStep` named. Never rejects: a failure becomes `error`. */
  async run(step: Step, progressed: () => void): Promise<void> {
    const running = (this.#running = new AbortController());
    const { signal } = running;
    try {
      if (step === 'decode') await this.#decode(this.#largestTarget()!, signal);
      else if (step === 'download') await this.#download(signal, progressed);
      else if (step === 'lookUp') await this.source.byteSource.lookUp();
      else await this.#loadNative(signal);
    } catch (error) {
      if (!signal.aborted) this.error = this.#asImageError(error);
      if (this.source.motion) this.setMotion(undefined);
    }
    // Aborting closes a response that was not read to its end. A stream still needs its response.
    if (!this.source.motion) running.abort();
    this.#running = undefined;
    if (this.source.data) this.memory.touchCompressed(this);
    else this.memory.forgetCompressed(this);
    for (const use of this.uses) use.takeWhatFits();
    this.#notify();
  }

  /**
   * Whether no step that needs the bytes or bitmap in memory is running, or is likely to be
   * requested.
   */
  get #idle(): boolean {
    // An element may not be notified of the bytes until the next task, and only then asks for a
    // decode.
    const undecided = [...this.uses].some(
      ({ stale, client }) => stale && client.takes === 'picture',
    );
    const needed = this.nextStep === 'decode' || this.nextStep === 'native';
    return !this.#running && !undecided && !needed && !this.#fileWanted;
  }

  get #fileWanted(): boolean {
    return [...this.uses].some(({ client }) => client.wantsFile?.());
  }

  async #download(signal: AbortSignal, progressed: () => void): Promise<void> {
    this.#owner.count('downloads');
    const decodesWhole = ({ client }: ImageUse): boolean =>
      !client.takesTiles || client.takes !== 'nothing';
    if (!this.source.byteSource.stored?.hasRenditions && [...this.uses].some(decodesWhole))
      prepareDecoder();
    const watch = this.#motion.watch(this);
    const request = new AbortController();
    const sized = (header: Header): void => {
      const [first] = this.uses;
      if (!(first?.client.takesTiles && isReadByRegion(header)))
        prepareDecoder(workerKind(header, () => first?.client.width?.() ?? 0));
      // On a second download, a new size means that the file has changed on the server.
      for (const surface of this.#surfaces) surface.discard();
      for (const use of this.uses) use.target = undefined;
      this.#notify();
    };
    let report: ReturnType<typeof setTimeout> | undefined;
    const grew = (bytes: Uint8Array<ArrayBuffer>, header: Header | undefined): void => {
      watch.grew(bytes, header);
      if (header && !this.source.loaded) this.preview.grew(bytes, header);
      report ??= setTimeout((): void => {
        report = undefined;
        progressed();
        this.#notify();
      }, PROGRESS_MS);
    };
    try {
      await this.source.fetch(AbortSignal.any([signal, request.signal]), {
        progressed: grew,
        sized,
        passedOn: progressed,
        sink: () => this.#sink(),
        takesTiles: () => [...this.uses].some(({ client }) => client.takesTiles),
        ended: (bytes, header) => watch.ended(bytes, header),
        endless: (response) =>
          this.#motion.startStream(this, { reply: { response, request } }, signal),
      });
    } finally {
      clearTimeout(report);
      watch.stop();
      this.preview.end();
    }
    if (!this.source.motion) return;
    this.source.keepForBrowser();
    this.source.dropData();
  }

  /**
   * Resolves with the sink of a use that decodes by region, unless another use needs the whole
   * file.
   */
  async #sink(): Promise<ByteSink | undefined> {
    const clients = (): ImageClient[] => [...this.uses].map(({ client }) => client);
    const allTiled = (): boolean => clients().every(({ takesTiles }) => takesTiles);
    const sink = (): ByteSink | undefined => clients().find(({ sink }) => sink)?.sink;
    // The uses have just been told the size, and look at it in a microtask.
    await Promise.resolve();
    let late = false;
    const timer = setTimeout((): void => {
      late = true;
      this.#awaitingSink?.();
    }, SINK_WAIT_MS);
    while (!late && allTiled() && !sink() && this.#fileWanted)
      await new Promise<void>((resolve) => (this.#awaitingSink = resolve));
    clearTimeout(timer);
    this.#awaitingSink = undefined;
    return allTiled() ? sink() : undefined;
  }

  async #loadNative(signal: AbortSignal): Promise<void> {
    const { source } = this;
    if (
      source.address.stream &&
      !source.header &&
      (await this.#motion.startStream(this, {}, signal))
    )
      return;
    try {
      const endless = (native: NativeImage): void =>
        void this.#motion.startStream(this, { native });
      const whole = await source.loadNative(signal, endless);
      if (whole) this.#holdWhole(whole);
    } catch (error) {
      if (source.needsNative) throw error;
      if (signal.aborted) return;
      // The page's Content Security Policy may forbid the <img>. The managed engine then shows the
      // image after all.
      source.browserRefused = true;
      for (const use of this.uses) use.stale = true;
    }
  }

  #holdWhole(bitmap: ImageBitmap): void {
    const idle = (): boolean => this.#idle;
    this.#whole = {
      ...{ bitmap, bytes: rgbaBytes(bitmap), near: false, held: false },
      get locked(): boolean {
        return !idle();
      },
      discard: () => this.#takeWhole()?.close(),
    };
    this.track(this.#whole);
  }

  #takeWhole(): ImageBitmap | undefined {
    const whole = this.#whole;
    this.#whole = undefined;
    if (whole) this.untrack(whole);
    return whole?.bitmap;
  }

  async #decode(size: Size, signal: AbortSignal): Promise<void> {
    const { source } = this;
    const tooLarge = !fitsSurface(size);
    if (source.native && source.needsNative) {
      // Only the snapshot that stands in for a paused native <img> can be this large. Make none,
      // and let the image go on playing.
      if (tooLarge) return this.uses.forEach((use) => (use.target = undefined));
      const { native } = source;
      const canvas = await native.rasterize(size);
      // If the native image was released in the meantime, nothing was drawn.
      return native === source.native ? this.#addSurface(canvas) : freeCanvas(canvas);
    }
    if (tooLarge && !source.decoder) return source.useNative('unsupported');
    // A native <img> cannot take over from a registered decoder, so decode at the largest size that
    // fits.
    if (tooLarge) return this.uses.forEach((use) => (use.target &&= largestFitting(use.target)));
    const bitmap = await this.#cheapestBitmap(size, signal);
    if (!bitmap) return;
    const canvas = bitmapCanvas(this.document, bitmap);
    source.byteSource.stored?.saveRendition(canvas, source.size!);
    this.#addSurface(canvas);
  }

  /**
   * Makes a bitmap from the cheapest input: a larger surface, a rendition, or the file. If that
   * fails, the next step falls back from a rendition to the file, or else to a native `<img>`.
   */
  async #cheapestBitmap(size: Size, signal: AbortSignal): Promise<ImageBitmap | undefined> {
    const { data, header, byteSource, decoder } = this.source;
    const larger = this.#surfaceCovering(size);
    const rendition = !larger && byteSource.stored?.renditionFor(size);
    if (rendition) return byteSource.stored!.picture(rendition, size);
    if (!larger) this.#owner.count('decodes');
    const picture = larger
      ? await larger.copyPixels()
      : decoder && (this.#takeWhole() ?? (await this.source.decodeByRegistered(signal)));
    const { bitmap, bytes } = await decodeOffThread({
      source: picture ?? { bytes: data!.bytes, header: header! },
      size,
      colorSpace: screenColorSpace(),
    });
    if (bytes) data!.bytes = bytes;
    if (!bitmap && decoder) throw new Error('its picture could not be scaled');
    if (!bitmap) this.source.useNative(bytes ? 'damaged' : 'unreadable');
    return bitmap;
  }

  #addSurface(canvas: HTMLCanvasElement): void {
    const surface: Surface = this.makeSurface(canvas, () => this.#surfaces.delete(surface));
    this.#surfaces.add(surface);
    // The uses take the surface before the budget is next trimmed. Otherwise a surface larger than
    // the budget would be discarded before it was shown.
    for (const use of this.uses) use.takeWhatFits();
  }

  #surfaceCovering(target: Size): Surface | undefined {
    const surface = this.nearestSurface(target);
    return surface && covers(surface, target) ? surface : undefined;
  }

  /** Decoding the largest first lets every smaller size be scaled down from it. */
  #largestTarget(): Size | undefined {
    let largest: Size | undefined;
    for (const { target } of this.uses) {
      if (target && (!largest || area(target) > area(largest))) largest = target;
    }
    return largest;
  }

  #dropBytes(): void {
    if (!this.source.data) return;
    this.source.dropData();
    this.memory.forgetCompressed(this);
    this.invalidate();
  }

  #notify(): void {
    for (const use of this.uses) use.client.changed();
  }

  #asImageError(error: unknown): ImageError {
    if (error instanceof ImageError) return error;
    return loadError('NS_IMAGELIB_ERROR_FAILURE', this.source.address.url, String(error), error);
  }
}
