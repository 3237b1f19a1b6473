// Serves the files that tests make, as well or as badly as each test asks, and records the requests.
import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { PNG } from 'pngjs';

const PREFIX = '/served/';

class ServedFile extends EventEmitter {
  log = { requests: 0, aborted: 0, finished: 0, headers: [], statuses: [], methods: [] };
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
    const { status = 200, headers: { etag, 'last-modified': date } = {} } = this.options;
    const unchanged = etag
      ? headers['if-none-match'] === etag
      : date && headers['if-modified-since'] === date;
    return unchanged && status === 200 ? empty(304) : { status, body: this.body };
  }

  async respond(request, response) {
    const { type, headers, chunked, cutAt, holdAt, offline, failures, needs, endless } =
      this.options;
    const { status, body } = this.#answer(request, failures, needs);
    this.log.headers.push(request.headers);
    this.log.methods.push(request.method);
    this.#count('requests');
    this.log.statuses.push(status);
    if (offline) return response.destroy();
    response.on('close', () => this.#count(response.writableFinished ? 'finished' : 'aborted'));
    await this.until(() => !this.options.silent);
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
  /** A file with `byCookie` answers as the file that is named for the request's cookie. */
  function respond(file, request, response) {
    const [, path] =
      Object.entries(file.options.byCookie ?? {}).find(([cookie]) =>
        request.headers.cookie?.includes(cookie),
      ) ?? [];
    return (files.get(path) ?? file).respond(request, response);
  }
  // Another origin of the same site, to which every engine sends cookies.
  const sibling = createServer((request, response) => {
    const file = files.get(request.url.split('?')[0]);
    return file ? respond(file, request, response) : response.writeHead(404).end();
  });
  const commands = {
    // By an independent decoder, which also checks every CRC.
    'decode-png': (bytes) => [...PNG.sync.read(Buffer.from(bytes)).data],
    serve(options) {
      const path = PREFIX + randomUUID();
      files.set(path, new ServedFile(options));
      return { path, siblingPort: sibling.address().port };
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
      serverStart: () => once(sibling.listen(0, '127.0.0.1'), 'listening'),
      serverStop: () => sibling.close().closeAllConnections(),
      executeCommand({ command, payload, session }) {
        // WebKitGTK may keep a stream's socket after both its page and the server have let go of it.
        if (payload?.endless) session.browser.restartAfterFile?.();
        return commands[command]?.(payload);
      },
    },
    middleware(context, next) {
      // As from a CDN: a sandboxed frame has no origin in common with anything.
      if (/^\/(dist|test\/strict)\//.test(context.path))
        context.set('access-control-allow-origin', '*');
      const file = files.get(context.path);
      if (!file) return next();
      // The runner prints each 404 that it sees, so it is done with the request before the reply.
      Object.assign(context, { respond: false, status: 200 });
      setImmediate(() => respond(file, context.req, context.res));
    },
  };
}
