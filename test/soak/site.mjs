// A loopback site with the built library and the soak's pages, and a Chromium that visits it.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import puppeteer from 'puppeteer-core';
import { chromium } from '../../tools/browsers/find.mjs';
import { wasmPlugin } from '../../tools/build/wasm.mjs';

const root = new URL('../../', import.meta.url);

/** A page's script has its helpers, and any source that it imports, inside it. */
async function script(pathname) {
  const file = new URL(`.${pathname}`, root);
  if (pathname.startsWith('/dist/')) return readFile(file);
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(file)],
    ...{ bundle: true, format: 'esm', write: false, external: ['/dist/*'], logLevel: 'error' },
    plugins: [wasmPlugin],
  });
  return outputFiles[0].text;
}

/**
 * Runs `use` on a fresh page, whose `soak` is the module `name`. `route(url, response)` may take any
 * request, by returning true. What the page throws or leaves rejected is added to `faults`.
 */
export async function visit(name, { route, faults, launch = chromium }, use) {
  /** The replies that have not ended. */
  const open = new Set();
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://localhost');
    open.add(response);
    response.on('close', () => open.delete(response));
    if (route?.(url, response)) return;
    const isScript = url.pathname.endsWith('.js');
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(isScript ? await script(url.pathname) : '<!doctype html><body style="margin: 0">');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const browser = await puppeteer.launch({
    ...(await launch()),
    defaultViewport: { width: 800, height: 600 },
    protocolTimeout: 60_000, // A hang ends here.
  });
  try {
    const [page] = await browser.pages();
    page.on('pageerror', (error) => faults.push(`Uncaught: ${error.stack ?? error}`));
    await page.goto(origin);
    await page.evaluate(`import('/test/soak/${name}.js').then((all) => void (window.soak = all))`);
    const crash = new Promise((_, reject) => page.once('error', reject));
    crash.catch(() => {}); // It is reported by the call that it ends.
    const call = (method, ...values) =>
      Promise.race([
        page.evaluate((key, given) => globalThis.soak[key](...given), method, values),
        crash,
      ]).catch((cause) => {
        throw new Error(`${method}(${values}): ${cause.message}`);
      });
    return await use({ page, call, origin, open });
  } finally {
    await browser.close();
    server.close().closeAllConnections();
  }
}
