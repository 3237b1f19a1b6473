/** Backs `loadImageWithChannel()`, where the caller writes an image's bytes into a stream. */
import { ImageError } from '../image-error.js';

/** A response whose body the caller supplies, by writing to `listener`. */
export interface Channel {
  readonly url: string;
  readonly response: Response;
  readonly listener: WritableStream<BufferSource>;
}

export function asBytes(chunk: unknown): Uint8Array {
  // Copied, since the writer may fill its buffer again before the chunk is read.
  if (ArrayBuffer.isView(chunk)) {
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength).slice();
  }
  if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk.slice(0));
  throw new TypeError(`An image is written as bytes, not as ${typeof chunk}`);
}

export function openChannel(source: Response): Channel {
  if (source === null || source === undefined) {
    throw new ImageError('NS_ERROR_NULL_POINTER', 'loadImageWithChannel() needs a Response');
  }
  if (typeof source.headers?.get !== 'function') {
    throw new TypeError(`loadImageWithChannel() takes a Response, not ${typeof source}`);
  }
  const { readable, writable } = new TransformStream<BufferSource, Uint8Array>({
    transform: (chunk, controller) => controller.enqueue(asBytes(chunk)),
  });
  const { url, headers, status, statusText } = source;
  const init = status >= 400 ? { headers, status, statusText } : { headers };
  return { url, response: new Response(readable, init), listener: writable };
}
