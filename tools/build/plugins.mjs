// The Rollup plugins that compile and minify.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build, transform, transformSync } from 'esbuild';
import { minify as terser } from 'terser';
import { wasmModule } from './wasm.mjs';

const target = 'es2022';

/** A template of Lit's may end with other style sheets, each as `${name}`. */
function minifyStyles(code) {
  return code.replace(/\bcss`([^`$]*)/g, (_, rules) => {
    const minified = transformSync(rules, { loader: 'css', minifyWhitespace: true });
    if (minified.warnings.length > 0) throw new Error(`Bad CSS: ${minified.warnings[0].text}`);
    return `css\`${minified.code.trim()}`;
  });
}

export const typescript = {
  name: 'typescript',
  resolveId(id, importer) {
    if (!importer?.endsWith('.ts') || !id.startsWith('.')) return null;
    const source = resolve(dirname(importer), id.replace(/\.js$/, '.ts'));
    return id.endsWith('.wasm') || existsSync(source) ? source : null;
  },
  load: (id) => (id.endsWith('.wasm') ? wasmModule(id) : null),
  async transform(source, id) {
    if (!id.endsWith('.ts')) return null;
    const { code } = await transform(source, { loader: 'ts', target });
    return id.endsWith('styles.ts') ? minifyStyles(code) : code;
  },
};

/** Only when it bundles does esbuild shorten `const`, which lets declarations merge. */
export const minify = {
  name: 'minify',
  async renderChunk(contents) {
    const options = { bundle: true, external: ['*'], minify: true, target, format: 'esm' };
    return (await build({ stdin: { contents }, write: false, ...options })).outputFiles[0].text;
  },
};

/** After `minify`, this takes off another 3% when gzipped. It is slow. */
export const squeeze = {
  name: 'squeeze',
  renderChunk: async (code) =>
    (await terser(code, { module: true, ecma: 2022, compress: { passes: 2, hoist_funs: true } }))
      .code,
};
