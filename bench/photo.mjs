import { readdirSync, readFileSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';

const TYPES = { '.jpg': 'jpeg', '.jpeg': 'jpeg', '.png': 'png', '.webp': 'webp', '.avif': 'avif' };

/** The largest file in the folder. */
export function readPhoto(folder) {
  const sizeOf = (name) => statSync(join(folder, name)).size;
  const [name] = readdirSync(folder)
    .filter((name) => extname(name).toLowerCase() in TYPES)
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  if (!name) throw new Error(`${folder} has no JPEG, PNG, WebP or AVIF file.`);
  const type = `image/${TYPES[extname(name).toLowerCase()]}`;
  return { name, type, body: readFileSync(join(folder, name)) };
}
