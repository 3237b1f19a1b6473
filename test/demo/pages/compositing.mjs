import assert from 'node:assert/strict';
import { press, untilText } from '../support.mjs';

export const ready = '.timings input';

export async function use(page) {
  await page.focus('#inspector input');
  await press(page, 'Home');
  assert.equal(await page.$eval('#stage', ({ root }) => root.children[2].opacity), 0);

  await page.select('#inspector label:last-of-type select', 'canvas2d');
  await untilText(page, '#inspector .notice', 'Canvas 2D cannot run a shader');
  assert(await page.$('#inspector label:nth-last-of-type(2) select:disabled'));

  const zoom = () => page.$eval('#fractal', (view) => view.zoom);
  await page.click('#surface');
  const start = await zoom();
  await page.click('#gigapixel .timings input');
  await page.$eval('#fractal', ({ shadowRoot }) => shadowRoot.querySelector('.frame').focus());
  const flashed = page.waitForSelector('#gigapixel .repainted i');
  await press(page, '+', '+', '+', '+');
  await flashed;
  assert((await zoom()) > start);
  await page.waitForFunction(() =>
    /[1-9]\d* tiles computed/.test(globalThis.document.querySelector('#gigapixel').textContent),
  );
}
