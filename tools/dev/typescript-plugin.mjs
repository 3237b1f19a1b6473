import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { esbuildPlugin } from '@web/dev-server-esbuild';
import { build } from 'esbuild';
import { wasmPlugin } from '../build/wasm.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const target = 'es2022';

const urlOf = (file) => `/${relative(root, file).split(sep).join('/')}`;

/** In a bundle, a source still finds its worker beside its own address, and `dist` is used as built. */
const keepAddresses = {
  name: 'keep-addresses',
  setup(builder) {
    builder.onResolve({ filter: /^(\.\.\/)+dist\// }, ({ path, resolveDir }) => ({
      path: urlOf(join(resolveDir, path)),
      external: true,
    }));
    builder.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      loader: 'ts',
      contents: (await readFile(path, 'utf8')).replaceAll(
        'import.meta.url',
        `new URL('${urlOf(path)}', import.meta.url)`,
      ),
    }));
  },
};

const isOlder = (file, time) =>
  statSync(join(root, file), { throwIfNoEntry: false })?.mtimeMs < time;

/**
 * A worker or a test file is served as one bundle, since fetching hundreds of modules takes longer
 * than most tests. What a test's code imports lazily is still fetched lazily.
 */
function bundles() {
  const built = new Map();
  /** Each browser asks for each test, and most tests start a worker, so a bundle is used again. */
  const builds = new Map();

  async function bundle(path, splitting) {
    const time = Date.now();
    const { outputFiles, metafile } = await build({
      absWorkingDir: root,
      entryPoints: [join(root, path)],
      outdir: join(root, dirname(path)),
      bundle: true,
      splitting,
      write: false,
      metafile: true,
      format: 'esm',
      target,
      conditions: ['production'],
      ignoreAnnotations: true, // The package's `sideEffects` names built files only.
      external: ['/__web-dev-server__*', 'axe-core'],
      define: { require: 'undefined' }, // Or axe's loader takes the bundle for webpack's.
      plugins: [keepAddresses, wasmPlugin],
    });
    for (const file of outputFiles) built.set(urlOf(file.path), file.text);
    builds.set(path, { time, inputs: Object.keys(metafile.inputs) });
  }

  return {
    name: 'bundles',
    async serve({ path }) {
      const isTest = /^\/test\/[\w/-]+\.test\.js$/.test(path);
      if (!isTest && !/^\/src\/[\w/-]+\.worker\.ts$/.test(path))
        return built.has(path) ? { body: built.get(path), type: 'js' } : undefined;
      const last = builds.get(path);
      if (!last?.inputs.every((file) => isOlder(file, last.time))) await bundle(path, isTest);
      return { body: built.get(path.replace(/\.ts$/, '.js')), type: 'js' };
    },
  };
}

/** Lets the dev server and the test runner serve the TypeScript sources as they are. */
export const typescriptPlugins = () => [
  bundles(),
  esbuildPlugin({ ts: true, target, tsconfig: join(root, 'tsconfig.json') }),
];
