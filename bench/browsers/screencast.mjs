// Watches what the browser really paints. An image's load event comes before its pixels do.
import { EventEmitter, once } from 'node:events';
import { PATIENCE_MS, pixelsOf } from '../pictures.mjs';

const REDUCTION = 4;
/** Chromium drops a frame while too many are unacknowledged, even the last. A new screencast starts with it. */
const RESTART_MS = 3000;

export async function watchScreen(page) {
  const { width, height } = page.viewport();
  const client = await page.createCDPSession();
  const frames = new EventEmitter();
  let latest;
  client.on('Page.screencastFrame', ({ data, metadata, sessionId }) => {
    client.send('Page.screencastFrameAck', { sessionId }).catch(() => {});
    const png = pixelsOf(Buffer.from(data, 'base64'));
    const colorAt = (x, y) => {
      const at = (Math.floor(y / REDUCTION) * png.width + Math.floor(x / REDUCTION)) * 4;
      return [...png.data.subarray(at, at + 3)];
    };
    latest = { time: metadata.timestamp * 1000, colorAt };
    frames.emit('frame');
  });
  const format = { format: 'png', maxWidth: width / REDUCTION, maxHeight: height / REDUCTION };
  const start = () => client.send('Page.startScreencast', format);
  const stop = () => client.send('Page.stopScreencast');
  await start();
  if (!latest) await once(frames, 'frame');
  return {
    /** Resolves with the time of the first frame that `isPainted(colorAt)` accepts. */
    async until(isPainted) {
      const signal = AbortSignal.timeout(PATIENCE_MS);
      while (!isPainted(latest.colorAt)) {
        const restart = setTimeout(() => stop().then(start, () => {}), RESTART_MS);
        await once(frames, 'frame', { signal }).finally(() => clearTimeout(restart));
      }
      return latest.time;
    },
    stop,
  };
}
