/* global document */
import assert from 'node:assert/strict';
import { pick, press, untilText } from '../support.mjs';
import { middleOf, onPhone, touch } from '../touch.mjs';

export const ready = '.scan-label';

const zoom = (page) => page.$eval('#scan', (view) => view.rendered().then(() => view.zoom));

/** The first ring's box in the picture, and the point of the screen at its left edge. */
const ring = (page) =>
  page.$eval('#scan', (view) => {
    const { x, y, height } = view.root.children[1].items[0];
    const [{ left, top }, edge] = [
      view.getBoundingClientRect(),
      view.toView({ x, y: y + height / 2 }),
    ];
    return { x, at: [left + edge.x, top + edge.y] };
  });

export async function use(page) {
  await onPhone(page, ready);
  const fitted = await zoom(page);
  const [x, y] = await middleOf(page, '#scan');
  const before = await ring(page);
  await touch(page, [before.at], [[before.at[0] - 30, before.at[1]]]);
  assert.ok(Math.abs((await ring(page)).x - (before.x - 30 / fitted)) < 2 / fitted);

  await touch(
    page,
    [
      [x - 20, y + 40],
      [x + 20, y + 40],
    ],
    [
      [x - 100, y + 40],
      [x + 100, y + 40],
    ],
  );
  assert.ok((await zoom(page)) > fitted * 3);
  await touch(page, [await middleOf(page, '#scan-notes li:last-child button')]);
  await page.waitForFunction(() => Math.abs(document.querySelector('#scan').camera.y - 3000) < 1);

  await page.type('#scan-add input', '<b>Mine</b>');
  await press(page, 'Enter');
  await untilText(page, '#scan .scan-label:last-child', '<b>Mine</b>');

  await page.type('#scan-open input', 'data:application/json,{"Image":{}}');
  await press(page, 'Enter');
  await untilText(page, '#notice', 'Image.Size is missing');
  await pick(page, '#picker', 'docs/demo.webp');
  await page.waitForFunction(() => !document.querySelector('.scan-label'));
}
