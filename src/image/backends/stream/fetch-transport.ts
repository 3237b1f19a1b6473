/**
 * Reads a stream with `fetch`. Reading never waits for decoding. A new frame replaces one that is
 * still waiting to be decoded, so any backlog is dropped and the same two buffers are reused.
 */
import type { Size } from '../../../geometry/size.js';
import { screenColorSpace } from '../../../platform/paint-canvas.js';
import type { ImageResource } from '../../core/image-resource.js';
import type { EncodedImage } from '../../decode/decode-job.js';
import { decodeOffThread, renewDecoder } from '../../decode/decode-thread.js';
import { readHeader } from '../../formats/read-header.js';
import { loadError, transient } from '../../image-error.js';
import { retriable } from '../../net/backoff.js';
import { fullContentType, isMultipartStream } from '../../net/media-type.js';
import { chunkReader } from '../../net/read-body.js';
import { checkLength, checkPixels } from '../../net/read-image.js';
import type { StreamTransport, TransportListener } from './transport.js';
import { MultipartReader } from './multipart.js';

/** Streams never let the decode worker go idle and end, so it is replaced after this many bytes. */
const BYTES_PER_WORKER = 16 * 1024 * 1024;
/** The garbage that a decode is assumed to leave, besides its file. */
const OVERHEAD_BYTES = 8 * 1024;
let bytesSinceRenewal = 0;

function countDecode({ length }: Uint8Array): void {
  bytesSinceRenewal += length + OVERHEAD_BYTES;
  if (bytesSinceRenewal < BYTES_PER_WORKER) return;
  bytesSinceRenewal = 0;
  void renewDecoder();
}

const END_OF_IMAGE = [0xff, 0xd9];

/**
 * Detects a JPEG with no end marker, as some cameras send. `<img>` accepts that, but
 * `createImageBitmap` may not.
 */
function lacksEndMarker(part: Uint8Array): boolean {
  return part[0] === 0xff && END_OF_IMAGE.some((byte, at) => part.at(at - 2) !== byte);
}

interface Part extends EncodedImage {
  readonly serial: number;
}

export interface OpenReply {
  readonly response: Response;
  /**
   * Aborts the request. If only the body is cancelled, Firefox keeps the socket open until more
   * bytes arrive.
   */
  readonly request: AbortController;
}

export class FetchTransport implements StreamTransport {
  readonly exact = true;
  /**
   * Whether no byte has arrived yet, as happens in a browser whose `fetch` refuses multipart
   * bodies.
   */
  unread = true;
  finished = false;
  readonly #resource: ImageResource;
  #first: OpenReply | undefined;
  #count = 0;
  /** The newest frame that has not been decoded, and the newest that was decoded successfully. */
  #waiting: Part | undefined;
  #good: Part | undefined;
  #spare: ArrayBuffer | undefined;

  constructor(resource: ImageResource, first: OpenReply) {
    this.#resource = resource;
    this.#first = first;
  }

  get serial(): number | undefined {
    return (this.#waiting ?? this.#good)?.serial;
  }

  get bytes(): number {
    const buffers = [this.#waiting?.bytes.buffer, this.#good?.bytes.buffer, this.#spare];
    return buffers.reduce((sum, buffer) => sum + (buffer?.byteLength ?? 0), 0);
  }

  async run(signal: AbortSignal, listener: TransportListener): Promise<void> {
    const { source, settings, memory } = this.#resource;
    const { headers, body } = await this.#open(signal);
    const parts = new MultipartReader(fullContentType(headers));
    const reader = chunkReader(body ?? new Blob().stream(), false, memory.pool);
    const cancel = (): void => void reader.cancel().catch(() => undefined);
    signal.addEventListener('abort', cancel);
    try {
      for (let chunk; !signal.aborted && (chunk = await reader.next());) {
        this.unread = false;
        this.#takeNewest(parts.push(chunk), listener);
        this.finished = parts.closed;
        checkLength(source.address.url, parts.partLength, settings);
      }
      if (signal.aborted) return;
      // A picture that ends with the connection may be truncated. So one that lacks its end marker
      // is used only if there is no other frame.
      const last = parts.end().filter((part) => this.serial === undefined || !lacksEndMarker(part));
      this.#takeNewest(last, listener);
      this.finished = parts.closed;
    } finally {
      cancel();
      reader.release?.();
      this.#resource.invalidate();
    }
  }

  async paint(size: Size, draw: (frame: CanvasImageSource) => void): Promise<void> {
    const part = this.#waiting ?? this.#good;
    if (!part) return;
    const fresh = part === this.#waiting;
    this.#waiting = undefined;
    countDecode(part.bytes);
    const { bitmap, bytes } = await decodeOffThread({
      source: { bytes: part.bytes, header: part.header },
      size,
      colorSpace: screenColorSpace(),
    });
    const good = bitmap && bytes && { ...part, bytes };
    if (fresh) this.#spare = good ? this.#good?.bytes.buffer : bytes?.buffer;
    if (good || !fresh) this.#good = good;
    if (!bitmap) return;
    draw(bitmap);
    bitmap.close();
  }

  async #open(signal: AbortSignal): Promise<Response> {
    const { byteSource, address } = this.#resource.source;
    const first = this.#first;
    this.#first = undefined;
    signal.addEventListener('abort', () => first?.request.abort());
    const response = first?.response ?? (await byteSource.reconnect(signal));
    // The new request may have been redirected, and the content policies must check that before any
    // frame shows.
    if (!first) this.#resource.changed();
    if (response && isMultipartStream(response.headers)) return response;
    const reason = response
      ? `the server answered ${response.status}, with no stream`
      : 'the request failed';
    const error = loadError('NS_ERROR_NOT_AVAILABLE', address.url, reason);
    throw response ? retriable(error, response.headers) : transient(error);
  }

  #takeNewest(parts: Uint8Array<ArrayBuffer>[], listener: TransportListener): void {
    const { source, settings } = this.#resource;
    const before = this.#count;
    this.#count += parts.length;
    for (let at = parts.length - 1; at >= 0; at--) {
      const part = parts[at]!;
      const header = readHeader(part);
      if (typeof header === 'string') continue;
      checkLength(source.address.url, part.length, settings);
      checkPixels(source.address.url, header, settings);
      this.#waiting = { bytes: this.#copy(part), header, serial: before + at };
      return listener.frame(header, true);
    }
  }

  #copy(part: Uint8Array): Uint8Array<ArrayBuffer> {
    const ending = lacksEndMarker(part) ? END_OF_IMAGE : [];
    const length = part.length + ending.length;
    let buffer = this.#waiting?.bytes.buffer;
    if (!buffer) [buffer, this.#spare] = [this.#spare, undefined];
    // Allocate spare room, since a camera's frames vary a little in length.
    if (!buffer || buffer.byteLength < length) buffer = new ArrayBuffer(length * 2);
    const bytes = new Uint8Array(buffer, 0, length);
    bytes.set(part);
    bytes.set(ending, part.length);
    return bytes;
  }
}
