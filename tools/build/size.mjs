// Loads plain pages from dist/cdn in Chromium, and sums the gzipped scripts that each one's picture took.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { PNG } from 'pngjs';
import puppeteer from 'puppeteer-core';
import { chromium } from '../browsers/find.mjs';

const CDN = new URL('../../dist/cdn/', import.meta.url);
const [WHITE, TEAL, GOLD] = [
  [255, 255, 255],
  [0, 128, 128],
  [255, 215, 0],
];

const photo = (width, height, type = 'image/jpeg') => ({
  picture: [width, height, type],
  body: `<moz-img srcset="photo ${width}w" sizes="100px" width="100"></moz-img>
    <script type="module" src="moz-img.js"></script>`,
  shown: async () => {
    const image = globalThis.document.querySelector('moz-img');
    await image.decode();
    await image.updateComplete;
    return image.shadowRoot.querySelector('canvas, img').localName;
  },
  way: 'canvas',
  pixels: [
    [TEAL, 20, 30],
    [GOLD, 80, 30],
    [WHITE, 110, 30],
  ],
});

const board = (attributes, entry = 'layer-view') => ({
  body: `<layer-view ${attributes}></layer-view>
    <script type="module">
      import { Layer } from './${entry}.js';
      const items = [0, 100].flatMap((x) => [
        { type: 'rect', id: x, x, y: 0, width: 90, height: 60, radius: 12, color: 'teal' },
        { type: 'text', x: x + 20, y: 10, text: 'H', font: 'bold 40px sans-serif', color: 'gold' },
      ]);
      document.querySelector('layer-view').root.append(new Layer({ items }));
    </script>`,
  shown: async () => {
    const view = globalThis.document.querySelector('layer-view');
    await view.rendered();
    return `${view.stats.thread} ${view.stats.renderer}`;
  },
  // A rounded corner, the gap, each card, and somewhere in each label.
  pixels: [
    [WHITE, 0, 0],
    [WHITE, 95, 30],
    [TEAL, 80, 30],
    [TEAL, 180, 30],
    [GOLD, 20, 30, 30],
    [GOLD, 120, 30, 30],
  ],
});

/** A run fails over `budget`, in KB, which is set 5% above what was measured. */
const CASES = [
  { name: 'A thumbnail', budget: 35, ...photo(100, 75), way: 'img' },
  { name: 'A JPEG much larger than its box', budget: 57, ...photo(1000, 750) },
  { name: 'A JPEG for the reducer', budget: 66, ...photo(1600, 1200) },
  { name: 'A large WebP', budget: 60, ...photo(1600, 1200, 'image/webp') },
  { name: 'A board', budget: 134, ...board('renderer="canvas2d"'), way: 'worker canvas2d' },
  {
    name: 'A board on the core entry',
    budget: 107,
    ...board('renderer="canvas2d"', 'layer-view-core'),
    way: 'worker canvas2d',
  },
  { name: 'A board on WebGL2', budget: 141, ...board('renderer="webgl2"'), way: 'worker webgl2' },
];

/** Runs in the browser. */
async function drawPhoto([width, height, type]) {
  const context = new globalThis.OffscreenCanvas(width, height).getContext('2d', { alpha: false });
  Object.assign(context, { fillStyle: 'teal' }).fillRect(0, 0, width / 2, height);
  Object.assign(context, { fillStyle: 'gold' }).fillRect(width / 2, 0, width / 2, height);
  const file = await context.canvas.convertToBlob({ type, quality: 0.95 });
  return [...new Uint8Array(await file.arrayBuffer())];
}

/** Scripts may be cached, as on any CDN. Each request that reaches the server counts. */
async function serve(body, picture, scripts) {
  const server = createServer(({ url }, response) => {
    const send = (type, content, headers) =>
      response.writeHead(200, { 'content-type': type, ...headers }).end(content);
    const file = new URL(basename(url), CDN);
    if (url === '/') return send('text/html', `<!doctype html><body style="margin: 0">${body}`);
    if (url === '/photo') return send('application/octet-stream', picture);
    if (!url.endsWith('.js') || !existsSync(file)) return response.writeHead(404).end();
    const gzipped = gzipSync(readFileSync(file), { level: 9 });
    scripts.push({ name: basename(url), bytes: gzipped.length });
    send('text/javascript', gzipped, {
      'content-encoding': 'gzip',
      'cache-control': 'max-age=600',
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

function checkPixels({ name, pixels }, { width, data }) {
  for (const [color, x, y, span = 1] of pixels) {
    const matches = (_, step) =>
      color.every(
        (value, channel) => Math.abs(data[(y * width + x + step) * 4 + channel] - value) <= 4,
      );
    assert(
      Array.from({ length: span }).some(matches),
      `${name} is not rgb(${color}) at ${x}, ${y}`,
    );
  }
}

async function measure(page, each) {
  const picture = each.picture && Buffer.from(await page.evaluate(drawPhoto, each.picture));
  const scripts = [];
  const server = await serve(each.body, picture, scripts);
  try {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    assert.equal(await page.evaluate(each.shown), each.way);
    checkPixels(each, PNG.sync.read(Buffer.from(await page.screenshot())));
    return scripts;
  } finally {
    server.close().closeAllConnections();
  }
}

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} KB`;

function report({ name, budget }, scripts) {
  const bytes = scripts.reduce((sum, script) => sum + script.bytes, 0);
  const over = bytes > budget * 1000;
  const verdict = `${over ? 'OVER' : 'within'} the budget of ${budget} KB`;
  console.log(`${name}: ${kilobytes(bytes)} in ${scripts.length} files, ${verdict}`);
  if (over || process.argv.includes('--files'))
    for (const script of scripts)
      console.log(`${kilobytes(script.bytes).padStart(10)}  ${script.name}`);
  if (over) process.exitCode = 1;
}

if (!existsSync(CDN)) throw new Error('There is no dist/cdn. Run `npm run build` first.');
const browser = await puppeteer.launch(await chromium());
try {
  const page = await browser.newPage();
  for (const each of CASES) report(each, await measure(page, each));
} finally {
  await browser.close();
}
