/**
 * The main thread's part of `resizeImage`. It checks the arguments, queues the files, and passes
 * each from a decode worker to the encoding worker.
 */
import { area, scaleSize, type Size } from '../../geometry/size.js';
import { decodeFile } from '../../image/decode/decode-file.js';
import { ImageError } from '../../image/image-error.js';
import { DEFAULT_MAX_SOURCE_BYTES } from '../../image/settings.js';
import { abortable } from '../../platform/abortable.js';
import { freeBuffer } from '../../platform/free-buffer.js';
import { JobWorker } from '../../platform/job-worker.js';
import { invalid, LONGEST_STEP_SECONDS, MAX_PIXELS } from '../arguments.js';
import type { ResizeOptions } from '../resize-image.js';
import { findExif } from './find-exif.js';
import type { FitJob, Fitted } from './fit-job.js';

const EXTENSIONS = { 'image/jpeg': 'jpg', 'image/png': 'png', 'image/webp': 'webp' };

/** The formats that a resized copy keeps by default, keyed by a file's first two bytes. */
const KEPT_TYPES: Record<string, ResizeOptions['type']> = {
  '\xff\xd8': 'image/jpeg',
  '\x89P': 'image/png',
};

const worker = new JobWorker<FitJob, Fitted>(
  () => new Worker(new URL('./fit.worker.ts', import.meta.url), { type: 'module' }),
  async (job) => (await import('./fit-job.js')).runFitJob(job),
  LONGEST_STEP_SECONDS,
);

/** One file is read and decoded at a time, so that a hundred take no more memory than one. */
let queue: Promise<unknown> = Promise.resolve();

function tooBig(message: string): never {
  throw new ImageError('NS_ERROR_FILE_TOO_BIG', `Cannot resize: ${message}`);
}

function check(blob: Blob, options: ResizeOptions): void {
  const { type, quality, metadata, signal, ...limits } = options;
  if (typeof blob?.arrayBuffer !== 'function' || typeof blob.size !== 'number')
    invalid('resizeImage() takes a Blob or a File');
  for (const [name, value] of Object.entries(limits)) {
    if (!/^max(Width|Height|Bytes)$/.test(name)) invalid(`"${name}" is not an option here`);
    if (value !== undefined && !(typeof value === 'number' && value >= 1))
      invalid(`${name} must be a number, 1 or more, not ${String(value)}`);
  }
  if (type !== undefined && !Object.hasOwn(EXTENSIONS, type))
    invalid(`type must be ${Object.keys(EXTENSIONS).join(' or ')}, not "${type}"`);
  if (quality !== undefined && !(typeof quality === 'number' && quality >= 0 && quality <= 1))
    invalid(`quality must be a number from 0 to 1, not ${String(quality)}`);
  if (metadata !== undefined && metadata !== 'strip' && metadata !== 'keep')
    invalid(`metadata must be strip or keep, not "${String(metadata)}"`);
  signal?.throwIfAborted();
  if (blob.size > DEFAULT_MAX_SOURCE_BYTES)
    tooBig(`the file is larger than the limit of ${DEFAULT_MAX_SOURCE_BYTES} bytes`);
}

function sizeWithin(natural: Size, options: ResizeOptions): Size {
  const { width, height } = natural;
  if (area(natural) > MAX_PIXELS)
    tooBig(`${width}×${height} is more than the limit of ${MAX_PIXELS} pixels`);
  const { maxWidth = width, maxHeight = height } = options;
  const scale = Math.min(1, Math.floor(maxWidth) / width, Math.floor(maxHeight) / height);
  return scaleSize(natural, scale);
}

/** Reads and decodes the file, and returns the job that will encode it. */
async function prepare(blob: Blob, options: ResizeOptions, signal: AbortSignal): Promise<FitJob> {
  signal.throwIfAborted();
  void worker.prepare();
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const { maxBytes = Infinity, quality = 0.85, metadata } = options;
  const exif = metadata === 'keep' ? findExif(bytes) : undefined;
  const type = options.type ?? KEPT_TYPES[String.fromCharCode(...bytes.subarray(0, 2))];
  const bitmap = await decodeFile(blob, bytes, (natural) => sizeWithin(natural, options), signal);
  return { bitmap, type, maxBytes, quality, exif };
}

async function run(blob: Blob, options: ResizeOptions, signal: AbortSignal): Promise<Blob> {
  const job = await prepare(blob, options, signal);
  if (signal.aborted) job.bitmap.close();
  signal.throwIfAborted();
  const { bytes, type, width, height } = await worker
    .run(job, [job.bitmap])
    .catch((cause: Error) => {
      throw new ImageError('NS_ERROR_NOT_AVAILABLE', `Cannot encode: ${cause.message}`, { cause });
    });
  if (bytes.length > job.maxBytes) {
    const least = `at ${width}×${height} it still takes ${bytes.length} bytes`;
    tooBig(`${least}${job.exif ? ' with its EXIF' : ''}, and maxBytes is ${job.maxBytes}`);
  }
  const { name, lastModified } = blob as File;
  const result =
    typeof name === 'string'
      ? new File([bytes], name.replace(/(?<=.)\.\w{3,4}$|$/, `.${EXTENSIONS[type]}`), {
          type,
          lastModified,
        })
      : new Blob([bytes], { type });
  freeBuffer(bytes.buffer);
  return result;
}

export function resize(blob: Blob, options: ResizeOptions): Promise<Blob> {
  check(blob, options);
  const { signal = new AbortController().signal } = options;
  const running = queue.then(() => run(blob, options, signal));
  const done = (): void => undefined;
  queue = running.then(done, done);
  return abortable(running, signal);
}
