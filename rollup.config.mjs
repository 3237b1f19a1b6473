import { existsSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { transform } from 'esbuild';
import { rollup } from 'rollup';

const target = 'es2022';

const typescript = {
  name: 'typescript',
  resolveId(id, importer) {
    if (!importer?.endsWith('.ts') || !id.startsWith('.')) return null;
    const source = resolve(dirname(importer), id.replace(/\.js$/, '.ts'));
    return existsSync(source) ? source : null;
  },
  transform: (code, id) =>
    id.endsWith('.ts') ? transform(code, { loader: 'ts', target }).then((out) => out.code) : null,
};

const minify = {
  name: 'minify',
  renderChunk: (code) =>
    transform(code, { minify: true, target, format: 'esm' }).then((out) => out.code),
};

const SOURCE = '\0source:';
const workerCode = new Map();

async function bundleWorker(input) {
  const bundle = await rollup({ input, plugins: [typescript, nodeResolve(), minify] });
  const { output } = await bundle.generate({ format: 'es', inlineDynamicImports: true });
  await bundle.close();
  return output[0].code;
}

/**
 * Bundles each `() => new Worker(new URL('./name.worker.ts', import.meta.url), …)` into one file beside
 * the chunks, so a worker starts with one request. The expression keeps its shape, which users'
 * bundlers look for. It takes its `Worker` from `startWorker`, which knows Trusted Types, and gains the
 * `source` to fall back on.
 */
const workers = {
  name: 'workers',
  async transform(code, id) {
    const match = /\(\) => new Worker\(new URL\("(.*\/([\w-]+\.worker))\.ts"[^}]*\}\)/.exec(code);
    if (!match) return null;
    const [expression, path, name] = match;
    if (!workerCode.has(name))
      workerCode.set(name, await bundleWorker(resolve(dirname(id), `${path}.ts`)));
    this.emitFile({ type: 'asset', fileName: `${name}.js`, source: workerCode.get(name) });
    const start = expression.replace(`${path}.ts`, `./${name}.js`).replace('()', '(Worker)');
    const source = `() => import(${JSON.stringify(SOURCE + name)})`;
    return code.replace(expression, `Object.assign(${start}, { source: ${source} })`);
  },
  resolveId: (id) => (id.startsWith(SOURCE) ? id : null),
  load: (id) =>
    id.startsWith(SOURCE)
      ? `export default ${JSON.stringify(workerCode.get(id.slice(SOURCE.length)))};`
      : null,
};

const entries = {
  encoder: 'src/encode/api.ts',
  'moz-img': 'components/moz-img/define.ts',
  'layer-view': 'components/layer-view/define.ts',
};
const chunkFileNames = 'chunk-[hash].js';

rmSync('dist', { recursive: true, force: true });

export default [
  {
    input: { ...entries, index: 'components/index.ts' },
    external: [/^lit(\/|$)/, '@lit/task', 'idb-keyval'],
    plugins: [typescript, workers],
    output: { dir: 'dist', chunkFileNames },
  },
  {
    input: entries,
    plugins: [
      typescript,
      workers,
      nodeResolve({ exportConditions: ['browser', 'production'] }),
      minify,
    ],
    output: { dir: 'dist/cdn', chunkFileNames },
  },
];
