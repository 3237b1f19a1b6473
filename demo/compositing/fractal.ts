import { BlobLayer, type BlobTile, type LayerView } from '../../components/layer-view/define.js';
import { byId } from '../page.js';
import type { FractalTile } from './fractal.worker.js';
import { addOverlay } from './overlay.js';

const SIZE = { width: 150_000_000, height: 112_500_000 };
const PLANE = { left: -2.3, top: -1.2, perUnit: 3.2 / SIZE.width };

/** A place with detail all the way down. */
const TARGET = {
  x: (-0.743643887 - PLANE.left) / PLANE.perUnit,
  y: (0.131825904 - PLANE.top) / PLANE.perUnit,
};

/** The zoom doubles in this many milliseconds. */
const DIVE_MS = 900;

export function startFractal(view: LayerView): void {
  const worker = new Worker(new URL('./fractal.worker.ts', import.meta.url), { type: 'module' });
  const work = { tiles: 0, milliseconds: 0 };
  const flash = addOverlay(view, 'Show computed tiles', () => {
    const each = work.milliseconds.toFixed(0);
    return `${work.tiles} tiles computed · ${each} ms for the last · 1:${Math.round(1 / view.zoom).toLocaleString('en')}`;
  });
  // One tile at a time, so that those which have left the view meanwhile are never computed.
  let queue: Promise<ImageData | null> = Promise.resolve(null);
  const compute = ({ x, y, width, height, scale, signal }: BlobTile): Promise<ImageData> | null => {
    if (signal.aborted) return null;
    const { left, top, perUnit } = PLANE;
    const tile: FractalTile = {
      left: left + x * perUnit,
      top: top + y * perUnit,
      step: perUnit / scale,
      width: Math.ceil(width * scale),
      height: Math.ceil(height * scale),
    };
    const { port1, port2 } = new MessageChannel();
    const start = performance.now();
    worker.postMessage(tile, [port2]);
    return new Promise((resolve) => {
      port1.onmessage = ({ data }: MessageEvent<ImageData>): void => {
        port1.close();
        work.tiles++;
        work.milliseconds = performance.now() - start;
        const corner = (view.root.transform as DOMMatrixReadOnly).transformPoint({ x, y });
        flash({ x: corner.x, y: corner.y, width: width * view.zoom, height: height * view.zoom });
        resolve(data);
      };
    });
  };
  view.root.append(
    new BlobLayer({
      ...SIZE,
      maxScale: 1,
      drawTile: (tile) => (queue = queue.then(() => compute(tile))),
    }),
  );
  view.fitToContent(0);

  let stopDive: (() => void) | undefined;
  for (const type of ['pointerdown', 'wheel', 'keydown'])
    view.addEventListener(type, () => stopDive?.(), { passive: true });
  byId('surface').addEventListener('click', () => (stopDive?.(), view.fitToContent(0)));
  byId('dive').addEventListener('click', () => {
    stopDive?.();
    view.fitToContent(0);
    stopDive = view.addAnimator((_, elapsed) => {
      const { x, y } = (view.root.transform as DOMMatrixReadOnly).transformPoint(TARGET);
      view.zoomBy(2 ** (elapsed / DIVE_MS), x, y);
      if (view.zoom >= view.maxZoom * 0.999) stopDive?.();
    });
  });
}
