// Builds the worker of each `() => new Worker(new URL('./name.worker.ts', import.meta.url), …)`.
import { dirname, resolve } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import { minify, squeeze, typescript } from './plugins.mjs';

const START = /\(\) => new Worker\(new URL\("([^"]*\/([\w-]+\.worker))\.ts"[^}]*\}\)/g;
const SOURCE = '\0source:';
const bundled = new Map();

async function bundle(input) {
  const build = await rollup({ input, plugins: [typescript, nodeResolve(), minify, squeeze] });
  const { output } = await build.generate({ format: 'es', inlineDynamicImports: true });
  await build.close();
  return output[0].code;
}

/** One file that imports nothing, which any bundler can carry, and a module that holds its text. */
async function standalone(context, name, input) {
  if (!bundled.has(name)) bundled.set(name, await bundle(input));
  context.emitFile({ type: 'asset', fileName: `${name}.js`, source: bundled.get(name) });
  return { source: `() => import(${JSON.stringify(SOURCE + name)})` };
}

/**
 * A small file over the page's own chunks, so what both use is downloaded once. The page asks for `main`
 * while the worker's file is on its way, which saves the worker a round trip.
 */
function split(context, name, input, main) {
  // WebKit runs a worker's file again if a chunk imports it, so it must export nothing.
  context.emitFile({
    type: 'chunk',
    id: input,
    fileName: `${name}.js`,
    preserveSignature: 'strict',
  });
  const url = `JSON.stringify(new URL("./${name}.js", import.meta.url))`;
  return {
    before: `import(${JSON.stringify(resolve(main))}).catch(() => {}),`,
    source: `async () => ({ default: "import(" + ${url} + ").catch(reportError)" })`,
  };
}

/**
 * The expression keeps its shape, which users' bundlers look for. It takes its `Worker` from
 * `startWorker`, which knows Trusted Types, and gains the `source` to fall back on.
 *
 * `sharing` names the workers that share chunks with the page, each with its main module.
 */
export const workers = (sharing = {}) => ({
  name: 'workers',
  async transform(code, id) {
    let result = null;
    for (const [expression, path, name] of code.matchAll(START)) {
      const build = sharing[name] ? split : standalone;
      const input = resolve(dirname(id), `${path}.ts`);
      const { before = '', source } = await build(this, name, input, sharing[name]);
      const start = expression.replace('() => ', '').replace(`${path}.ts`, `./${name}.js`);
      result = (result ?? code).replace(
        expression,
        `Object.assign((Worker) => (${before}${start}), { source: ${source} })`,
      );
    }
    return result;
  },
  resolveId: (id) => (id.startsWith(SOURCE) ? id : null),
  load: (id) =>
    id.startsWith(SOURCE)
      ? `export default ${JSON.stringify(bundled.get(id.slice(SOURCE.length)))};`
      : null,
});
