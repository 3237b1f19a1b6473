import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';

const root = new URL('../', import.meta.url);

/** Serves `route(url)`'s `{ type, body }` or `{ stream(response) }`, or else a script from the checkout, on loopback. */
export async function startServer(route) {
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://localhost');
    const script = async () => ({
      type: 'text/javascript',
      body: await readFile(new URL(`.${url.pathname}`, root)),
    });
    try {
      const { type, body, stream } =
        url.pathname === '/'
          ? { type: 'text/html', body: '<!doctype html>' }
          : (route(url) ?? (await script()));
      if (stream) return await stream(response);
      const length = Buffer.byteLength(body);
      response.writeHead(200, {
        'content-type': type,
        'content-length': length,
        'cache-control': 'max-age=3600',
      });
      response.end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}
