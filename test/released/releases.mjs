import { readdirSync, readFileSync } from 'node:fs';

/** Each folder here is named after a release, and holds what `record.mjs` took from it. */
export const releases = readdirSync(new URL('.', import.meta.url))
  .filter((name) => /^\d+\.\d+\.\d+$/.test(name))
  .map((version) => ({
    version,
    read: (file) => readFileSync(new URL(`${version}/${file}`, import.meta.url), 'utf8'),
  }));
