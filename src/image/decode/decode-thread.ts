/**
 * The page's end of the decode worker. Browsers decode off the main thread by themselves, but they
 * scale and convert on the calling thread, which for a photo takes longer than a frame.
 */
import { JobWorker } from '../../platform/job-worker.js';
import type { DecodeJob, DecodeResult, EncodedImage } from './decode-job.js';

const newDecoder = (): JobWorker<DecodeJob, DecodeResult> =>
  new JobWorker(
    () => new Worker(new URL('./decode.worker.ts', import.meta.url), { type: 'module' }),
    async (job) => (await import('./decode-job.js')).runDecodeJob(job),
  );

let decoder = newDecoder();

/**
 * Has later jobs go to a new worker, so that the old one falls idle and ends. That frees the Blobs it
 * decoded from, which a worker that makes little other garbage would keep for minutes.
 */
export async function renewDecoder(): Promise<void> {
  const next = newDecoder();
  if ((await decoder.prepare()) && (await next.prepare())) decoder = next;
}

/** Starts the worker while the first bytes are on their way. */
export function prepareDecoder(): void {
  void decoder.prepare();
}

/** Takes the job's bytes or bitmap away from the caller. The result hands the bytes back. */
export function decodeOffThread(job: DecodeJob): Promise<DecodeResult> {
  const { source } = job;
  return decoder.run(job, ['bytes' in source ? source.bytes.buffer : source]).catch(() => ({}));
}

/** For a picture that needs no scaling or converting, and so no worker. */
export async function decodeAsItIs({ bytes, header }: EncodedImage): Promise<DecodeResult> {
  const file = new Blob([bytes], { type: header.type });
  return { bitmap: await createImageBitmap(file).catch(() => undefined), bytes };
}
