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

/**
 * Bundles each `new URL('./name.worker.ts', import.meta.url)` into one file beside the chunks, so a
 * worker starts with one request. The expression keeps its shape, which users' bundlers look for.
 */
const workers = {
  name: 'workers',
  async transform(code, id) {
    const match = /"([./\w-]*\/([\w-]+\.worker))\.ts"/.exec(code);
    if (!match) return null;
    const [literal, path, name] = match;
    const input = resolve(dirname(id), `${path}.ts`);
    const bundle = await rollup({ input, plugins: [typescript, nodeResolve(), minify] });
    const { output } = await bundle.generate({ format: 'es', inlineDynamicImports: true });
    await bundle.close();
    this.emitFile({ type: 'asset', fileName: `${name}.js`, source: output[0].code });
    return code.replace(literal, `"./${name}.js"`);
  },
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
    external: [/^lit(\/|$)/, 'idb-keyval'],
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
