import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = new URL('../', import.meta.url);

/** A page's script has its peer bundled in. Our library comes from the build, as it is. */
async function scriptAt(pathname) {
  const path = fileURLToPath(new URL(`.${pathname}`, root));
  if (!pathname.startsWith('/bench/')) return readFile(path);
  const options = {
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['/dist/*'],
    write: false,
  };
  return (await build({ entryPoints: [path], ...options })).outputFiles[0].contents;
}

/** A page that is only a script from bench/pages. */
export const scriptPage = (name) => ({
  type: 'text/html',
  body: `<!doctype html><body style="margin: 0; overflow: hidden">
    <script type="module" src="/bench/pages/${name}.js"></script>`,
});

/** Serves `route(url)`'s `{ type, body }` or `{ stream(response) }`, or else a script from the checkout, on loopback. */
export async function startServer(route) {
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://localhost');
    try {
      const { type, body, stream } =
        url.pathname === '/'
          ? { type: 'text/html', body: '<!doctype html>' }
          : (route(url) ?? { type: 'text/javascript', body: await scriptAt(url.pathname) });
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
