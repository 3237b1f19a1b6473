import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';

const TYPES = { '.jpg': 'jpeg', '.jpeg': 'jpeg', '.png': 'png', '.webp': 'webp', '.avif': 'avif' };

export function readPhotos(folder) {
  const photos = readdirSync(folder)
    .filter((name) => extname(name).toLowerCase() in TYPES)
    .sort()
    .map((name) => ({
      name,
      type: `image/${TYPES[extname(name).toLowerCase()]}`,
      body: readFileSync(join(folder, name)),
    }));
  if (photos.length === 0) throw new Error(`${folder} has no JPEG, PNG, WebP or AVIF file.`);

  return photos;
}
