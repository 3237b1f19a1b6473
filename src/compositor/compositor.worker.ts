/** Runs the compositors of all the views of a page. */
import { Compositor } from './compositor.js';
import type { LayerUpdate, WorkerReply, WorkerRequest } from './protocol.js';

const compositors = new Map<number, Compositor>();

async function handle(request: WorkerRequest): Promise<void> {
  const { view } = request;
  const compositor = compositors.get(view)!;
  switch (request.type) {
    case 'open':
      compositors.set(view, new Compositor(request.canvas));
      break;
    case 'stage':
      compositor.stage(JSON.parse(request.json) as LayerUpdate);
      break;
    case 'commit': {
      const report = await compositor.commit(request.transaction);
      const transfer = report.pixels ? [report.pixels.data.buffer] : [];
      self.postMessage({ view, report } satisfies WorkerReply, { transfer });
      break;
    }
    case 'close':
      compositors.delete(view);
      compositor.dispose();
  }
}

self.onmessage = ({ data }: MessageEvent<WorkerRequest>): void => {
  handle(data).catch((error: unknown) =>
    self.postMessage({ view: data.view, error } satisfies WorkerReply),
  );
};

// A worker that cannot draw fails here, before any canvas is handed to it.
const probe = new OffscreenCanvas(1, 1).getContext('2d')!;
probe.reset();
self.postMessage('ready');
// The first text that a thread draws loads its font machinery. Do that while the page builds its scene.
probe.fillText('0', 0, 0);
