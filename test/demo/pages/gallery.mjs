import assert from 'node:assert/strict';
import { pick, press, untilText } from '../support.mjs';

export const ready = '#our-photos moz-img';

export async function use(page) {
  await pick(page, '#picker', 'LICENSE', 'docs/demo.webp');
  await untilText(page, '#notice', 'LICENSE is not a picture');
  await page.waitForSelector('#native-photos img[alt="demo.webp"]');
  assert.equal(await page.$('[alt=LICENSE]'), null);

  // An unload listener keeps the page out of the back-forward cache, so Back loads it afresh.
  await page.evaluate(() => globalThis.addEventListener('unload', () => {}));
  await page.focus('#budget');
  await press(page, 'End');
  await untilText(page, '#budget-value', '128 MB');
  await page.goto(new URL('index.html', page.url()));
  await page.goBack();
  await page.waitForSelector(ready);
  const [slider, inEffect] = await page.$eval('#budget', ({ value, nextSibling }) => [
    `${value} MB`,
    nextSibling.textContent,
  ]);
  assert.equal(slider, inEffect);
}
