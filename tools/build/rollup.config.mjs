import { readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { minify, squeeze, typescript } from './plugins.mjs';
import { manualChunks } from './cdn-chunks.mjs';
import { workers } from './worker-plugin.mjs';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Each entry's source, by its file's name. These three have builds of their own, below. */
const APART = ['.', './react', './testing'];
const entries = Object.fromEntries(
  Object.entries(exports)
    .filter(([name, target]) => target.default && !APART.includes(name))
    .map(([, target]) => [
      basename(target.default, '.js'),
      target.types.replace('./dist/types/', '').replace('.d.ts', '.ts'),
    ]),
);
const chunkFileNames = 'chunk-[hash].js';
const DEFINE = /^\.\.\/([\w-]+)\/define\.js$/;

rmSync('dist', { recursive: true, force: true });

export default [
  {
    input: { ...entries, index: 'components/index.ts' },
    external: [/^lit(\/|$)/, /^@lit\//, 'idb-keyval'],
    plugins: [typescript, workers()],
    // Only the entries have side effects, and esbuild warns of a bare import of anything else.
    treeshake: {
      moduleSideEffects: (id) => Object.values(entries).some((path) => id.endsWith(path)),
    },
    output: { dir: 'dist', chunkFileNames, hoistTransitiveImports: false },
  },
  {
    input: entries,
    plugins: [
      typescript,
      workers({ 'compositor.worker': 'src/compositor/compositor.ts' }),
      nodeResolve({ exportConditions: ['browser', 'production'] }),
      minify,
      squeeze,
    ],
    output: { dir: 'dist/cdn', chunkFileNames: '[name]-[hash].js', manualChunks },
  },
  {
    // @lit/react goes inside. Vitest would take its build for Node, which adds no listeners.
    input: {
      react: 'components/react/api.ts',
      'react-moz-img': 'components/react/moz-img.ts',
      'react-layer-view': 'components/react/layer-view.ts',
    },
    external: ['react', '@lit/reactive-element', DEFINE],
    makeAbsoluteExternalsRelative: false,
    plugins: [typescript, nodeResolve({ exportConditions: ['browser'] })],
    output: {
      dir: 'dist',
      chunkFileNames,
      banner: "'use client';",
      hoistTransitiveImports: false,
      paths: (id) => id.replace(DEFINE, './$1.js'),
    },
  },
  {
    // It shares no state with the rest, and apart it splits no chunk.
    input: { testing: 'components/testing/api.ts' },
    plugins: [typescript],
    output: [{ dir: 'dist' }, { dir: 'dist/cdn', plugins: [minify] }],
  },
];
