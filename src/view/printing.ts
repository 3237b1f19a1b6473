/**
 * A view that is out of sight draws nothing, and a browser prints without waiting for a worker. So such a
 * view fetches the code that can draw it at once, and shows that picture while the page is printed.
 */
import { OnDemand } from '../platform/on-demand.js';
import type { CaptureHost } from './capture.js';

const printouts = new OnDemand('printing', async () => {
  const code = await import('./output/printout.js');
  await code.loadPainters();
  return code;
});

export class Printing {
  /** The view's canvas lacks some change. */
  outdated = true;
  readonly #host: CaptureHost;
  readonly #observers: (ResizeObserver | IntersectionObserver)[] = [];
  /** The browser has said that the view has a box, and that this is out of sight. */
  #outOfSight = false;
  #removePrintout: (() => void) | undefined;

  constructor(host: CaptureHost) {
    this.#host = host;
    host.changes.listen({
      changed: (): void => {
        if (this.outdated) return;
        this.outdated = true;
        this.#prepare();
      },
    });
  }

  /** Whether the view is in a document, and is not known to be in sight, which is how every view begins. */
  set unseen(unseen: boolean) {
    if (unseen === this.#observers.length > 0) return;
    for (const observer of this.#observers.splice(0)) observer.disconnect();
    this.#outOfSight = false;
    if (!unseen) return;
    const { element } = this.#host;
    const sight = new IntersectionObserver((entries) => {
      this.#outOfSight = !entries.at(-1)!.isIntersecting;
      this.#prepare();
    });
    // A view in a closed dialog is not printed.
    const size = new ResizeObserver(
      ([entry]) => entry!.contentRect.width && sight.observe(element),
    );
    size.observe(element);
    this.#observers.push(sight, size);
  }

  set active(active: boolean) {
    this.#removePrintout?.();
    const needed = active && this.outdated && this.#outOfSight;
    this.#removePrintout = needed ? printouts.code?.showPrintout(this.#host) : undefined;
  }

  #prepare(): void {
    // A failure is no news to a page that is never printed.
    if (this.outdated && this.#outOfSight) printouts.load().catch(() => undefined);
  }
}
