/** Runs one kind of job in a worker that starts on demand and ends when idle, or else on the page. */
import { startWorker, type WorkerScript } from './start-worker.js';

/** Ending an idle worker gives back its heap, and whatever the browser had not yet freed in it. */
const IDLE_MS = 3000;

type Reply<Result> = [id: number, outcome: { result: Result } | { error: unknown }];

/** The worker's side. `transferred` lists what a result hands over. */
export function serveJobs<Job, Result>(
  run: (job: Job) => Promise<Result>,
  transferred: (result: Result) => Transferable[],
): void {
  self.onmessage = ({ data: [id, job] }: MessageEvent<[number, Job]>): void => {
    run(job).then(
      (result) => self.postMessage([id, { result }], { transfer: transferred(result) }),
      (error: unknown) => self.postMessage([id, { error }]),
    );
  };
  self.postMessage('ready');
}

export class JobWorker<Job, Result> {
  /** Those that are running, or waiting for the worker to start. */
  jobs = 0;
  readonly #script: WorkerScript;
  readonly #runOnPage: (job: Job) => Promise<Result>;
  readonly #waiting = new Map<number, (outcome: Reply<Result>[1]) => void>();
  #starting: Promise<Worker | undefined> | undefined;
  #idle: ReturnType<typeof setTimeout> | undefined;
  #nextId = 0;

  constructor(script: WorkerScript, runOnPage: (job: Job) => Promise<Result>) {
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
    clearTimeout(this.#idle);
    const id = this.#nextId++;
    worker.postMessage([id, job], transfer);
    const outcome = await new Promise<Reply<Result>[1]>((resolve) =>
      this.#waiting.set(id, resolve),
    );
    if ('error' in outcome) throw outcome.error;
    return outcome.result;
  }

  async #start(): Promise<Worker | undefined> {
    const worker = await startWorker(this.#script);
    if (!worker) return undefined;
    worker.onerror = (): void => this.#stop(worker);
    worker.onmessage = ({ data: [id, outcome] }: MessageEvent<Reply<Result>>): void => {
      this.#waiting.get(id)?.(outcome);
      this.#waiting.delete(id);
      this.#stopWhenIdle(worker);
    };
    this.#stopWhenIdle(worker);
    return worker;
  }

  #stop(worker: Worker): void {
    worker.terminate();
    this.#starting = undefined;
    clearTimeout(this.#idle);
    for (const resolve of this.#waiting.values())
      resolve({ error: new Error('The worker failed') });
    this.#waiting.clear();
  }

  #stopWhenIdle(worker: Worker): void {
    clearTimeout(this.#idle);
    if (this.#waiting.size === 0) this.#idle = setTimeout(() => this.#stop(worker), IDLE_MS);
  }
}
