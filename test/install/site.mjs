// A static server for an installed project, and a visitor who works through its page.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { PNG } from 'pngjs';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.png': 'image/png' };
export const COLORS = { red: [255, 0, 0, 255], blue: [0, 0, 255, 255] };

function picture(color) {
  const png = new PNG({ width: 300, height: 300 });
  png.data.fill(Buffer.from(color));
  return PNG.sync.write(png);
}

/** For a server that is not ours. */
export function writePictures(folder) {
  mkdirSync(folder);
  for (const [name, color] of Object.entries(COLORS))
    writeFileSync(join(folder, `${name}.png`), picture(color));
  return folder;
}

/** Serves `folder`, and `red.png` and `blue.png`, until the test ends. Resolves with the origin. */
export async function serve(test, folder, headers = {}) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const color = COLORS[pathname.slice(1).replace('.png', '')];
    const body = color ? picture(color) : await readFile(join(folder, pathname)).catch(() => '');
    const type = TYPES[extname(pathname)] ?? 'application/octet-stream';
    response.writeHead(body ? 200 : 404, { 'content-type': type, ...headers }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  test.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

export async function expectColor(page, tag, color) {
  const shot = PNG.sync.read(Buffer.from(await (await page.$(tag)).screenshot()));
  const at = (20 * shot.width + 20) * 4;
  assert.deepEqual([...shot.data.subarray(at, at + 4)], COLORS[color], `${tag} is ${color}`);
}

async function expectShown(page, loads, color) {
  const output = await page.waitForSelector('output');
  await page.waitForFunction(({ value }, count) => value === `${count}`, {}, output, loads);
  await page.$eval('layer-view', (view) => view.rendered());
  for (const tag of ['moz-img', 'layer-view']) await expectColor(page, tag, color);
  assert.equal(await page.$eval('moz-img', (img) => img.offsetWidth), 40);
  const [alt, view] = await Promise.all([
    page.$eval('moz-img', (img) => img.getAttribute('alt')),
    page.$eval('layer-view', ({ panZoom, minZoom }) => [panZoom, minZoom]),
  ]);
  assert.deepEqual([alt, ...view], color === 'red' ? ['Red', true, 0.5] : [null, false, 0.5]);
}

/** Checks what `apps/card.js` says that every app does. */
export async function workThrough(test, browser, url, thread = 'worker') {
  const page = await browser.newPage();
  test.after(() => page.close());
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(url);
  await expectShown(page, 1, 'red');
  assert.equal(await page.$eval('layer-view', (view) => view.stats.thread), thread);
  await (await page.$('layer-view')).click({ offset: { x: 20, y: 20 } });
  await expectShown(page, 2, 'blue');
  await page.click('button');
  await page.waitForSelector('moz-img, layer-view', { hidden: true });
  while (page.workers().length > 0) await new Promise((gone) => page.once('workerdestroyed', gone));
  assert.deepEqual(errors, []);
  return page;
}
