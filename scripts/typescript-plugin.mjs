import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { esbuildPlugin } from '@web/dev-server-esbuild';
import { context } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const target = 'es2022';

/** A worker is served as one file, as it is built. Fetching its modules one by one slows every start. */
function workerBundles() {
  const builders = new Map();
  return {
    name: 'worker-bundles',
    async serve({ path }) {
      if (!/^\/src\/[\w/-]+\.worker\.ts$/.test(path)) return undefined;
      const options = {
        entryPoints: [join(root, path)],
        bundle: true,
        write: false,
        format: 'esm',
        target,
      };
      if (!builders.has(path)) builders.set(path, context(options));
      const { outputFiles } = await (await builders.get(path)).rebuild();
      return { body: outputFiles[0].text, type: 'js' };
    },
    serverStop: () =>
      Promise.all([...builders.values()].map(async (each) => (await each).dispose())),
  };
}

/** Lets the dev server and the test runner serve the TypeScript sources as they are. */
export const typescriptPlugins = () => [
  workerBundles(),
  esbuildPlugin({ ts: true, target, tsconfig: join(root, 'tsconfig.json') }),
];
