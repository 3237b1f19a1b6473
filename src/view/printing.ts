/**
 * A view that is out of sight draws nothing, and a browser prints without waiting for a worker. So such a
 * view fetches the code that can draw it at once, and shows that picture while the page is printed.
 */
import { OnDemand } from '../platform/on-demand.js';
import type { CaptureHost } from './capture.js';

/** Every view begins out of sight, until the browser says where it is. */
const UNSEEN_MS = 100;

const printouts = new OnDemand('printing', async () => {
  const code = await import('./output/printout.js');
  await code.loadPainters();
  return code;
});

export class Printing {
  /** The view's canvas lacks some change. */
  outdated = true;
  readonly #host: CaptureHost;
  #unseen: ReturnType<typeof setTimeout> | undefined;
  #removePrintout: (() => void) | undefined;

  constructor(host: CaptureHost) {
    this.#host = host;
    host.changes.listen({ changed: () => (this.outdated = true) });
  }

  /** Whether the view is in a document, and out of sight. */
  set unseen(unseen: boolean) {
    clearTimeout(this.#unseen);
    // A failure is no news to a page that is never printed.
    const prepare = (): void => void printouts.load().catch(() => undefined);
    this.#unseen = unseen ? setTimeout(prepare, UNSEEN_MS) : undefined;
  }

  set active(active: boolean) {
    this.#removePrintout?.();
    const needed = active && this.outdated && this.#unseen !== undefined;
    this.#removePrintout = needed ? printouts.code?.showPrintout(this.#host) : undefined;
  }
}
