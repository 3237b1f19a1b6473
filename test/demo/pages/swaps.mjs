import assert from 'node:assert/strict';
import { untilText } from '../support.mjs';

export const ready = '#swap-next:enabled';

export async function use(page) {
  await untilText(page, '#subject-event', 'load');
  await page.click('#swap-slow');
  await page.waitForSelector('#subject:state(pending)');
  assert.equal(await page.$eval('#subject', ({ naturalWidth }) => naturalWidth), 3000);
  await page.click('#swap-corrupt');
  await untilText(page, '#subject-facts', 'BROKEN');
}
