/** The page's end of a compositor, wherever that runs. All views share one worker. */
import type {
  FrameReport,
  Transaction,
  WorkerReply,
  WorkerRequest,
} from '../compositor/protocol.js';
import { stageLargeUpdates } from '../compositor/staging.js';
import { startWorker } from '../platform/start-worker.js';

export type Thread = 'worker' | 'main';

export interface CompositorLink {
  readonly thread: Thread;
  /** One at a time. Rejects if the compositor has failed, which is for good. */
  commit(transaction: Transaction): Promise<FrameReport>;
  close(): void;
}

class CompositorThread {
  readonly ready: Promise<Worker | undefined>;
  readonly #waiting = new Map<number, (reply: WorkerReply) => void>();
  #users = 0;
  #failure: Error | undefined;

  constructor() {
    this.ready = startWorker(
      () =>
        new Worker(new URL('../compositor/compositor.worker.ts', import.meta.url), {
          type: 'module',
        }),
    ).then((worker) => worker && this.#listen(worker));
  }

  async open(view: number, canvas: HTMLCanvasElement): Promise<CompositorLink | undefined> {
    this.#users++;
    const worker = await this.ready;
    if (!worker) return void this.#leave(undefined);
    const send = (request: WorkerRequest, transfer: Transferable[] = []): void =>
      worker.postMessage(request, transfer);
    const offscreen = canvas.transferControlToOffscreen();
    send({ type: 'open', view, canvas: offscreen }, [offscreen]);
    return {
      thread: 'worker',
      commit: async (transaction): Promise<FrameReport> => {
        if (this.#failure) throw this.#failure;
        const bitmaps = [...transaction.images.values()].flatMap((each) => each?.bitmap ?? []);
        const layers = stageLargeUpdates(transaction.layers, (json) =>
          send({ type: 'stage', view, json }),
        );
        send({ type: 'commit', view, transaction: { ...transaction, layers } }, bitmaps);
        const reply = await new Promise<WorkerReply>((resolve) => this.#waiting.set(view, resolve));
        if ('error' in reply) throw reply.error;
        return reply.report;
      },
      close: (): void => {
        this.#waiting.delete(view);
        send({ type: 'close', view });
        this.#leave(worker);
      },
    };
  }

  #listen(worker: Worker): Worker {
    worker.onmessage = ({ data }: MessageEvent<WorkerReply>): void =>
      this.#waiting.get(data.view)?.(data);
    worker.onerror = (event): void => {
      event.preventDefault();
      const error = (this.#failure = new Error(`The compositor's worker failed: ${event.message}`));
      if (shared === this) shared = undefined;
      for (const [view, resolve] of this.#waiting) resolve({ view, error });
    };
    return worker;
  }

  #leave(worker: Worker | undefined): void {
    if (--this.#users > 0) return;
    worker?.terminate();
    if (shared === this) shared = undefined;
  }
}

let shared: CompositorThread | undefined;
let nextView = 0;

async function openOnPage(canvas: HTMLCanvasElement): Promise<CompositorLink> {
  const { Compositor } = await import('../compositor/compositor.js');
  const compositor = new Compositor(canvas);
  return {
    thread: 'main',
    commit: (transaction) => compositor.commit(transaction),
    close: () => compositor.dispose(),
  };
}

/** Gives `canvas` to a compositor: in the worker if that is asked for and starts, else on the page. */
export async function openCompositor(
  canvas: HTMLCanvasElement,
  thread: Thread,
): Promise<CompositorLink> {
  const link =
    thread === 'worker' && (await (shared ??= new CompositorThread()).open(nextView++, canvas));
  return link || openOnPage(canvas);
}
