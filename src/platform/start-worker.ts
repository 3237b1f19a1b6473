/**
 * Resolves with the worker once it has sent its first message, or with `undefined` where it cannot
 * start: no Worker, a policy that forbids it, a script that is missing. Every worker here posts one
 * message when its module has run, so nothing is transferred to a worker that will never answer.
 */
export function startWorker(create: () => Worker): Promise<Worker | undefined> {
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
