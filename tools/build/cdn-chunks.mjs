// Cuts dist/cdn's first loads into a few chunks. Left alone, Rollup makes one for each small shared module.
import { resolve } from 'node:path';

/** A root whose name begins with `whole` takes in all that it loads on demand. */
const ROOTS = {
  img: 'components/moz-img/define.ts',
  view: 'components/layer-view/define.ts',
  core: 'components/layer-view/entries/core.ts',
  encoder: 'src/encode/api.ts',
  imageItems: 'src/view/image-sync.ts',
  compositor: 'src/compositor/compositor.ts',
  wholeImg: 'components/moz-img/define.ts',
  wholeWorker: 'src/compositor/worker/compositor.worker.ts',
};

/** A module goes to the first chunk whose roots all import it. A worker loads `base`, `common`,
 * `tree` and `compositor`, which so hold nothing that needs a page. */
const CHUNKS = [
  ['base', 'img', 'wholeWorker'],
  ['common', 'wholeImg', 'view', 'wholeWorker'],
  ['tree', 'view', 'wholeWorker'],
  ['base', 'img', 'encoder'],
  ['elements', 'img', 'core'],
  ['tracker', 'img', 'view'],
  ['images', 'img', 'imageItems'],
  ['img', 'img'],
  ['common', 'wholeImg', 'view'],
  ['view', 'view', 'core'],
  ['view-parts', 'view'],
  ['compositor', 'compositor'],
];

let reached;

function reach(name, getModuleInfo) {
  const ids = new Set([resolve(ROOTS[name])]);
  for (const id of ids) {
    const { importedIds, dynamicallyImportedIds } = getModuleInfo(id);
    for (const next of importedIds) ids.add(next);
    if (name.startsWith('whole')) for (const next of dynamicallyImportedIds) ids.add(next);
  }
  return ids;
}

export function manualChunks(id, { getModuleInfo }) {
  // It defines the elements when it runs, so the entries of single parts must not share its chunk.
  if (id === resolve(ROOTS.view)) return undefined;
  reached ??= Object.fromEntries(
    Object.keys(ROOTS).map((name) => [name, reach(name, getModuleInfo)]),
  );
  return CHUNKS.find(([, ...roots]) => roots.every((root) => reached[root].has(id)))?.[0];
}
