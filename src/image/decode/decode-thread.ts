/**
 * Sends decode jobs from the main thread to the decode workers. Browsers decode off the main thread
 * by themselves, but they scale and convert on the calling thread, which for a photo takes longer
 * than a frame.
 */
import { JobWorker } from '../../platform/job-worker.js';
import type { WorkerScript } from '../../platform/start-worker.js';
import type { DecodeJob, DecodeResult } from './decode-job.js';
import { decodeSlots } from './slots.js';
import { workerKind, type WorkerKind } from './worker-kind.js';

type Decoder = JobWorker<DecodeJob, DecodeResult>;

const decoderOf = (script: WorkerScript): Decoder =>
  new JobWorker(script, async (job) => (await import('./decode-job.js')).runDecodeJob(job));

const newDecoder = (): Decoder =>
  decoderOf(() => new Worker(new URL('./decode.worker.ts', import.meta.url), { type: 'module' }));

const newReducer = (): Decoder =>
  decoderOf(() => new Worker(new URL('./photo.worker.ts', import.meta.url), { type: 'module' }));

const opaque = decoderOf(
  () => new Worker(new URL('./opaque.worker.ts', import.meta.url), { type: 'module' }),
);
let decoder = newDecoder();
let reducers: Decoder[] = [];
/**
 * Whether to use the JPEG reducer. It is turned off if a Content Security Policy forbids
 * WebAssembly, since each further worker would report another violation.
 */
let reducing = 'WebAssembly' in globalThis;

/**
 * Picks the worker for a job. The browser's decoders have their own threads, so one worker is
 * enough for them. The JPEG reducer blocks its worker, so it has a pool.
 */
function decoderFor(kind: WorkerKind): Decoder {
  if (kind === 'opaque') return opaque;
  if (kind === 'decode' || !reducing) return decoder;
  if (reducers.length < decodeSlots() && reducers.every(({ jobs }) => jobs > 0))
    reducers.push(newReducer());
  return reducers.reduce((idlest, each) => (each.jobs < idlest.jobs ? each : idlest));
}

/**
 * Sends later jobs to new workers, so that the old ones go idle and end. That frees the Blobs they
 * decoded from, which a worker that makes little other garbage would keep for minutes.
 */
export async function renewDecoder(): Promise<void> {
  const next = newDecoder();
  if (!((await decoder.prepare()) && (await next.prepare()))) return;
  decoder = next;
  reducers = [];
}

/**
 * Starts the worker that a file is likely to need, while the file downloads. Before the header has
 * arrived there is no `kind`, so this starts the general worker, unless another kind is running.
 */
export function prepareDecoder(kind?: WorkerKind): void {
  if (kind || ![opaque, ...reducers].some(({ started }) => started))
    void decoderFor(kind ?? 'decode').prepare();
}

/** Runs a job in a worker, transferring its bytes or bitmap. The result returns the bytes. */
export async function decodeOffThread(job: DecodeJob): Promise<DecodeResult> {
  const { source, size } = job;
  const running =
    'bytes' in source
      ? decoderFor(workerKind(source.header, () => size.width)).run(job, [source.bytes.buffer])
      : decoder.run(job, [source]);
  const result = await running.catch((): DecodeResult => ({}));
  if (result.cannotReduce) reducing = false;
  return result;
}
