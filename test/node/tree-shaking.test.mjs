// Bundles small programs against the build, and looks for a phrase from each part in what comes out.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const resolveDir = fileURLToPath(new URL('../..', import.meta.url));

const PARTS = {
  view: /^registerView\d*\(/m,
  blobs: /\bBlobLayer\d* = class|class _?BlobLayer\d* /,
  camera: /\bCamera\d* = class|class _?Camera\d* /,
  markup: /\bMozLayer\d* = class|class _?MozLayer\d* /,
  selection: /\bViewSelection\d* = class|class _?ViewSelection\d* /,
};

/** What loads on demand is not followed. */
const firstLoad = {
  name: 'first-load',
  setup: (bundler) =>
    bundler.onResolve({ filter: /./ }, ({ kind, path }) =>
      kind === 'dynamic-import' ? { path, external: true } : null,
    ),
};

async function partsOf(contents) {
  const options = { bundle: true, write: false, format: 'esm', plugins: [firstLoad] };
  const { outputFiles, warnings } = await build({ stdin: { contents, resolveDir }, ...options });
  assert.deepEqual(warnings, []);
  const [{ text }] = outputFiles;
  return Object.keys(PARTS).filter((part) => PARTS[part].test(text));
}

const using = (name, entry) =>
  `import { ${name} } from 'moz-elements${entry}'; globalThis.used = ${name};`;

for (const [program, expected] of [
  [using('BlobLayer', '/layer-view'), ['view', 'blobs', 'camera', 'markup', 'selection']],
  [using('Layer', '/layer-view'), ['view', 'camera', 'markup', 'selection']],
  [using('Layer', '/layer-view/core'), ['view']],
  ["import 'moz-elements/layer-view/pan-zoom';", ['view', 'camera']],
  [using('MozImg', ''), []],
]) {
  it(`a bundle of ${program} holds ${expected.join(', ') || 'none of a view'}`, async () =>
    assert.deepEqual(await partsOf(program), expected));
}
