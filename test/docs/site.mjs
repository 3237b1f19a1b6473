// The site that the docs' snippets imagine: the package, and the files that they name.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { PNG } from 'pngjs';
import { gif } from '../support/animations.js';

export const [RED, GREEN, BLUE] = [0, 1, 2].map((channel) => [0, 0, 0, 255].with(channel, 255));

function png(color, width = 64, height = width) {
  const picture = new PNG({ width, height });
  picture.data.fill(Buffer.from(color));
  return PNG.sync.write(picture);
}

const frames = [RED, ...Array(11).fill(GREEN), BLUE];
const film = Buffer.from(await gif(frames, { width: 64, height: 64 }).arrayBuffer());
const scene = JSON.stringify({
  format: 'moz-elements/scene',
  version: 1,
  root: { items: [{ type: 'rect', x: 0, y: 0, width: 900, height: 900, color: 'lime' }] },
});

const large = png(RED, 2000, 1500);
const photos = JSON.stringify(
  Array.from({ length: 50_000 }, (_, index) => ({
    url: `/thumbnails/${index}.jpg`,
    original: `/originals/${index}.jpg`,
    caption: `Photo ${index}`,
    hash: '1QcSHQRnh493V4dIh4eXh1h4kJUI',
  })),
);

/** A picture is known by its bytes, so a PNG does for any name. */
function fileAt(path) {
  if (path === '/api/photos') return photos;
  if (path.startsWith('/large/')) return large;
  if (path.endsWith('.gif')) return film;
  if (path.endsWith('.json')) return scene;
  if (path.startsWith('/tiles/')) return png(GREEN, 256);
  return png({ '/b.jpg': BLUE, '/second.png': GREEN }[path] ?? RED);
}

function camera(response) {
  response.writeHead(200, { 'content-type': 'multipart/x-mixed-replace; boundary=frame' });
  const frame = png(GREEN);
  response.write(`--frame\r\nContent-Length: ${frame.length}\r\n\r\n`);
  response.write(Buffer.concat([frame, Buffer.from('\r\n--frame\r\n')]));
}

let uploaded;

/** A POST keeps the form's `photo`, and a GET gives it back. */
async function upload(request, response) {
  if (request.method === 'GET') return response.end(uploaded);
  const form = await new Response(await buffer(request), { headers: request.headers }).formData();
  uploaded = Buffer.from(await form.get('photo').arrayBuffer());
  response.end();
}

/** `site.page` is served at the root, and `site.requests` lists what was asked for besides scripts. */
export async function startSite() {
  const site = { page: '', requests: [] };
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    if (pathname === '/') return response.setHeader('content-type', 'text/html').end(site.page);
    if (pathname.startsWith('/dist/')) {
      // A page whose module is missing would report nothing, and its test would only time out.
      const script = await readFile(new URL(`../..${pathname}`, import.meta.url)).catch(
        () => `throw new Error('${pathname} is not built');`,
      );
      return response.setHeader('content-type', 'text/javascript').end(script);
    }
    if (pathname.endsWith('/ssr.css')) {
      const styles = await readFile(new URL('../../components/ssr.css', import.meta.url));
      return response.setHeader('content-type', 'text/css').end(styles);
    }
    site.requests.push({ pathname, method: request.method, headers: request.headers });
    if (pathname === '/missing.jpg') return response.writeHead(404).end();
    if (pathname === '/api/upload') return upload(request, response);
    if (pathname === '/api/readings') {
      response.setHeader('content-type', 'text/event-stream');
      return response.write('data: {"time":250,"value":100}\n\ndata: {"time":500,"value":100}\n\n');
    }
    if (pathname.endsWith('.mjpg')) return camera(response);
    response.end(fileAt(pathname));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(site, {
    origin: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  });
}
