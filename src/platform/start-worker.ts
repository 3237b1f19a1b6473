/**
 * Starts the library's workers, including under Trusted Types, from another origin, or where a
 * bundler has not copied a worker's file.
 */

type WorkerClass = new (url: string | URL, options: WorkerOptions) => Worker;

/**
 * A function that starts a worker from its file. Only its own `new Worker(...)` expression knows
 * where a bundler put that file, so the build makes it take the `Worker` class as an argument. The
 * build also adds `source`, which imports the file's text as a module.
 */
export interface WorkerScript {
  (Worker: WorkerClass): Worker;
  source?(): Promise<{ default: string }>;
}

/** As much of Trusted Types as is used here. A `TrustedScriptURL` goes wherever a string would. */
interface Policy {
  createScriptURL(url: string): string;
}
declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy };

/** The Trusted Types policy. It is private to this module, and sees only our own workers' URLs. */
let policy: Policy | undefined;

function createPolicy(): Policy {
  const rules: Policy = { createScriptURL: (url) => url };
  try {
    return trustedTypes.createPolicy('moz-elements', rules);
  } catch {
    return rules; // The browser has no Trusted Types, or the page does not allow the name.
  }
}

/** Up to version 7, `vite dev` moves a package's code to a folder of its own, and leaves the workers behind. */
const LEFT_BY_VITE = /\/deps\/[\w.]+\?worker_file/;

const TrustedWorker = function (url: string | URL, options: WorkerOptions): Worker {
  if (LEFT_BY_VITE.test(`${url}`)) throw new Error('The worker is not there');
  return new Worker((policy ??= createPolicy()).createScriptURL(`${url}`), options);
} as unknown as WorkerClass;

/** The time limit for a worker to start, since a worker may neither answer nor fire an error. */
const START_MS = 15_000;

/**
 * Every worker here posts one message when its module has run, so nothing is transferred to a worker
 * that will never answer.
 */
function whenReady(create: WorkerScript): Promise<Worker | undefined> {
  return new Promise((resolve) => {
    try {
      const worker = create(TrustedWorker);
      const giveUp = (event?: Event): void => {
        event?.preventDefault();
        clearTimeout(deadline);
        worker.terminate();
        resolve(undefined);
      };
      const deadline = setTimeout(giveUp, START_MS);
      worker.onerror = giveUp;
      worker.onmessage = (): void => {
        clearTimeout(deadline);
        resolve(worker);
      };
    } catch {
      resolve(undefined);
    }
  });
}

/**
 * Starts a worker from a Blob of its source. This is for a file on another origin, which cannot be
 * loaded as a worker, and for one that a bundler left behind.
 */
async function startFromSource(script: WorkerScript): Promise<Worker | undefined> {
  const source = await script.source?.().catch(() => undefined);
  if (!source) return undefined;
  // The worker is a classic script. It imports nothing, and in a sandboxed frame Chromium starts
  // only classic workers.
  const parts = ['"use strict";(()=>{', source.default, '\n})()'];
  const url = URL.createObjectURL(new Blob(parts, { type: 'text/javascript' }));
  const worker = await whenReady((Worker) => new Worker(url, { type: 'classic' }));
  URL.revokeObjectURL(url);
  return worker;
}

/** Resolves with `undefined` where no worker can start: there are none, or a policy forbids them. */
export async function startWorker(script: WorkerScript): Promise<Worker | undefined> {
  return (await whenReady(script)) ?? startFromSource(script);
}
