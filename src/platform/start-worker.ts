type WorkerClass = new (url: string | URL, options: WorkerOptions) => Worker;

/**
 * Starts a worker from its file. The build has it take the class to use, since only its own expression
 * knows where a bundler put that file, and adds `source`, which loads the file's text as a module.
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

/** It never leaves this module, and sees only the addresses of our own workers. */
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

/** A worker may neither answer nor fail. */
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

/** For a file on another origin, which cannot be a worker, and one that a bundler left behind. */
async function startFromSource(script: WorkerScript): Promise<Worker | undefined> {
  const source = await script.source?.().catch(() => undefined);
  if (!source) return undefined;
  // It imports nothing, and in a sandboxed frame Chromium starts only a classic worker.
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
