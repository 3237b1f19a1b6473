import { untilText } from '../support.mjs';

export const ready = '#live-cut:enabled';

export async function use(page) {
  const untilStatus = (text) => untilText(page, '#live-status', text);
  await untilStatus('Live.');
  await page.click('#live-cut');
  await untilStatus('The connection is lost');
  await page.click('#live-hide');
  await untilStatus('Hidden');
  await page.click('#live-hide');
  await untilStatus('Live.');
  await page.$eval('#live', (live) => live.pause());
  await untilStatus('Paused');
}
