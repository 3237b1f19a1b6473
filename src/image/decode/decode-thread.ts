/**
 * The page's end of the decode workers. Browsers decode off the main thread by themselves, but they
 * scale and convert on the calling thread, which for a photo takes longer than a frame.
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
/** Where a policy forbids WebAssembly, each further worker would report a violation. */
let reducing = 'WebAssembly' in globalThis;

/** The browser's decoders have threads of their own. Ours keeps its worker busy, so it takes several. */
function decoderFor(kind: WorkerKind): Decoder {
  if (kind === 'opaque') return opaque;
  if (kind === 'decode' || !reducing) return decoder;
  if (reducers.length < decodeSlots() && reducers.every(({ jobs }) => jobs > 0))
    reducers.push(newReducer());
  return reducers.reduce((idlest, each) => (each.jobs < idlest.jobs ? each : idlest));
}

/**
 * Has later jobs go to new workers, so that the old ones fall idle and end. That frees the Blobs they
 * decoded from, which a worker that makes little other garbage would keep for minutes.
 */
export async function renewDecoder(): Promise<void> {
  const next = newDecoder();
  if (!((await decoder.prepare()) && (await next.prepare()))) return;
  decoder = next;
  reducers = [];
}

/**
 * Starts the worker that a file is likely to need, while its bytes are on their way. Before its header has come
 * that is the usual one, unless another is running.
 */
export function prepareDecoder(kind?: WorkerKind): void {
  if (kind || ![opaque, ...reducers].some(({ started }) => started))
    void decoderFor(kind ?? 'decode').prepare();
}

/** Takes the job's bytes or bitmap away from the caller. The result hands the bytes back. */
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
