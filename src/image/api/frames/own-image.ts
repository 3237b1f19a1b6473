/**
 * The image behind an `ImageBuilder`, which has no element. It holds the builder's resource, use
 * and observers.
 */
import { privateResource } from '../../backends/managed.js';
import type { ImageFacts } from '../../core/backend.js';
import type { ImageResource } from '../../core/image-resource.js';
import type { ImageContainer, Subject } from '../image-container.js';
import type { ImageUse } from '../../core/image-use.js';
import { Playhead, type Viewer } from '../../core/motion.js';
import { fitsSurface } from '../../core/surface-limits.js';
import { imageCache } from '../../core/image-cache.js';
import type { ImageError } from '../../image-error.js';
import { RequestStatus } from '../../request/image-request.js';
import { Observers, type Observed } from '../observers.js';
import { FrameHold } from './frame-hold.js';

export class OwnImage implements Subject {
  resource: ImageResource | undefined;
  readonly playhead = new Playhead();
  locks = 0;
  pinned = false;
  decodesOnLoad = true;
  container!: ImageContainer;
  readonly observers = new Observers<Observed>(() => this.container);
  readonly #document: Document;
  #hold: FrameHold | undefined;
  #playing = false;
  /** Whether the image has been decoded since it loaded. A discard does not reset this. */
  #decoded = false;
  /** The progress to report to the observer. It exists only for an image made from source data. */
  #progress: (Observed & { status: number; error: ImageError | undefined }) | undefined;

  constructor(document: Document) {
    this.#document = document;
  }

  get facts(): ImageFacts | undefined {
    return this.resource?.source;
  }

  get use(): ImageUse | undefined {
    return this.#hold?.use;
  }

  /** Starts on a new image, which comes from `response` if there is one. */
  start(response?: Response): ImageResource {
    if (this.#progress) this.observers.catchUp(this.#progress, true);
    this.close();
    const address = { url: 'source data', sameOrigin: true };
    const resource = privateResource(imageCache(this.#document), address, response);
    resource.source.byteSource.oneOff = true;
    this.#progress = response && {
      request: null,
      started: true,
      status: 0,
      error: undefined,
    };
    this.playhead.rewind();
    return (this.resource = resource);
  }

  setPlaying(playing: boolean): void {
    this.#playing = playing;
    if (playing && this.playhead.ended) this.playhead.rewind();
    this.containerChanged();
  }

  containerChanged(): void {
    const { resource } = this;
    if (!resource) return;
    const { source } = resource;
    const moves = this.#playing && !this.playhead.ended && source.motion !== undefined;
    const decodes = moves || (this.decodesOnLoad && !this.#decoded);
    // Keep the use while the image loads: a download that the caller feeds ends with its last use.
    const needed = !resource.error && (decodes || !source.loaded || this.use?.surface);
    if (needed) this.#hold ??= new FrameHold(resource, this.#viewer, () => this.containerChanged());
    const hold = this.#hold;
    if (hold) {
      hold.use.locked = this.locks > 0 || this.pinned || moves;
      const fits = source.size && fitsSurface(source.size);
      if (decodes && fits && hold.decode()) this.#decoded = source.loaded;
      hold.use.player?.update();
    }
    if (!needed) this.#release();
    this.#report(resource);
  }

  close(): void {
    this.#release();
    this.resource?.invalidate(); // Closes a stream that was never read.
    this.resource = this.#progress = undefined;
    this.#decoded = false;
  }

  get #viewer(): Viewer {
    return {
      playhead: this.playhead,
      speed: () => (this.#playing ? 1 : 0),
      notice: (notice): void => {
        if (notice.type === 'frame') this.observers.frameChanged(this.#progress!, notice);
        else this.containerChanged();
      },
    };
  }

  #release(): void {
    this.#hold?.release();
    this.#hold = undefined;
  }

  #report({ source, error, decodedBytes }: ImageResource): void {
    const progress = this.#progress;
    if (!progress) return;
    progress.error = error;
    if (source.size) progress.status |= RequestStatus.SIZE_AVAILABLE;
    if (source.loaded && decodedBytes > 0)
      progress.status |= RequestStatus.FRAME_COMPLETE | RequestStatus.DECODE_COMPLETE;
    this.observers.catchUp(progress);
  }
}
