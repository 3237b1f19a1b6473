import type { BufferPool, PooledBytes } from './buffer-pool.js';

const FIRST_GUESS_BYTES = 64 * 1024;
const CHUNK_BYTES = 512 * 1024;

export interface ChunkReader {
  /** The next chunk, valid until the next call, or `undefined` at the end. */
  next(): Promise<Uint8Array | undefined>;
  cancel(): Promise<void>;
  release?(): void;
}

/** Reads every chunk into the same pooled buffer, so that no garbage is left to collect. */
function reusingReader(reader: ReadableStreamBYOBReader, pool: BufferPool): ChunkReader {
  const chunk = pool.take(CHUNK_BYTES);
  return {
    async next(): Promise<Uint8Array | undefined> {
      const { value, done } = await reader.read(new Uint8Array(chunk.bytes.buffer));
      if (value) chunk.bytes = value;
      return done ? undefined : value;
    },
    cancel: () => reader.cancel(),
    release: () => pool.give(chunk),
  };
}

export function chunkReader(
  body: ReadableStream<Uint8Array>,
  small: boolean,
  pool: BufferPool,
): ChunkReader {
  try {
    if (!small) return reusingReader(body.getReader({ mode: 'byob' }), pool);
  } catch {
    // The body is not a byte stream, as in WebKit or in a response that a script made.
  }
  const reader = body.getReader();
  return { next: async () => (await reader.read()).value, cancel: () => reader.cancel() };
}

function append(target: PooledBytes, chunk: Uint8Array): void {
  const { buffer, length } = target.bytes;
  target.bytes = new Uint8Array(buffer, 0, length + chunk.length);
  target.bytes.set(chunk, length);
}

/**
 * Receives a file's chunks in order, with their offsets. A chunk is valid until the promise
 * settles.
 */
export type ByteSink = (chunk: Uint8Array<ArrayBuffer>, offset: number) => Promise<void>;

/**
 * Reads a body into one pooled buffer. `progress` is called with all the bytes so far, and may
 * throw to stop the read. If it resolves with a sink, the whole body goes to the sink instead, and
 * the returned buffer is empty.
 */
export async function readBody(
  body: ReadableStream<Uint8Array>,
  expectedBytes: number,
  pool: BufferPool,
  signal: AbortSignal,
  progress: (bytes: Uint8Array<ArrayBuffer>) => Promise<ByteSink | undefined> | void,
): Promise<PooledBytes> {
  const reader = chunkReader(body, expectedBytes > 0 && expectedBytes < CHUNK_BYTES / 2, pool);
  const cancel = (): void => void reader.cancel().catch(() => undefined);
  signal.addEventListener('abort', cancel);
  let target = pool.take(expectedBytes || FIRST_GUESS_BYTES);
  try {
    for (let chunk; !signal.aborted && (chunk = await reader.next());) {
      const length = target.bytes.length + chunk.length;
      if (length > target.capacity) {
        const full = target;
        target = pool.take(Math.max(length, full.capacity * 2));
        append(target, full.bytes);
        pool.give(full);
      }
      append(target, chunk);
      const asked = progress(target.bytes);
      const sink = asked && (await asked);
      if (!sink) continue;
      await sink(target.bytes, 0);
      pool.give(target);
      pool.freeIdle();
      target = pool.take(0);
      for (let offset = length; !signal.aborted && (chunk = await reader.next());) {
        // Note the length now, since the next read detaches the chunk's buffer.
        const end = offset + chunk.length;
        await sink(chunk as Uint8Array<ArrayBuffer>, offset);
        offset = end;
      }
      break;
    }
    signal.throwIfAborted();
    return target;
  } catch (error) {
    cancel();
    pool.give(target);
    throw error;
  } finally {
    signal.removeEventListener('abort', cancel);
    reader.release?.();
  }
}
