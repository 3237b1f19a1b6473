/** Starts a worker from its file. The build adds `source`, which loads that file's text as a module. */
export interface WorkerScript {
  (): Worker;
  source?(): Promise<{ default: string }>;
}

/**
 * Every worker here posts one message when its module has run, so nothing is transferred to a worker
 * that will never answer.
 */
function whenReady(create: () => Worker): Promise<Worker | undefined> {
  return new Promise((resolve) => {
    try {
      const worker = create();
      worker.onmessage = (): void => resolve(worker);
      worker.onerror = (event): void => {
        event.preventDefault();
        worker.terminate();
        resolve(undefined);
      };
    } catch {
      resolve(undefined);
    }
  });
}

/** For a file on another origin, which cannot be a worker, and one that a bundler left behind. */
async function startFromSource(script: WorkerScript): Promise<Worker | undefined> {
  const source = await script.source?.().catch(() => undefined);
  if (!source) return undefined;
  const url = URL.createObjectURL(new Blob([source.default], { type: 'text/javascript' }));
  const worker = await whenReady(() => new Worker(url, { type: 'module' }));
  URL.revokeObjectURL(url);
  return worker;
}

/** Resolves with `undefined` where no worker can start: there are none, or a policy forbids them. */
export async function startWorker(script: WorkerScript): Promise<Worker | undefined> {
  return (await whenReady(script)) ?? startFromSource(script);
}
