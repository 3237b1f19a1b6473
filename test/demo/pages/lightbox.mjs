/* global document */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { PNG } from 'pngjs';
import { pick, press, untilText } from '../support.mjs';
import { middleOf, onPhone, touch } from '../touch.mjs';

export const ready = '#timeline moz-img';

const camera = (page) =>
  page.$eval('#lightbox-view', (view) => view.rendered().then(() => view.camera));

const untilDrawn = (page) => page.waitForSelector('#lightbox-preview[style*=hidden]');

/** The colour in the middle of each frame that reaches the screen while `action` runs. */
async function middlesDuring(page, action) {
  const session = await page.createCDPSession();
  const colors = [];
  const frames = new EventTarget();
  session.on('Page.screencastFrame', ({ data, sessionId }) => {
    const { width, height, data: pixels } = PNG.sync.read(Buffer.from(data, 'base64'));
    colors.push([...pixels.subarray(((height >> 1) * width + (width >> 1)) * 4).subarray(0, 3)]);
    frames.dispatchEvent(new Event('frame'));
    session.send('Page.screencastFrameAck', { sessionId }).catch(() => undefined);
  });
  const first = once(frames, 'frame');
  await Promise.all([
    session.send('Page.startScreencast', { format: 'png', maxWidth: 100 }),
    first,
  ]);
  await action();
  await session.detach();
  return colors;
}

export async function use(page) {
  await onPhone(page, ready);
  await page.$eval('#photo-1 moz-img', (image) => image.decode());
  const colors = await middlesDuring(page, async () => {
    await touch(page, [await middleOf(page, '#photo-1')]);
    await untilDrawn(page);
    await touch(page, [[330, 400]], [[60, 400]]);
    await untilText(page, '#lightbox-name', 'Landscape 3');
    await untilDrawn(page);
  });
  // The backdrop is black, and no sample is.
  assert.ok(colors.length > 2);
  assert.deepEqual(
    colors.filter((color) => Math.max(...color) < 12),
    [],
  );

  const fitted = await camera(page);
  assert.equal(fitted.zoom, 390 / 3000);
  await touch(
    page,
    [
      [175, 380],
      [215, 380],
    ],
    [
      [75, 380],
      [315, 380],
    ],
  );
  assert.ok((await camera(page)).zoom > fitted.zoom * 4);
  await press(page, '0');
  await page.waitForFunction(
    (zoom) => document.querySelector('#lightbox-view').zoom === zoom,
    {},
    fitted.zoom,
  );
  await press(page, 'ArrowLeft');
  await untilText(page, '#lightbox-name', 'Landscape 2');
  await untilDrawn(page);
  await touch(page, [[200, 300]], [[200, 650]]);
  await page.waitForSelector('#photo-1:focus');

  await pick(page, '#picker', 'docs/demo.webp');
  await page.waitForSelector('moz-img[alt="demo.webp"]');
  await touch(page, [await middleOf(page, '#photo-0')]);
  await untilText(page, '#lightbox-name', 'demo.webp · 1 of 1');
  await untilDrawn(page);
}
