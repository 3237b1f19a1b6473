/**
 * The page's end of the decode workers. Browsers decode off the main thread by themselves, but they
 * scale and convert on the calling thread, which for a photo takes longer than a frame.
 */
import { IS_BLINK } from '../../platform/engine.js';
import { JobWorker } from '../../platform/job-worker.js';
import type { DecodeJob, DecodeResult, EncodedImage } from './decode-job.js';
import { isPhoto } from './jpeg/is-photo.js';
import { decodeSlots } from './slots.js';

type Decoder = JobWorker<DecodeJob, DecodeResult>;

/** Chromium's `ImageDecoder` is as fast as ours. With no WebAssembly, scripts are not compiled either. */
const reducesJpegs = (): boolean =>
  !(IS_BLINK && 'ImageDecoder' in globalThis) && 'WebAssembly' in globalThis;

const newDecoder = (): Decoder =>
  new JobWorker(
    reducesJpegs()
      ? () => new Worker(new URL('./photo.worker.ts', import.meta.url), { type: 'module' })
      : () => new Worker(new URL('./decode.worker.ts', import.meta.url), { type: 'module' }),
    async (job) => (await import('./decode-job.js')).runDecodeJob(job),
  );

let decoders: Decoder[] = [];

const firstDecoder = (): Decoder => (decoders[0] ??= newDecoder());

/** The browser's decoders have threads of their own. Ours keeps its worker busy, so it takes several. */
function decoderFor({ source }: DecodeJob): Decoder {
  if (!('header' in source && isPhoto(source.header) && reducesJpegs())) return firstDecoder();
  if (decoders.length < decodeSlots() && decoders.every(({ jobs }) => jobs > 0))
    decoders.push(newDecoder());
  return decoders.reduce((idlest, each) => (each.jobs < idlest.jobs ? each : idlest));
}

/**
 * Has later jobs go to a new worker, so that the old ones fall idle and end. That frees the Blobs they
 * decoded from, which a worker that makes little other garbage would keep for minutes.
 */
export async function renewDecoder(): Promise<void> {
  const next = newDecoder();
  if ((await firstDecoder().prepare()) && (await next.prepare())) decoders = [next];
}

/** Starts the worker while the first bytes are on their way. */
export function prepareDecoder(): void {
  void firstDecoder().prepare();
}

/** Takes the job's bytes or bitmap away from the caller. The result hands the bytes back. */
export function decodeOffThread(job: DecodeJob): Promise<DecodeResult> {
  const { source } = job;
  return decoderFor(job)
    .run(job, ['bytes' in source ? source.bytes.buffer : source])
    .catch(() => ({}));
}

/** For a picture that needs no scaling or converting, and so no worker. */
export async function decodeAsItIs({ bytes, header }: EncodedImage): Promise<DecodeResult> {
  const file = new Blob([bytes], { type: header.type });
  return { bitmap: await createImageBitmap(file).catch(() => undefined), bytes };
}
