import { solid } from './pictures.js';
import { serve } from './server.js';

export const STREAM_TYPE = 'multipart/x-mixed-replace; boundary=frame';

const cameras = [];

/** One JPEG, as a camera sends it. */
export async function part(color, width = 64, height = 48) {
  const jpeg = await solid(color, width, height, 'image/jpeg');
  const head = `--frame\r\nContent-Type: image/jpeg\r\nContent-Length: ${jpeg.size}\r\n\r\n`;
  return new Blob([head, jpeg, '\r\n']);
}

/**
 * A camera that greets each connection with red. Frames are sent in pairs, since a browser's own image
 * may show a frame only when the next one starts.
 */
export async function camera(options) {
  const red = await part('red');
  const file = await serve(new Blob([red, red]), {
    ...{ type: STREAM_TYPE, endless: true, headers: { 'cache-control': 'no-store' } },
    ...options,
  });
  cameras.push(file);
  return {
    ...file,
    send: async (...picture) => file.push(await part(...picture), 2),
    /** Whether its latest connection is open. */
    streaming: async () => (await file.log()).streaming,
  };
}

// A stream that is left open takes one of the browser's six connections to the host.
afterEach(() => Promise.all(cameras.splice(0).map(({ hangUp }) => hangUp(true))));
