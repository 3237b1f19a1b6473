/**
 * The page's connection to a compositor, which runs in a worker or on the main thread. Views
 * normally share one worker.
 */
import type { CompositorClient } from '../compositor/compositor.js';
import type {
  FrameReport,
  Transaction,
  WorkerReply,
  WorkerRequest,
} from '../compositor/protocol.js';
import { packUpdates } from '../compositor/worker/pack-updates.js';
import { startWorker } from '../platform/start-worker.js';

export type Thread = 'worker' | 'main';

/** Where a compositor is asked to run. A view that has blocked the shared worker gets its own. */
export type Placement = Thread | 'own-worker';

export interface CompositorLink {
  readonly thread: Thread;
  /**
   * Sends a transaction. Only one may be in flight at a time. Rejects if the compositor has failed,
   * which is permanent.
   */
  commit(transaction: Transaction): Promise<FrameReport>;
  close(): void;
}

/**
 * A worker that is killed fires no event. So a worker that has a transaction to answer, and sends
 * nothing for this many seconds, is presumed dead. A busy worker sends heartbeats.
 */
const MAX_SILENT_SECONDS = 8;

/** The worker has stopped answering. `toBlame` is true for the view that it was drawing. */
export class WorkerSilence extends Error {
  override readonly name = 'TimeoutError';
  readonly toBlame: boolean;

  constructor(toBlame: boolean) {
    super(
      toBlame
        ? `The compositor's worker stopped answering for ${MAX_SILENT_SECONDS} s while it drew this scene`
        : "The compositor's worker stopped answering",
    );
    this.toBlame = toBlame;
  }
}

interface View {
  readonly client: CompositorClient;
  failure?: Error;
  waiting?: { resolve(report: FrameReport): void; reject(error: unknown): void } | undefined;
}

function bitmapsOf({ images, pixels }: Transaction): ImageBitmap[] {
  const added = [...pixels.values()].flatMap((update) => [...update.added.values()]);
  return [
    ...[...images.values()].flatMap((each) => each?.bitmap ?? []),
    ...added.filter((each) => 'close' in each),
  ];
}

class CompositorThread {
  readonly ready: Promise<Worker | undefined>;
  readonly #views = new Map<number, View>();
  #watchdog: ReturnType<typeof setInterval> | undefined;
  #silentSeconds = 0;
  #busyWith: number | undefined;

  constructor() {
    this.ready = startWorker(
      () =>
        new Worker(new URL('../compositor/worker/compositor.worker.ts', import.meta.url), {
          type: 'module',
        }),
    ).then((worker) => worker && this.#listen(worker));
  }

  async open(
    id: number,
    canvas: HTMLCanvasElement,
    client: CompositorClient,
  ): Promise<CompositorLink | undefined> {
    const view: View = { client };
    this.#views.set(id, view);
    const worker = await this.ready;
    if (!worker) return void this.#leave(id, undefined);
    const send = (request: WorkerRequest, transfer: Transferable[] = []): void =>
      worker.postMessage(request, transfer);
    const offscreen = canvas.transferControlToOffscreen();
    send({ type: 'open', view: id, canvas: offscreen }, [offscreen]);
    return {
      thread: 'worker',
      commit: (transaction): Promise<FrameReport> =>
        new Promise((resolve, reject) => {
          if (view.failure) throw view.failure;
          const { tree, buffers } = packUpdates(transaction.tree);
          send({ type: 'commit', view: id, transaction: { ...transaction, tree } }, [
            ...buffers,
            ...bitmapsOf(transaction),
          ]);
          view.waiting = { resolve, reject };
          this.#watchdog ??= setInterval(() => this.#checkPulse(), 1000);
        }),
      close: (): void => {
        send({ type: 'close', view: id });
        this.#leave(id, worker);
      },
    };
  }

  #listen(worker: Worker): Worker {
    worker.onmessage = ({ data }: MessageEvent<WorkerReply>): void => {
      this.#silentSeconds = 0;
      this.#busyWith = 'busyWith' in data ? data.busyWith : undefined;
      const view = 'view' in data && this.#views.get(data.view);
      if (!view) return;
      if ('error' in data) return fail(view, Object.assign(new Error(), data.error));
      if (data.unasked) return view.client.reported(data.report);
      view.waiting?.resolve(data.report);
      view.waiting = undefined;
    };
    worker.onerror = (event): void => {
      event.preventDefault();
      this.#died(() => new Error(`The compositor's worker failed: ${event.message}`));
    };
    return worker;
  }

  #checkPulse(): void {
    if (![...this.#views.values()].some(({ waiting }) => waiting)) this.#stopWatching();
    else if (++this.#silentSeconds > MAX_SILENT_SECONDS)
      this.#died((id) => new WorkerSilence(id === this.#busyWith));
  }

  #stopWatching(): void {
    clearInterval(this.#watchdog);
    this.#watchdog = undefined;
    this.#silentSeconds = 0;
  }

  #died(errorFor: (view: number) => Error): void {
    this.#stopWatching();
    if (shared === this) shared = undefined;
    const errors = Array.from(this.#views, ([id, view]) => [view, errorFor(id)] as const);
    for (const [view, error] of errors) fail(view, (view.failure = error));
  }

  #leave(id: number, worker: Worker | undefined): void {
    this.#views.delete(id);
    if (this.#views.size > 0) return;
    this.#stopWatching();
    worker?.terminate();
    if (shared === this) shared = undefined;
  }
}

function fail({ waiting, client }: View, error: unknown): void {
  if (waiting) waiting.reject(error);
  else client.failed(error);
}

let shared: CompositorThread | undefined;
let nextView = 0;

async function openOnPage(
  canvas: HTMLCanvasElement,
  client: CompositorClient,
): Promise<CompositorLink> {
  const { Compositor } = await import('../compositor/compositor.js');
  const compositor = new Compositor(canvas, client);
  return {
    thread: 'main',
    commit: (transaction) => compositor.commit(transaction),
    close: () => compositor.dispose(),
  };
}

/**
 * Gives `canvas` to a compositor. It runs in a worker if `thread` asks for one and the worker
 * starts, and otherwise on the main thread.
 */
export async function openCompositor(
  canvas: HTMLCanvasElement,
  thread: Placement,
  client: CompositorClient,
): Promise<CompositorLink> {
  if (thread === 'main') return openOnPage(canvas, client);
  const worker = thread === 'worker' ? (shared ??= new CompositorThread()) : new CompositorThread();
  return (await worker.open(nextView++, canvas, client)) ?? openOnPage(canvas, client);
}
