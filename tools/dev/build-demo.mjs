// Writes the demo's static site to `demo/dist`.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { buildDemo } from './demo-site.mjs';

const folder = new URL('../../demo/dist/', import.meta.url);
const { files } = await buildDemo();
rmSync(folder, { recursive: true, force: true });
for (const [path, contents] of files) {
  const file = new URL(path, folder);
  mkdirSync(new URL('.', file), { recursive: true });
  writeFileSync(file, contents);
}
console.log('The demo is in demo/dist. Copy that folder to any host.');
