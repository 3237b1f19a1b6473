// A figure is measured once, for docs/performance.md. The README and the demo may only repeat it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

/** The numbers of each table row's cells that hold only a number, with or without a unit. */
const rowsOf = (lines) =>
  lines.map((line) => line.match(/(?<=[|>] *)[\d.,]+(?=( \w+)? *[|<])/g) ?? []);

const measured = rowsOf(read('docs/performance.md').split('\n'));

const QUOTED = {
  'README.md': read('README.md').split('\n'),
  'demo/gallery.html': read('demo/gallery.html').match(/(<td>[^<]*<\/td>\s*)+/g),
};

for (const [path, lines] of Object.entries(QUOTED)) {
  it(`${path} quotes pairs of figures that stand in one row of the results`, () => {
    const pairs = rowsOf(lines).filter((row) => row.length > 0);
    assert(pairs.length > 0);
    const stale = pairs.filter(
      (pair) => !measured.some((row) => pair.every((each) => row.includes(each))),
    );
    assert.deepEqual(stale, []);
  });
}
