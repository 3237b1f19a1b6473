import assert from 'node:assert/strict';
import { pick, untilText } from '../support.mjs';

export const ready = '#animation-export:enabled';

export async function use(page) {
  await pick(page, '#animation-picker', 'LICENSE');
  await untilText(page, '#animation-status', 'LICENSE is not a picture');
  assert.equal(await page.$('.controls :is(button, select, [type=range]):enabled'), null);
}
