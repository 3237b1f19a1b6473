/** Runs the compositors of all the views of a page. */
import { Compositor } from '../compositor.js';
import { picturesOf, type WorkerReply, type WorkerRequest } from '../protocol.js';

const compositors = new Map<number, Compositor>();

let lastWord = 0;
let busyWith: number | undefined;

/**
 * Sends a heartbeat, since the page treats a long silence as a dead worker. It names the view, so
 * that the page knows which one to blame if the worker hangs.
 */
function heartbeat(view: number): void {
  if (view !== busyWith || performance.now() - lastWord > 1000)
    reply({ busyWith: (busyWith = view) });
}

/** Sends an error as its name and message. Cloning it would lose a name that is not built in. */
function replyFailure(view: number, error: unknown): void {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  reply({ view, error: { name, message } });
}

function reply(message: WorkerReply, transfer: Transferable[] = []): void {
  lastWord = performance.now();
  if ('view' in message) busyWith = undefined;
  self.postMessage(message, { transfer });
}

async function handle(request: WorkerRequest): Promise<void> {
  const { view } = request;
  const compositor = compositors.get(view)!;
  switch (request.type) {
    case 'open':
      compositors.set(
        view,
        new Compositor(request.canvas, {
          reported: (report) => reply({ view, report, unasked: true }, picturesOf(report)),
          failed: (error) => replyFailure(view, error),
          working: () => heartbeat(view),
        }),
      );
      break;
    case 'commit': {
      heartbeat(view);
      const report = await compositor.commit(request.transaction);
      const transfer = report.pixels instanceof ImageData ? [report.pixels.data.buffer] : [];
      reply({ view, report }, [...transfer, ...picturesOf(report)]);
      break;
    }
    case 'close':
      compositors.delete(view);
      compositor.dispose();
  }
}

self.onmessage = ({ data }: MessageEvent<WorkerRequest>): void => {
  handle(data).catch((error: unknown) => replyFailure(data.view, error));
};

// A worker that cannot draw fails here, before any canvas is handed to it.
const probe = new OffscreenCanvas(1, 1).getContext('2d')!;
probe.reset();
self.postMessage('ready');
// A thread's first text draw initialises its fonts. Do that while the page builds its scene.
probe.fillText('0', 0, 0);
