/** Fetches the code for animations and streams when a resource turns out to need it. */
import type { AnimationDownload } from './animated/animation-download.js';
import type { Header } from '../formats/header.js';
import type { DownloadWatch, ImageResource, StreamStart } from '../core/image-resource.js';

type Bytes = Uint8Array<ArrayBuffer>;

/** Passes one download on to an `AnimationDownload`, from the moment that its code is there. */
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

  /** Gives the header as the whole file bears it out. Without the code, the browser plays the file. */
  async ended(bytes: Bytes, header: Header): Promise<Header> {
    if (!this.#loading) return header;
    await this.#loading;
    return this.#download?.ended(bytes) ?? { ...header, native: true };
  }

  /** The bytes have gone back to the pool. */
  stop(): void {
    this.#latest = undefined;
  }
}

/** Resolves at the stream's first frame, with false if the code for streams did not load. */
export async function startStream(
  resource: ImageResource,
  start: StreamStart,
  signal?: AbortSignal,
): Promise<boolean> {
  const code = await import('./stream/camera-stream.js').catch(() => undefined);
  await code?.CameraStream.start(resource, start, signal);
  return code !== undefined;
}
