/**
 * Makes an off-screen view print correctly. Such a view draws nothing, and a browser prints without
 * waiting for a worker. So it preloads the code that can draw it synchronously, and shows that
 * drawing while the page is printed.
 */
import { OnDemand } from '../platform/on-demand.js';
import type { CaptureHost } from './capture.js';

const printouts = new OnDemand('printing', async () => {
  const code = await import('./output/printout.js');
  await code.loadPainters();
  return code;
});

export class Printing {
  /** Whether the scene has changed since the view's canvas was last drawn. */
  outdated = true;
  readonly #host: CaptureHost;
  readonly #observers: (ResizeObserver | IntersectionObserver)[] = [];
  /** Whether the observers have reported that the view has a box and is outside the viewport. */
  #outOfSight = false;
  #removePrintout: (() => void) | undefined;

  constructor(host: CaptureHost) {
    this.#host = host;
    host.sceneState.listen({
      changed: (): void => {
        if (this.outdated) return;
        this.outdated = true;
        this.#prepare();
      },
    });
  }

  /**
   * Set to true while the view is in a document but is not known to be visible. Every view starts
   * in that state.
   */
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
    // Wait until the view has a box. One without, such as in a closed dialog, is not printed.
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
    // A failed preload is not reported, since the page may never be printed.
    if (this.outdated && this.#outOfSight) printouts.load().catch(() => undefined);
  }
}
