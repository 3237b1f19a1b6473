// Serves the files of the wrench set.
import { existsSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { parse } from 'yaml';

/** Scenes are served as JSON. */
export function serveWrench(folder) {
  return (context, next) => {
    const [, name] = /^\/corpus\/wrench\/(.*)/.exec(decodeURIComponent(context.path)) ?? [];
    const path = name && join(folder, name);
    if (!path?.startsWith(folder + sep) || !existsSync(path)) return next();
    const bytes = readFileSync(path);
    context.body = path.endsWith('.yaml')
      ? JSON.stringify(parse(`${bytes}`, { uniqueKeys: false }))
      : bytes;
  };
}
