// Headless Chromium, in which all but the other engines' galleries run.
import puppeteer from 'puppeteer-core';
import { chromium } from '../../tools/browsers/find.mjs';
import { VIEWPORT } from '../pictures.mjs';
import { watchScreen } from './screencast.mjs';

/** Even a headless window has them, and what does not fit in the window is not composited. */
const TOOLBARS = 160;

/** `profile` is a folder for what the browser stores. */
export async function openChromium(origin, profile) {
  const options = await chromium();
  const browser = await puppeteer.launch({
    ...options,
    args: [...options.args, `--window-size=${VIEWPORT.width},${VIEWPORT.height + TOOLBARS}`],
    userDataDir: profile,
    defaultViewport: VIEWPORT,
    protocolTimeout: 600_000,
  });
  const [page] = await browser.pages();
  page.on('pageerror', (error) => console.error(error));
  await page.goto(origin);
  return {
    page,
    pid: browser.process().pid,
    version: await browser.version(),
    watchScreen: () => watchScreen(page),
    close: () => browser.close(),
  };
}

/** Gives a function that reads the CPU time of the page's main thread, in milliseconds. */
export async function mainThreadClock(page) {
  const client = await page.createCDPSession();
  await client.send('Performance.enable');
  return async () => {
    const { metrics } = await client.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'ThreadTime').value * 1000;
  };
}

/** How many frames the browser puts on its screen during `action`, whoever draws them. */
export async function framesShown(page, action) {
  await page.tracing.start({ categories: ['-*', 'viz'] });
  await action();
  const { traceEvents } = JSON.parse(Buffer.from(await page.tracing.stop()).toString());
  return traceEvents.filter(({ name }) => name === 'DirectRenderer::DrawFrame').length;
}
