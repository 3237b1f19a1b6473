// Serves the files that tests make, as well or as badly as each test asks, and records the requests.
import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { PNG } from 'pngjs';

const PREFIX = '/served/';

class ServedFile extends EventEmitter {
  log = { requests: 0, aborted: 0, finished: 0, headers: [], statuses: [] };
  /** The endless replies that are open. */
  streams = new Set();
  #newest;

  constructor(options) {
    super();
    this.setMaxListeners(0); // Each held reply waits on it.
    this.configure(options);
  }

  configure({ base64, ...options }) {
    this.options = { ...this.options, ...options };
    if (base64 !== undefined) this.body = Buffer.from(base64, 'base64');
    this.emit('change');
  }

  async until(condition) {
    while (!condition()) await once(this, 'change');
  }

  #count(field) {
    this.log[field]++;
    this.emit('change');
  }

  #answer({ headers }, failures = 0, needs = {}) {
    const empty = (status) => ({ status, body: Buffer.alloc(0) });
    if (this.log.requests < failures) return empty(503);
    if (Object.entries(needs).some(([name, text]) => !headers[name]?.includes(text)))
      return empty(403);
    const etag = this.options.headers?.etag;
    if (etag && headers['if-none-match'] === etag) return empty(304);
    return { status: this.options.status ?? 200, body: this.body };
  }

  async respond(request, response) {
    const { type, headers, chunked, cutAt, holdAt, offline, failures, needs, endless } =
      this.options;
    const { status, body } = this.#answer(request, failures, needs);
    this.log.headers.push(request.headers);
    this.#count('requests');
    this.log.statuses.push(status);
    if (offline) return response.destroy();
    response.on('close', () => this.#count(response.writableFinished ? 'finished' : 'aborted'));
    response.writeHead(status, {
      'cache-control': 'max-age=3600',
      ...(type && !(endless && status !== 200) && { 'content-type': type }),
      ...(!chunked && !endless && { 'content-length': body.length }),
      ...headers,
      ...(status >= 500 && { 'cache-control': 'no-store' }),
    });
    if (endless && status === 200) {
      this.streams.add(response);
      this.#newest = response;
      this.log.streaming = true;
      response.on('close', () => {
        this.streams.delete(response);
        if (response === this.#newest) this.log.streaming = false;
      });
      return response.write(body);
    }
    if (cutAt !== undefined)
      return response.write(body.subarray(0, cutAt), () => response.destroy());
    if (holdAt) response.write(body.subarray(0, holdAt));
    await this.until(() => typeof this.options.holdAt !== 'number');
    response.end(body.subarray(holdAt ?? 0));
  }
}

export function fileServer() {
  const files = new Map();
  const commands = {
    // By an independent decoder, which also checks every CRC.
    'decode-png': (bytes) => [...PNG.sync.read(Buffer.from(bytes)).data],
    serve(options) {
      const path = PREFIX + randomUUID();
      files.set(path, new ServedFile(options));
      return path;
    },
    configure({ path, ...options }) {
      files.get(path).configure(options);
      return true;
    },
    push({ path, base64, times }) {
      const bytes = Buffer.from(base64, 'base64');
      for (const stream of files.get(path).streams)
        for (let i = 0; i < times; i++) stream.write(bytes);
      return true;
    },
    'hang-up'({ path, abruptly }) {
      for (const stream of files.get(path).streams) stream[abruptly ? 'destroy' : 'end']();
      return true;
    },
    async log({ path, field, count }) {
      const file = files.get(path);
      if (field) await file.until(() => file.log[field] >= count);
      return file.log;
    },
  };
  return {
    plugin: {
      name: 'file-server',
      executeCommand: ({ command, payload }) => commands[command]?.(payload),
    },
    middleware(context, next) {
      // As from a CDN: a sandboxed frame has no origin in common with anything.
      if (/^\/(dist|test\/strict)\//.test(context.path))
        context.set('access-control-allow-origin', '*');
      const file = files.get(context.path);
      if (!file) return next();
      // The runner prints each 404 that it sees, so it is done with the request before the reply.
      Object.assign(context, { respond: false, status: 200 });
      setImmediate(() => file.respond(context.req, context.res));
    },
  };
}
