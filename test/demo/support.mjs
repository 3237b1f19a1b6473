import { fileURLToPath } from 'node:url';

/** The absolute path of a file of the repository. */
export const fileOf = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Waits until the element that `selector` finds has `text` in it. */
export const untilText = (page, selector, text) =>
  page.waitForFunction(
    (...given) => globalThis.document.querySelector(given[0])?.textContent.includes(given[1]),
    { polling: 50 },
    selector,
    text,
  );

/** Picks files of the repository in a file input. */
export const pick = async (page, selector, ...paths) =>
  (await page.$(selector)).uploadFile(...paths.map(fileOf));
