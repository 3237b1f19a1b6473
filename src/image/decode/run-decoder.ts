/**
 * Finds and runs a registered decoder. That is third-party code, so it may throw, hang or return an
 * invalid result.
 */
import { abortable } from '../../platform/abortable.js';
import { ImageError } from '../image-error.js';
import { decoders, type RegisteredDecoder } from './registry.js';

const SNIFFED_BYTES = 4096;
const TIMEOUT_MS = 30_000;

/** Each decoder's queue. A decoder makes a full-size picture, so it gets one file at a time. */
const queues = new WeakMap<RegisteredDecoder, Promise<unknown>>();

function failure({ type }: RegisteredDecoder, what: string, cause?: unknown): ImageError {
  return new ImageError('NS_IMAGELIB_ERROR_FAILURE', `the ${type} decoder ${what}`, { cause });
}

export async function findDecoder(
  document: Document,
  file: Blob,
): Promise<RegisteredDecoder | undefined> {
  const known = decoders.get(document);
  if (!known) return undefined;
  const head = new Uint8Array(await file.slice(0, SNIFFED_BYTES).arrayBuffer());
  return [...known.values()].find((decoder) => {
    try {
      return decoder.sniff(head);
    } catch (cause) {
      throw failure(decoder, `failed in sniff: ${String(cause)}`, cause);
    }
  });
}

async function bitmapFrom(
  decoder: RegisteredDecoder,
  file: Blob,
  signal: AbortSignal,
): Promise<ImageBitmap> {
  const picture = await decoder.decode(file, { signal });
  const bitmap =
    picture instanceof ImageBitmap
      ? picture
      : await createImageBitmap(picture).finally(() => (picture as VideoFrame)?.close?.());
  if (signal.aborted) bitmap.close();
  if (bitmap.width === 0) throw new Error('its bitmap is closed');
  return bitmap;
}

function decodeInTime(
  decoder: RegisteredDecoder,
  file: Blob,
  callers: AbortSignal,
): Promise<ImageBitmap> {
  callers.throwIfAborted();
  const late = new AbortController();
  const signal = AbortSignal.any([callers, late.signal]);
  const timer = setTimeout(
    () => late.abort(failure(decoder, `did not answer in ${TIMEOUT_MS / 1000} s`)),
    TIMEOUT_MS,
  );
  const decoded = bitmapFrom(decoder, file, signal).catch((cause: unknown) => {
    throw failure(decoder, `failed: ${String(cause)}`, cause);
  });
  return abortable(decoded, signal).finally(() => clearTimeout(timer));
}

/** Rejects with an ImageError that names the decoder, or with the signal's reason. */
export function runDecoder(
  decoder: RegisteredDecoder,
  file: Blob,
  signal: AbortSignal,
): Promise<ImageBitmap> {
  const turn = queues.get(decoder) ?? Promise.resolve();
  const decoded = turn.then(() => decodeInTime(decoder, file, signal));
  const done = (): void => undefined;
  queues.set(decoder, decoded.then(done, done));
  return decoded;
}
