// Follows every link of the manual, as a reader of the copy in node_modules would.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { it } from 'node:test';
import { readPages } from '../docs/manual.mjs';

const root = new URL('../../', import.meta.url);
const { files } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

/** npm always packs these three. */
const PACKED = [...files, 'README.md', 'LICENSE', 'package.json'];
const isPacked = ({ href }) => PACKED.some((path) => `${href}/`.startsWith(`${root}${path}/`));

const withoutCode = (text) => text.replace(/^```.*?^```/gms, '');

/** As GitHub names a heading. */
const anchorsOf = (text) =>
  Array.from(withoutCode(text).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (text) => [...withoutCode(text).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)];

for (const { name, text } of readPages(root)) {
  it(`every link of ${name} leads to something in the package`, () => {
    const broken = linksOf(text).filter(([, path, anchor]) => {
      const target = new URL(path, new URL(name, root));
      if (!existsSync(target) || !isPacked(target)) return true;
      return anchor && !anchorsOf(readFileSync(target, 'utf8')).includes(anchor);
    });
    assert.deepEqual(
      broken.map(([link]) => link),
      [],
    );
  });
}

it('the README lists every page', () => {
  const [readme, ...pages] = readPages(root);
  const unlisted = pages.filter(({ name }) => !readme.text.includes(`](${name})`));
  assert.deepEqual(
    unlisted.map(({ name }) => name),
    [],
  );
});
