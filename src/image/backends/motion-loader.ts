/** Fetches the code for animations and streams when a resource turns out to need it. */
import type { AnimationDownload } from './animated/animation-download.js';
import type { Header } from '../formats/header.js';
import type { DownloadWatch, ImageResource, StreamStart } from '../core/image-resource.js';

type Bytes = Uint8Array<ArrayBuffer>;

/** Forwards a download's progress to an `AnimationDownload`, once that module has loaded. */
export class AnimationWatch implements DownloadWatch {
  readonly #resource: ImageResource;
  #loading: Promise<void> | undefined;
  #download: AnimationDownload | undefined;
  #latest: Bytes | undefined;

  constructor(resource: ImageResource) {
    this.#resource = resource;
  }

  grew(bytes: Bytes, header: Header | undefined): void {
    if (!header?.animated || header.native) return;
    this.#latest = bytes;
    this.#download?.grew(bytes);
    this.#loading ??= import('./animated/animation-download.js').then(
      ({ AnimationDownload }): void => {
        this.#download = new AnimationDownload(this.#resource, header);
        if (this.#latest) this.#download.grew(this.#latest);
      },
      () => undefined,
    );
  }

  /**
   * Returns the header, corrected from the whole file. If the animation code failed to load, the
   * header is marked `native`, so that the browser plays the file.
   */
  async ended(bytes: Bytes, header: Header): Promise<Header> {
    if (!this.#loading) return header;
    await this.#loading;
    return this.#download?.ended(bytes) ?? { ...header, native: true };
  }

  /** Called when the download's buffer has been returned to the pool. */
  stop(): void {
    this.#latest = undefined;
  }
}

/**
 * Resolves with true at the stream's first frame, or with false if the stream code fails to load.
 */
export async function startStream(
  resource: ImageResource,
  start: StreamStart,
  signal?: AbortSignal,
): Promise<boolean> {
  const code = await import('./stream/camera-stream.js').catch(() => undefined);
  await code?.CameraStream.start(resource, start, signal);
  return code !== undefined;
}
