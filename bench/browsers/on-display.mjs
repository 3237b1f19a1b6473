// Firefox and WebKit have no screencast, and a screenshot makes them decode what they have not yet
// painted. So they get a window on an X display of their own, whose pixels are read from a file.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { firefox } from '../../tools/browsers/find.mjs';
import { WebKitDriver } from '../../tools/browsers/webkit-driver.mjs';
import { isNear, PATIENCE_MS, VIEWPORT } from '../pictures.mjs';

const SCREEN = { width: 1400, height: 1000 };
const POLL_MS = 10;
const MARK = [0, 255, 255];

async function startDisplay(folder) {
  const screen = `${SCREEN.width}x${SCREEN.height}x24`;
  const server = spawn(
    'Xvfb',
    ['-displayfd', '1', '-noreset', '-screen', '0', screen, '-fbdir', folder],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  await once(server, 'spawn');
  const name = `:${parseInt(await once(server.stdout, 'data'))}`;
  const file = openSync(join(folder, 'Xvfb_screen0'));
  const read = (position, length) => {
    const bytes = Buffer.alloc(length);
    readSync(file, bytes, { position });
    return bytes;
  };
  // An XWD file: a header, a colour table of 12 bytes an entry, and rows of BGRX.
  const header = read(0, 100);
  const [start, stride] = [
    header.readUInt32BE(0) + header.readUInt32BE(76) * 12,
    header.readUInt32BE(48),
  ];
  return {
    env: { ...process.env, DISPLAY: name },
    colorAt: (x, y) => [...read(start + Math.floor(y) * stride + Math.floor(x) * 4, 3)].reverse(),
    async close() {
      closeSync(file);
      server.kill();
      await once(server, 'exit'); // It deletes the file as it goes.
    },
  };
}

async function until(condition) {
  for (const start = Date.now(); !condition(); await delay(POLL_MS))
    if (Date.now() - start > PATIENCE_MS) throw new Error('The screen was never painted.');
  return Date.now();
}

const ENGINES = {
  async firefox(env) {
    const browser = await puppeteer.launch({
      ...(await firefox()),
      env,
      headless: false,
      defaultViewport: VIEWPORT,
      args: ['--width', `${SCREEN.width}`, '--height', `${SCREEN.height}`],
    });
    const [page] = await browser.pages();
    const version = await browser.version();
    return { page, version, pid: browser.process().pid, close: () => browser.close() };
  },

  async webkit(env) {
    const driver = await WebKitDriver.start({ env, capabilities: { pageLoadStrategy: 'eager' } });
    const page = {
      goto: (url) => driver.send('POST', '/url', { url }),
      evaluate: (code, ...args) =>
        driver.send('POST', '/execute/sync', { script: `return (${code})(...arguments)`, args }),
      screenshot: async () => Buffer.from(await driver.send('GET', '/screenshot'), 'base64'),
    };
    const bar = await page.evaluate(() => outerHeight - innerHeight);
    await driver.send('POST', '/window/rect', { ...VIEWPORT, height: VIEWPORT.height + bar });
    return { page, version: driver.version, pid: driver.pid, close: () => driver.stop() };
  },
};

export async function openOnDisplay(engine, origin, folder) {
  const display = await startDisplay(folder);
  const browser = await ENGINES[engine](display.env);
  await browser.page.goto(origin);
  // Where the page begins, below the window's bars.
  await browser.page.evaluate(
    (color) => void (document.body.style.background = `rgb(${color})`),
    MARK,
  );
  const marked = (x, y) => isNear(display.colorAt(x, y), MARK);
  let [left, top] = [400, 400];
  await until(() => marked(left, top));
  while (left > 0 && marked(left - 1, top)) left--;
  while (top > 0 && marked(400, top - 1)) top--;
  const colorAt = (x, y) => display.colorAt(left + x, top + y);
  return {
    ...browser,
    watchScreen: () => ({ until: (isPainted) => until(() => isPainted(colorAt)) }),
    close: () => browser.close().finally(display.close),
  };
}
