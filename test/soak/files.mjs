// What the soak's server has, in any folder: the files that the page made, and a camera.
import { setTimeout as delay } from 'node:timers/promises';

const FRAME_MS = 20;

export const STREAM_HEADERS = {
  'content-type': 'multipart/x-mixed-replace; boundary=frame',
  'cache-control': 'no-store',
};

export const nameOf = ({ pathname }) => pathname.split('/').at(-1);

export class Files extends Map {
  async fetchFrom({ call }) {
    for (const [name, [type, bytes]] of Object.entries(await call('files')))
      this.set(name, { type, body: Buffer.from(bytes) });
    const { body } = this.get('still.jpg');
    const head = `--frame\r\nContent-Type: image/jpeg\r\nContent-Length: ${body.length}\r\n\r\n`;
    this.frame = Buffer.concat([Buffer.from(head), body, Buffer.from('\r\n')]);
  }

  /** A route that behaves. */
  route = (url, response) => {
    const name = nameOf(url);
    const file = this.get(name);
    if (file) {
      response.setHeader('content-type', file.type).setHeader('cache-control', 'max-age=3600');
      response.end(file.body);
    } else if (name === 'camera') void this.#stream(response);
    else if (name === 'missing') response.writeHead(404).end();
    else if (name === 'held') response.write(this.get('still.jpg').body.subarray(0, 9000));
    else return false;
    return true;
  };

  async #stream(response) {
    response.writeHead(200, STREAM_HEADERS);
    for (; !response.destroyed; await delay(FRAME_MS))
      if (!response.writableNeedDrain) response.write(this.frame);
  }
}
