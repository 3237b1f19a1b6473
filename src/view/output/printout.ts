/**
 * Draws a view for the printer, from within `beforeprint`. A compositor on the main thread
 * synchronously draws everything but the images, which have not loaded yet. The view is then drawn
 * again asynchronously with its images, for the browsers that can be made to wait.
 */
import { Compositor } from '../../compositor/compositor.js';
import { effectPlans, pixelPlans } from '../../compositor/needs.js';
import type { Transaction, Viewport } from '../../compositor/protocol.js';
import { ITEM_KINDS } from '../../items/index.js';
import { blankCanvas, freeCanvas } from '../../platform/paint-canvas.js';
import { software } from '../../render/on-demand.js';
import type { CaptureHost } from '../capture.js';
import { ParagraphSync } from '../paragraph-sync.js';
import { drawPicture } from './picture.js';

/**
 * A compositor paints in slices of about 50 ms. The synchronous drawing gives up after this many.
 */
const MAX_TURNS = 200;

/** The longest time that printing is delayed while images load. */
const MAX_WAIT_MS = 5000;

/** Firefox calls this on the canvas's copy in the printed page, and waits for `done`. */
type PrintCallback = (page: { context: CanvasRenderingContext2D; done(): void }) => void;

/** Preloads all of the on-demand drawing code, since `beforeprint` cannot wait for a download. */
export async function loadPainters(): Promise<void> {
  const parts = [
    software,
    effectPlans,
    pixelPlans,
    ...ITEM_KINDS.flatMap(({ code }) => code ?? []),
  ];
  await Promise.all(parts.map((part) => part.load()));
}

function drawAtOnce(host: CaptureHost, viewport: Viewport, onto: CanvasRenderingContext2D): void {
  const { sceneState } = host;
  sceneState.flush();
  const paragraphs = new ParagraphSync(sceneState);
  const whole = sceneState.snapshot();
  paragraphs.note(whole);
  const transaction: Transaction = {
    ...{ viewport, root: sceneState.root.id, tree: [whole, paragraphs.take(viewport)] },
    ...{ images: new Map(), pixels: new Map(), renderer: 'canvas2d', tileBudget: Infinity },
    ...{ time: performance.now(), watched: true, confirm: true, readPixels: false },
  };
  const { canvas } = blankCanvas(host.element.ownerDocument, { width: 0, height: 0 });
  const ignore = (): void => undefined;
  const compositor = new Compositor(canvas, { reported: ignore, failed: ignore });
  // `commit()` paints its first slice synchronously, and the canvas is given its size only when the
  // frame is finished.
  for (let turn = 0; turn < MAX_TURNS && canvas.width === 0; turn++)
    compositor.commit(turn === 0 ? transaction : { ...transaction, tree: [] }).catch(ignore);
  if (canvas.width > 0) onto.drawImage(canvas, 0, 0);
  compositor.dispose();
}

/**
 * Delays printing until `work` is done. If a page has a lazy image to load, Chromium 156 waits
 * until no image is loading before it prints. So this adds a lazy image, and starts another load as
 * each one ends.
 */
function holdPrinting(beside: Element, work: Promise<unknown>): void {
  const page = beside.ownerDocument;
  const url = URL.createObjectURL(new Blob());
  let over = false;
  const load = (loading: 'lazy' | 'eager'): HTMLImageElement =>
    Object.assign(page.createElement('img'), {
      loading,
      src: url,
      onerror: () => over || load('eager'),
    });
  const first = load('lazy');
  first.style.cssText = 'position: absolute; visibility: hidden';
  beside.after(first);
  void work.then(() => {
    over = true;
    first.remove();
    URL.revokeObjectURL(url);
  });
}

/** Shows an up-to-date drawing in place of the view's canvas. Returns a function to undo that. */
export function showPrintout(host: CaptureHost): (() => void) | undefined {
  const viewport = host.measure();
  const own = host.element.shadowRoot!.querySelector('canvas');
  if (!own || viewport.width * viewport.height === 0) return undefined;
  const context = blankCanvas(own.ownerDocument, viewport);
  const { canvas } = context;
  drawAtOnce(host, viewport, context);
  own.before(canvas);
  own.style.display = 'none';

  const complete = Promise.race([
    drawPicture(host, {}).then((picture) => picture && context.putImageData(picture, 0, 0)),
    new Promise((resolve) => setTimeout(resolve, MAX_WAIT_MS)),
  ]).catch((error: unknown) => host.problem(error));
  if ('mozPrintCallback' in canvas) {
    canvas.mozPrintCallback = ((page): void =>
      void complete.then(() => {
        page.context.drawImage(canvas, 0, 0);
        page.done();
      })) satisfies PrintCallback;
  } else {
    holdPrinting(canvas, complete);
  }
  return () => {
    own.style.display = '';
    canvas.remove();
    // Firefox goes on printing its copy of the page after `afterprint`.
    if (!('mozPrintCallback' in canvas)) freeCanvas(canvas);
  };
}
