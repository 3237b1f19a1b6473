/**
 * Runs one kind of job in a worker that starts on demand and ends when idle. If no worker can
 * start, the jobs run on the main thread.
 */
import { startWorker, type WorkerScript } from './start-worker.js';

/**
 * A worker is terminated after this long idle, which frees its heap and any uncollected garbage.
 */
const IDLE_MS = 3000;

/** A worker that is killed fires no event. So one that has jobs is asked this often whether it is alive. */
const PING_MS = 1000;

type Reply<Result> = [id: number, outcome: { result: Result } | { error: unknown }];

/** Serves jobs inside the worker. `transferred` lists the objects to transfer with a result. */
export function serveJobs<Job, Result>(
  run: (job: Job) => Promise<Result>,
  transferred: (result: Result) => Transferable[],
): void {
  self.onmessage = ({ data }: MessageEvent<[id: number, job: Job] | 'ping'>): void => {
    if (data === 'ping') return self.postMessage('ready');
    const [id, job] = data;
    run(job).then(
      (result) => self.postMessage([id, { result }], { transfer: transferred(result) }),
      (error: unknown) => self.postMessage([id, { error }]),
    );
  };
  self.postMessage('ready');
}

export class JobWorker<Job, Result> {
  /** The number of jobs that are running, or waiting for the worker to start. */
  jobs = 0;
  readonly #script: WorkerScript;
  readonly #runOnPage: (job: Job) => Promise<Result>;
  readonly #patience: number;
  readonly #waiting = new Map<number, (outcome: Reply<Result>[1]) => void>();
  #starting: Promise<Worker | undefined> | undefined;
  /** While there are jobs, this timer is for the next ping. Otherwise it ends the worker. */
  #timer: ReturnType<typeof setTimeout> | undefined;
  #nextId = 0;

  /** `patience` is how many pings in a row may go unanswered before the worker counts as dead. */
  constructor(script: WorkerScript, runOnPage: (job: Job) => Promise<Result>, patience = 10) {
    this.#patience = patience;
    this.#script = script;
    this.#runOnPage = runOnPage;
  }

  get started(): boolean {
    return this.#starting !== undefined;
  }

  /** Starts the worker ahead of need. */
  prepare(): Promise<Worker | undefined> {
    return (this.#starting ??= this.#start());
  }

  /** Rejects if the job throws or the worker dies. */
  run(job: Job, transfer: Transferable[]): Promise<Result> {
    this.jobs++;
    return this.#run(job, transfer).finally(() => this.jobs--);
  }

  async #run(job: Job, transfer: Transferable[]): Promise<Result> {
    const worker = await this.prepare();
    if (!worker) return this.#runOnPage(job);
    const id = this.#nextId++;
    worker.postMessage([id, job], transfer);
    const outcome = await new Promise<Reply<Result>[1]>((resolve) => {
      if (this.#waiting.set(id, resolve).size === 1) this.#watch(worker);
    });
    if ('error' in outcome) throw outcome.error;
    return outcome.result;
  }

  async #start(): Promise<Worker | undefined> {
    const worker = await startWorker(this.#script);
    if (!worker) return undefined;
    worker.onerror = worker.onmessageerror = (): void => this.#stop(worker);
    worker.onmessage = ({ data }: MessageEvent<Reply<Result> | 'ready'>): void => {
      if (data !== 'ready') {
        const [id, outcome] = data;
        this.#waiting.get(id)?.(outcome);
        this.#waiting.delete(id);
      }
      this.#watch(worker);
    };
    this.#watch(worker);
    return worker;
  }

  #stop(worker: Worker): void {
    worker.terminate();
    worker.onerror = worker.onmessageerror = worker.onmessage = null;
    this.#starting = undefined;
    clearTimeout(this.#timer);
    for (const resolve of this.#waiting.values())
      resolve({ error: new Error('The worker failed') });
    this.#waiting.clear();
  }

  /** Pings are counted, not timed, so that a page that was frozen does not blame its worker. */
  #watch(worker: Worker, unanswered = 0): void {
    clearTimeout(this.#timer);
    const idle = this.#waiting.size === 0;
    const next = (): void => {
      if (idle || unanswered === this.#patience) return this.#stop(worker);
      worker.postMessage('ping');
      this.#watch(worker, unanswered + 1);
    };
    this.#timer = setTimeout(next, idle ? IDLE_MS : PING_MS);
  }
}
