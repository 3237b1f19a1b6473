import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { fileOf } from '../support.mjs';

export const ready = '.pages a';

export async function use(page) {
  const others = readdirSync(fileOf('demo')).filter((name) => /(?<!^index)\.html$/.test(name));
  const described = await page.$$eval('.pages a:has(p:not(:empty))', (cards) =>
    cards.map((card) => card.getAttribute('href')),
  );
  assert.deepEqual(described.sort(), others.sort());
}
