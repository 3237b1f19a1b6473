// Real touches, through the browser's own input.

const STEPS = 8;

/** Puts fingers down at `from`, moves them to `to`, and lifts them. Each is a list of `[x, y]`. */
export async function touch(page, from, to = from) {
  const fingers = [];
  for (const [x, y] of from) fingers.push(await page.touchscreen.touchStart(x, y));
  for (let step = 1; to !== from && step <= STEPS; step++) {
    for (const [index, finger] of fingers.entries())
      await finger.move(
        ...from[index].map((start, axis) => start + ((to[index][axis] - start) * step) / STEPS),
      );
  }
  for (const finger of fingers) await finger.end();
}

/** The middle of an element, once it has been scrolled into view. */
export const middleOf = (page, selector) =>
  page.$eval(selector, (element) => {
    element.scrollIntoView({ block: 'nearest' });
    const { x, y, width, height } = element.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  });

/** Opens the page afresh on a phone that has a touch screen. */
export async function onPhone(page, ready) {
  await page.setViewport({
    width: 390,
    height: 760,
    deviceScaleFactor: 2,
    hasTouch: true,
    isMobile: true,
  });
  await page.waitForSelector(ready);
}
