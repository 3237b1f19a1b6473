/**
 * The page's end of the decode worker. Browsers decode off the main thread by themselves, but they
 * scale and convert on the calling thread, which for a photo takes longer than a frame.
 */
import { startWorker } from '../../platform/start-worker.js';
import type { DecodeJob, DecodeResult } from './decode-job.js';

/** Ending an idle worker gives back its heap, and whatever its decoders had not yet freed. */
const IDLE_MS = 3000;

const waiting = new Map<number, (result: DecodeResult) => void>();
let starting: Promise<Worker | undefined> | undefined;
let idle: ReturnType<typeof setTimeout> | undefined;
let nextId = 0;

function stop(worker: Worker): void {
  worker.terminate();
  starting = undefined;
  clearTimeout(idle);
  for (const resolve of waiting.values()) resolve({});
  waiting.clear();
}

function stopWhenIdle(worker: Worker): void {
  clearTimeout(idle);
  if (waiting.size === 0) idle = setTimeout(stop, IDLE_MS, worker);
}

async function start(): Promise<Worker | undefined> {
  const worker = await startWorker(
    () => new Worker(new URL('./decode.worker.ts', import.meta.url), { type: 'module' }),
  );
  if (!worker) return undefined;
  worker.onerror = (): void => stop(worker);
  worker.onmessage = ({ data: [id, result] }: MessageEvent<[number, DecodeResult]>): void => {
    waiting.get(id)?.(result);
    waiting.delete(id);
    stopWhenIdle(worker);
  };
  stopWhenIdle(worker);
  return worker;
}

/** Starts the worker ahead of need, so that it comes up while the first bytes are on their way. */
export function prepareDecoder(): Promise<Worker | undefined> {
  return (starting ??= start());
}

/** Takes the job's bytes or bitmap away from the caller. The result hands the bytes back. */
export async function decodeOffThread(job: DecodeJob): Promise<DecodeResult> {
  const worker = await prepareDecoder();
  if (!worker) return (await import('./decode-job.js')).runDecodeJob(job);
  clearTimeout(idle);
  return new Promise((resolve) => {
    const { source } = job;
    worker.postMessage([nextId, job], ['bytes' in source ? source.bytes.buffer : source]);
    waiting.set(nextId++, resolve);
  });
}
