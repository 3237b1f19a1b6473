// node test/released/record.mjs CHECKOUT
// Records what a built checkout of a release promises: its names, its snippets and what it stores.
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PNG } from 'pngjs';
import puppeteer from 'puppeteer-core';
import { chromium } from '../../tools/browsers/find.mjs';
import { readManual } from '../docs/manual.mjs';
import { publicNames } from './public-names.mjs';

const checkout = resolve(process.argv[2]);
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const folder = new URL(`${version}/`, import.meta.url);
mkdirSync(folder, { recursive: true });

const save = (name, text) => writeFileSync(new URL(name, folder), `${text}\n`);
const saveJson = (name, value) => save(name, JSON.stringify(value, null, 2));

save('names.txt', (await publicNames(checkout)).join('\n'));
const manual = await readManual(pathToFileURL(`${checkout}/`));
const examples = manual.flatMap((page) => page.examples);
saveJson('snippets.json', examples);

/** `/ff0000.png` is a red picture, and `/ff0000.svg` a red drawing. They stay fresh for 68 years. */
function sendPicture(response, color, format) {
  response.setHeader('cache-control', `max-age=${2 ** 31}`).setHeader('etag', `"${color}"`);
  if (format === 'svg') {
    const size = 'xmlns="http://www.w3.org/2000/svg" width="200" height="100"';
    const drawing = `<svg ${size}><rect width="200" height="100" fill="#${color}"/></svg>`;
    return response.setHeader('content-type', 'image/svg+xml').end(drawing);
  }
  const picture = new PNG({ width: 200, height: 100 });
  picture.data.fill(Buffer.from(`${color}ff`, 'hex'));
  response.setHeader('content-type', 'image/png').end(PNG.sync.write(picture));
}

const server = createServer(({ url }, response) => {
  const [, color, format] = /^\/(\w{6})\.(png|svg)/.exec(url) ?? [];
  if (color) return sendPicture(response, color, format);
  if (!url.endsWith('.js')) return response.setHeader('content-type', 'text/html').end();
  const file = url.startsWith('/dist/') ? join(checkout, url) : new URL(`.${url}`, import.meta.url);
  response.setHeader('content-type', 'text/javascript').end(readFileSync(file));
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const browser = await puppeteer.launch(await chromium());
try {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const call = (name) => page.evaluate(`import('/record-page.js').then((all) => all.${name}())`);
  save('scene.json', await call('writeScene'));
  save('scene-2.json', await call('writeScene2'));
  saveJson('cache.json', await call('fillCache'));
} finally {
  await browser.close();
  server.close().closeAllConnections();
}
