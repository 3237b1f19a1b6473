import { pick, untilText } from '../support.mjs';

export const ready = '#upload-options';

export async function use(page) {
  await pick(page, '#picker', 'docs/demo.webp', 'LICENSE', 'README.md');
  await untilText(page, '#notice', 'LICENSE and 1 more are not pictures');
  await page.waitForSelector('#uploads a[download^=demo]');
}
