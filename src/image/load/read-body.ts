import type { BufferPool, PooledBytes } from './buffer-pool.js';

const FIRST_GUESS_BYTES = 64 * 1024;

/** Reads more into the free part of `target`. Resolves with false at the end of the body. */
type Fill = (target: PooledBytes) => Promise<boolean>;

/** The browser writes straight into our buffer, and makes no chunk for the collector to find. */
function fillInPlace(reader: ReadableStreamBYOBReader): Fill {
  return async (target) => {
    const { buffer, length } = target.bytes;
    const { value, done } = await reader.read(new Uint8Array(buffer, length));
    if (!value) throw new Error('the stream was cancelled');
    target.bytes = new Uint8Array(value.buffer, 0, length + value.length);
    return !done;
  };
}

function fillByCopy(reader: ReadableStreamDefaultReader<Uint8Array>): Fill {
  let rest: Uint8Array | undefined;
  return async (target) => {
    if (!rest?.length) rest = (await reader.read()).value;
    if (!rest) return false;
    const { buffer, length } = target.bytes;
    const part = rest.subarray(0, target.capacity - length);
    target.bytes = new Uint8Array(buffer, 0, length + part.length);
    target.bytes.set(part, length);
    rest = rest.subarray(part.length);
    return true;
  };
}

function filler(body: ReadableStream<Uint8Array>): Fill {
  try {
    return fillInPlace(body.getReader({ mode: 'byob' }));
  } catch {
    return fillByCopy(body.getReader()); // Not a byte stream: WebKit, or a wrapped `fetch`.
  }
}

/** Reads a body into one pooled buffer. `progress` sees all the bytes so far, and may throw to stop. */
export async function readBody(
  body: ReadableStream<Uint8Array>,
  expectedBytes: number,
  pool: BufferPool,
  progress: (bytes: Uint8Array) => void,
): Promise<PooledBytes> {
  const fill = filler(body);
  // The spare byte is room for the read that finds the end.
  let target = pool.take(expectedBytes > 0 ? expectedBytes + 1 : FIRST_GUESS_BYTES);
  try {
    while (await fill(target)) {
      progress(target.bytes);
      if (target.bytes.length < target.capacity) continue;
      const full = target;
      target = pool.take(full.capacity * 2);
      target.bytes = new Uint8Array(target.bytes.buffer, 0, full.capacity);
      target.bytes.set(full.bytes);
      pool.give(full);
    }
    return target;
  } catch (error) {
    pool.give(target);
    throw error;
  }
}
