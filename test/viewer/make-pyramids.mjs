// Writes test/viewer/pyramids: a generated picture, and what `vips dzsave` makes of it in each layout. The files
// are committed, so the tests need no vips. Those were made by libvips 8.14.1.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';

const folder = join(import.meta.dirname, 'pyramids');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);

// Its sides are odd, so every level ends in a part of a pixel. The ramps tell places apart, and the checks show blur.
const picture = new PNG({ width: 301, height: 203 });
for (let y = 0; y < picture.height; y++) {
  for (let x = 0; x < picture.width; x++) {
    const check = ((x >> 2) + (y >> 2)) % 2;
    picture.data.set(
      [(x >> 2) * 3, (y >> 2) * 5, 40 + check * 160, 255],
      (y * picture.width + x) * 4,
    );
  }
}
writeFileSync(join(folder, 'picture.png'), PNG.sync.write(picture, { colorType: 2 }));

for (const [layout, ...more] of [
  ['dz', '--overlap', '2'],
  ['zoomify'],
  ['google'],
  ['iiif'],
  ['iiif3'],
]) {
  const options = [
    '--layout',
    layout,
    '--tile-size',
    '128',
    '--suffix',
    '.png[strip,filter=all]',
    ...more,
  ];
  execFileSync('vips', ['dzsave', 'picture.png', layout, ...options], { cwd: folder });
}
for (const name of readdirSync(folder, { recursive: true }))
  if (/vips-properties|blank/.test(name)) rmSync(join(folder, name));
